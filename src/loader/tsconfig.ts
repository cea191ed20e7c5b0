import {basename, dirname, isAbsolute, join, resolve} from 'node:path'

import type {TsConfigJson, TsConfigResult} from 'get-tsconfig'
import type {ParseError} from 'jsonc-parser'

import {messageOf} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'
import type {DependOn} from '../system/remember.js'
import {statOf} from '../system/stat.js'
import {lineAt} from '../system/text-file.js'
import {isInstalled, needsCompiling} from './file-names.js'
import type {Paths} from './paths.js'
import {readSource, SourceError} from './source-error.js'

/** What the files around a source file say about it. */
export interface Settings {
  /** The `type` of its package. Undefined if it is in none. */
  readonly packageType?: 'module' | 'commonjs'
  readonly tsconfig?: TsConfigResult
  readonly paths: readonly Paths[]
  readonly warnings: readonly string[]
}

// `init` writes this file, and git ignores it. It only tells editors where our types are.
const EDITOR_TYPINGS = /(?:^|\/)\.[^/]+\/typings\.json$/

/** The files of this name in the folders above `file`, nearest first. An installed package sees only its own. */
function* filesAbove(file: string, name: string, dependOn: DependOn): Generator<string, undefined> {
  for (let folder = dirname(file); basename(folder) !== 'node_modules'; folder = dirname(folder)) {
    const path = join(folder, name)
    dependOn(path)
    if (statOf(path)?.isFile()) yield path
    if (dirname(folder) === folder) return
  }
}

function readJson(file: string): unknown {
  const text = readSource(file)
  try {
    return JSON.parse(text) ?? {}
  } catch {
    return readLeniently(file, text)
  }
}

/** Read JSON that may have comments and trailing commas, or say where it is wrong. */
function readLeniently(file: string, text: string): unknown {
  const {parse, printParseErrorCode} = libraries.jsoncParser()
  const errors: ParseError[] = []
  const value: unknown = parse(text, errors, {allowTrailingComma: true, allowEmptyContent: true})
  if (!errors[0]) return value ?? {}
  const line = lineAt(text, errors[0].offset)
  throw new SourceError(`${file}:${line}`, `it is not valid JSON (${printParseErrorCode(errors[0].error)}).`)
}

/**
 * get-tsconfig asks its cache before it touches the disk. That is the one place where we can learn which files a
 * tsconfig extends, and read them however they were saved. The keys are not documented, so its version is pinned.
 */
class Disk extends Map<string, string> {
  /** What `extends` names, but is not there. */
  readonly missing = new Set<string>()

  constructor(readonly dependOn: DependOn) {
    super()
  }

  override get(key: string): string | undefined {
    const [, call, path] = /^(existsSync|readFileSync):(.*?)(?::utf8)?$/.exec(key) ?? []
    if (path !== undefined && !statOf(path)?.isDirectory()) this.dependOn(resolve(path))
    if (call !== 'readFileSync') return super.get(key)

    const config = readJson(path!) as TsConfigJson
    config.extends &&= [config.extends].flat().filter((base) => !this.missing.has(base))
    const paths = config.compilerOptions?.paths ?? {}
    // Without a `baseUrl`, get-tsconfig refuses `src/*`, which TypeScript reads all the same.
    const explicit = (target: string): string => (/^[.$]/.test(target) || isAbsolute(target) ? target : `./${target}`)
    // `tsc` refuses a second `*`, which must not stop the commands that have no use for it.
    const isPattern = (text: string): boolean => text.split('*').length <= 2
    for (const pattern of Object.keys(paths)) if (!isPattern(pattern)) delete paths[pattern]
    for (const [pattern, targets] of Object.entries(paths))
      paths[pattern] = [targets].flat().filter(isPattern).map(explicit)
    return JSON.stringify(config)
  }
}

