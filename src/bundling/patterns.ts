// An import of a pattern, such as `./locales/${name}.js`, becomes a choice among plain imports. esbuild's own way knows only
// relative paths that are spelt exactly as the files are.

import {readdirSync} from 'node:fs'
import {dirname, join, resolve} from 'node:path'

import {isInstalled, isPath, SCRIPT} from '../loader/file-names.js'
import {requireBeside} from '../loader/native.js'
import {substitute, type Paths} from '../loader/paths.js'
import {resolveRequest} from '../loader/resolve.js'
import {statOf} from '../system/stat.js'

const TEMPLATE = '`[^`$]+\\$\\{[^`]*`'
const SUM = '"[^"\\\\]+"(?: \\+ (?:[\\w$.]+|"[^"\\\\]*"))+'
/** A call as esbuild prints it, up to the end of its first argument. */
const CALL = new RegExp(`(?<![\\w$.])(import|require)\\((${TEMPLATE}|${SUM})(?=[,)])`, 'g')

/** Whether a text, as its author wrote it, may have such a call with a relative path. */
export function mayHavePattern(source: string): boolean {
  return /\b(?:import|require)\(\s*(['"`])\.[^'"`]*(?:\$\{|\1\s*\+)/.test(source)
}

/** The texts that an argument has between its computed parts. */
function fixedParts(argument: string): string[] {
  if (argument.startsWith('`')) return argument.slice(1, -1).split(/\$\{[^}]*\}/)
  const terms = argument.match(/"[^"]*"|[\w$.]+/g)!
  return terms
    .map((term) => (term.startsWith('"') ? term.slice(1, -1) : '"'))
    .join('')
    .split('"')
}

/** The folders that specifiers which begin with `start`, up to its last slash, may lead into. */
function foldersOf(start: string, importer: string, paths: readonly Paths[]): string[] {
  if (isPath(start)) return [resolve(dirname(importer), start)]
  const mapped = paths.flatMap((mapping) => substitute(`${start}_`, mapping)).map((path) => dirname(path))
  const namesPackage = /^(?:@[^/]+\/|(?!@))[^/]+\//.test(start) && !isInstalled(importer)
  const places = namesPackage ? (requireBeside(importer).resolve.paths(start) ?? []) : []
  return [...mapped, ...places.map((place) => join(place, start))]
}

function modulesIn(folder: string, from = ''): string[] {
  return readdirSync(join(folder, from)).flatMap((name) => {
    if (/^\.|^node_modules$|\.(?:d|test|spec)\./.test(name)) return []
    if (statOf(join(folder, from, name))?.isDirectory()) return modulesIn(folder, `${from}${name}/`)
    return SCRIPT.test(name) || name.endsWith('.json') ? [from + name] : []
  })
}

function spellingsOf(path: string): string[] {
  const bare = path.replace(/\.\w+$/, '')
  return [path, path.replace(/\.([cm]?)tsx?$/, '.$1js'), bare, bare.replace(/\/index$/, '')]
}

/** The specifiers that `argument` may come to, and that mean a file. */
function specifiersOf(argument: string, importer: string, by: 'import' | 'require', paths: readonly Paths[]): string[] {
  const parts = fixedParts(argument)
  const start = parts[0]!.slice(0, parts[0]!.lastIndexOf('/') + 1)
  if (!start) return []
  const escape = (part: string): string => part.replace(/[^\w/-]/g, '\\$&')
  // Only a computed part that comes right after a slash is taken to reach into folders.
  let pattern = escape(parts[0]!)
  for (const part of parts.slice(1)) pattern += (pattern.endsWith('/') ? '.*' : '[^/]*') + escape(part)
  const matches = new RegExp(`^${pattern}$`)
  const folders = foldersOf(start, importer, paths).filter((folder) => statOf(folder)?.isDirectory())
  const spelt = folders.flatMap((folder) => modulesIn(folder)).flatMap((path) => spellingsOf(start + path))
  const specifiers = [...new Set(spelt)].filter((specifier) => matches.test(specifier)).sort()
  return specifiers.filter((specifier) => resolveRequest({specifier, importer, by, paths}) !== undefined)
}

/** `code` with each such call made to `SAYER_BUNDLE.choice`. One that can mean no file is left as it is. */
export function withChoices(code: string, file: string, paths: readonly Paths[]): string {
  return code.replace(CALL, (call, by: 'import' | 'require', argument: string) => {
    const quoted = specifiersOf(argument, file, by, paths).map((specifier) => JSON.stringify(specifier))
    if (quoted.length === 0) return call
    const loaders = quoted.map((specifier) => `${specifier}: () => ${by}(${specifier})`)
    return `SAYER_BUNDLE.choice("${by}", {${loaders.join(', ')}})(${argument}`
  })
}
