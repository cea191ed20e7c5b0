// An import of a computed name, such as `./locales/${name}.js`, becomes a choice among plain imports. esbuild's own way
// finds only relative paths that are spelt exactly as the files are, and so not `a.ts` for `${name}.js`.

import {readdirSync} from 'node:fs'
import {dirname, join, resolve} from 'node:path'

import {isInstalled, isPath, SCRIPT} from '../loader/file-names.js'
import {requireBeside} from '../loader/native.js'
import {substitute} from '../loader/paths.js'
import {resolveRequest, type Request} from '../loader/resolve.js'
import {textOf, type AnyNode} from '../loader/syntax.js'
import {statOf} from '../system/stat.js'

/** An import, but for its specifier. */
type Importing = Omit<Request, 'specifier'>

/** The texts of a string expression that stand between its computed parts. A plain string has one. */
function fixedParts(node: AnyNode): string[] {
  if (node.type === 'TemplateLiteral') return node.quasis.map(({value}) => value.cooked ?? '')
  if (node.type === 'BinaryExpression' && node.operator === '+') {
    const [left, right] = [fixedParts(node.left), fixedParts(node.right)]
    return [...left.slice(0, -1), left.at(-1)! + right[0]!, ...right.slice(1)]
  }
  const text = textOf(node)
  return text === undefined ? ['', ''] : [text]
}

/** The folders that specifiers which begin with `start`, up to its last slash, may lead into. */
function foldersOf(start: string, {importer, paths}: Importing): string[] {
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

/** The specifiers that the expression `argument` may come to, and that mean a file. */
export function specifiersOf(argument: AnyNode, importing: Importing): string[] {
  const [first = '', ...others] = fixedParts(argument)
  const start = first.slice(0, first.lastIndexOf('/') + 1)
  // An absolute path is one on the user's machine.
  if (!start || (isPath(start) && !start.startsWith('.'))) return []
  const escape = (part: string): string => part.replace(/[^\w/-]/g, '\\$&')
  // Only a computed part that comes right after a slash is taken to reach into folders.
  let pattern = escape(first)
  for (const part of others) pattern += (pattern.endsWith('/') ? '.*' : '[^/]*') + escape(part)
  const matches = new RegExp(`^${pattern}$`)
  const folders = foldersOf(start, importing).filter((folder) => statOf(folder)?.isDirectory())
  const spelt = folders.flatMap((folder) => modulesIn(folder)).flatMap((path) => spellingsOf(start + path))
  const specifiers = [...new Set(spelt)].filter((specifier) => matches.test(specifier)).sort()
  return specifiers.filter((specifier) => resolveRequest({...importing, specifier}) !== undefined)
}