/** A tsconfig with all that it extends. A base that is not installed must not keep every command from running. */
function readTsconfig(path: string, dependOn: DependOn, warnings: string[]): TsConfigResult {
  const disk = new Disk(dependOn)
  for (;;) {
    try {
      return {path, config: libraries.getTsconfig().parseTsconfig(path, disk)}
    } catch (error) {
      const unread = /^Cannot resolve tsconfig at path: (.*)/.exec(messageOf(error))?.[1]
      // It hides why, so the file is read once more.
      if (unread) readJson(unread)
      const base = /^File '(.*)' not found\.$/.exec(messageOf(error))?.[1]
      if (base === undefined || disk.missing.has(base)) throw new SourceError(path, messageOf(error))
      disk.missing.add(base)
      if (!EDITOR_TYPINGS.test(base) && !isInstalled(path))
        warnings.push(`${path} extends ${quote(base)}, which was not found. Commands are compiled without it.`)
    }
  }
}

/** The nearest tsconfig, unless it leaves `file` to one of its `references`. */
function ownerOf(file: string, nearest: TsConfigResult, read: (path: string) => TsConfigResult): TsConfigResult {
  const includes = (tsconfig: TsConfigResult): boolean => !!libraries.getTsconfig().createFilesMatcher(tsconfig)(file)
  const {references = []} = nearest.config
  if (references.length === 0 || includes(nearest)) return nearest
  const paths = references.map(({path}) => resolve(dirname(nearest.path), path))
  const files = paths.map((path) => (path.endsWith('.json') ? path : join(path, 'tsconfig.json')))
  return files.filter(statOf).map(read).find(includes) ?? nearest
}

function pathsOf(tsconfig: TsConfigResult, file: string): Paths[] {
  const {paths, baseUrl, allowJs} = tsconfig.config.compilerOptions ?? {}
  const match = libraries.getTsconfig().createPathsMatcher(tsconfig)
  const found: Paths[] = []
  // A pattern matches itself, which gives its targets as absolute paths.
  if (paths) found.push(Object.fromEntries(Object.keys(paths).map((pattern) => [pattern, match!(pattern)])))
  // It could take any name from a package, so it is not for a build that lies under the same tsconfig.
  if (baseUrl && (allowJs || needsCompiling(file))) found.push({'*': [resolve(dirname(tsconfig.path), baseUrl, '*')]})
  return found
}

/** What `read` returns. A file that cannot be read must not keep every command from running, so it gets a warning. */
function unlessBroken<Value>(file: string, warnings: string[], read: () => Value): Value | undefined {
  try {
    return read()
  } catch (error) {
    const {place = file, reason = messageOf(error)} = error instanceof SourceError ? error : {}
    const leftOut = place.startsWith(file) ? 'it' : file
    warnings.push(`Cannot read ${place}: ${reason.replace(/\.?$/, '.')} Commands are compiled without ${leftOut}.`)
    return undefined
  }
}

/** The nearest `package.json` above `file` that can be read. */
function packageOf(
  file: string,
  dependOn: DependOn,
  warnings: string[],
): {folder: string; type: Settings['packageType']} | undefined {
  for (const path of filesAbove(file, 'package.json', dependOn)) {
    const manifest = unlessBroken(path, warnings, () => readJson(path) as {type?: string})
    if (manifest) return {folder: dirname(path), type: manifest.type === 'module' ? 'module' : 'commonjs'}
  }
  return undefined
}

/** The settings for a source file. */
export function settingsOf(file: string, dependOn: DependOn): Settings {
  const warnings: string[] = []
  const read = (path: string): TsConfigResult => readTsconfig(path, dependOn, warnings)
  const own = packageOf(file, dependOn, warnings)
  const tsconfigs: TsConfigResult[] = []
  const paths: Paths[] = []
  // A folder of commands may have a tsconfig of its own for the editor, which must not hide the package's `paths`.
  for (const path of filesAbove(file, 'tsconfig.json', dependOn)) {
    unlessBroken(path, warnings, () => {
      const tsconfig = ownerOf(file, read(path), read)
      paths.push(...pathsOf(tsconfig, file))
      tsconfigs.push(tsconfig)
    })
    if (!own || dirname(path).length <= own.folder.length) break
  }
  return {packageType: own?.type, tsconfig: tsconfigs[0], paths, warnings}
}
