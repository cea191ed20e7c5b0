import {existsSync} from 'node:fs'
import {dirname, isAbsolute} from 'node:path'

import type {Target} from '../loader/load-export.js'
import {configText, isConfigMap} from '../params/config-value.js'
import {parseBoolean} from '../params/types/words.js'
import {homeFolder} from '../system/folders.js'
import {pathIn} from '../system/path-in.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import type {ConfigDocument} from './documents.js'
import {configError} from './read.js'
import {rootOf} from './search.js'

/** Whose settings a layer holds. */
export type Scope = 'project' | 'user' | 'package'

/** The checked settings of one file. Its paths are absolute. */
export interface Layer {
  readonly file: string
  readonly scope: Scope
  /** The folder that its relative paths start from. */
  readonly folder: string
  readonly pluginDirs?: readonly string[]
  /** Package names, and the paths of folders. */
  readonly plugins: readonly string[]
  readonly commands: readonly (readonly [path: string, target: Target])[]
  /** A command line, or its arguments. */
  readonly aliases: ReadonlyMap<string, string | readonly string[]>
  readonly hooks: {readonly before: readonly Target[]; readonly after: readonly Target[]}
  readonly defaults: Readonly<Record<string, unknown>>
  readonly envPrefix?: string
  readonly abbreviations?: boolean
  readonly json?: boolean
  readonly envFiles: readonly string[]
  readonly expandEnv?: boolean
  /** The package scripts that are commands: all, none, or those whose names match. */
  readonly scripts?: boolean | readonly string[]
  /** What commands read with `ctx.settings`. */
  readonly settings: Readonly<Record<string, unknown>>
  readonly inherit?: boolean
  /** It is of a project further up. */
  readonly isInherited?: boolean
  /** What is wrong with the file but does not stop it from being used. */
  readonly warnings: readonly string[]
}

const KEYS = [
  'pluginDirs',
  'plugins',
  'commands',
  'aliases',
  'hooks',
  'defaults',
  'envPrefix',
  'abbreviations',
  'json',
  'envFiles',
  'expandEnv',
  'scripts',
  'settings',
  'inherit',
]

/** Reads the values of one file. Each error names the file and the key. */
class Reader {
  readonly warnings: string[] = []

  constructor(readonly file: string) {}

  wrong(key: string, wanted: string): Error {
    return configError(this.file, `${key ? quote(key) : 'its content'} must be ${wanted}.`)
  }

  map(value: unknown, key: string, known?: readonly string[]): Record<string, unknown> {
    if (value === null || value === undefined) return {}
    if (!isConfigMap(value)) throw this.wrong(key, 'a map of keys to values')
    for (const name of known ? Object.keys(value) : []) {
      if (known!.includes(name) || ['$schema', '$import', '//'].includes(name) || name.startsWith('x-')) continue
      this.warnings.push(`${this.file}: unknown key ${quote(key ? `${key}.${name}` : name)}.${suggest(name, known!)}`)
    }
    return value
  }

  text(value: unknown, key: string): string {
    const text = configText(value)
    if (text === undefined) throw this.wrong(key, 'text')
    return text
  }

  /** A single value counts as a list of one. */
  texts(value: unknown, key: string): string[] {
    if (isConfigMap(value)) throw this.wrong(key, 'a list')
    return [value ?? []].flat().map((item, index) => this.text(item, `${key}[${index}]`))
  }

  boolean(value: unknown, key: string): boolean {
    try {
      return parseBoolean(this.text(value, key))
    } catch {
      throw this.wrong(key, 'true or false')
    }
  }

  /** A boolean, or if it `mayBeList`, a list. A project may have used the key before we did, so a fault is a warning. */
  lenient(value: unknown, key: string, mayBeList = false): boolean | string[] | undefined {
    try {
      if (value === undefined || value === null) return undefined
      return mayBeList && Array.isArray(value) ? this.texts(value, key) : this.boolean(value, key)
    } catch {
      this.warnings.push(
        `${this.file}: ${quote(key)} is ignored, as it is not true or false${mayBeList ? ' or a list of names' : ''}.`,
      )
      return undefined
    }
  }
}

/** Check a document's settings. */
function toLayer({file, values}: ConfigDocument, scope: Scope): Layer {
  const read = new Reader(file)
  const folder = dirname(file)
  const toPath = (path: string): string => pathIn(folder, path.replace(/^~(?=[/\\]|$)/, homeFolder))
  function toTarget(text: string): Target {
    const [, path = text, exportName] = /^(.+\.[cm]?[jt]sx?)#([\w$]+)$/.exec(text) ?? []
    return {file: toPath(path), exportName}
  }
  // A config in `.config/` means the `.env` of its project, unless it has one of its own.
  const toEnvFile = (path: string): string =>
    /^(?:~|\.\.)/.test(path) || existsSync(toPath(path)) ? toPath(path) : pathIn(rootOf(file), path)
  const isSet = (value: unknown): boolean => value !== undefined && value !== null

  const settings = read.map(values, '', KEYS)
  const hooks = read.map(settings.hooks, 'hooks', ['before', 'after'])
  const commands = Object.entries(read.map(settings.commands, 'commands'))
  const aliases = Object.entries(read.map(settings.aliases, 'aliases'))
  return {
    file,
    scope,
    folder,
    pluginDirs: isSet(settings.pluginDirs) ? read.texts(settings.pluginDirs, 'pluginDirs').map(toPath) : undefined,
    plugins: read
      .texts(settings.plugins, 'plugins')
      .map((name) => (/^[.~]/.test(name) || isAbsolute(name) ? toPath(name) : name)),
    commands: commands.map(([path, target]) => [path.trim(), toTarget(read.text(target, `commands.${path}`))]),
    aliases: new Map(
      aliases.map(([name, line]) => [
        name,
        Array.isArray(line) ? read.texts(line, `aliases.${name}`) : read.text(line ?? '', `aliases.${name}`),
      ]),
    ),
    hooks: {
      before: read.texts(hooks.before, 'hooks.before').map(toTarget),
      after: read.texts(hooks.after, 'hooks.after').map(toTarget),
    },
    defaults: read.map(settings.defaults, 'defaults'),
    envPrefix: isSet(settings.envPrefix) ? read.text(settings.envPrefix, 'envPrefix') : undefined,
    abbreviations: isSet(settings.abbreviations) ? read.boolean(settings.abbreviations, 'abbreviations') : undefined,
    json: isSet(settings.json) ? read.boolean(settings.json, 'json') : undefined,
    envFiles: read.texts(settings.envFiles, 'envFiles').map(toEnvFile),
    expandEnv: read.lenient(settings.expandEnv, 'expandEnv') as boolean | undefined,
    scripts: read.lenient(settings.scripts, 'scripts', true),
    settings: read.map(settings.settings, 'settings'),
    inherit: isSet(settings.inherit) ? read.boolean(settings.inherit, 'inherit') : undefined,
    warnings: read.warnings,
  }
}

/** The layers of a file and its imports, strongest first. If none names `pluginDirs`, it is `plugins` beside the file. */
export function toLayers(documents: readonly ConfigDocument[], scope: Scope): Layer[] {
  const [first, ...rest] = documents.map((document) => toLayer(document, scope)).reverse()
  if (!first) return []
  if ([first, ...rest].some(({pluginDirs}) => pluginDirs)) return [first, ...rest]
  return [{...first, pluginDirs: [pathIn(first.folder, 'plugins')]}, ...rest]
}

/** The `envFiles` of `layers`, the weakest first. A package's are not read. */
export function envFilesOf(layers: readonly Layer[]): string[] {
  return layers.toReversed().flatMap(({scope, envFiles}) => (scope === 'package' ? [] : envFiles))
}
