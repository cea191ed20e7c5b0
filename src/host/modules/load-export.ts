import {isAnyCommand, SayerGroup, type AnyCommand} from '../../commands/group.js'
import {messageOf, SayerError} from '../../terminal/errors.js'
import {quote} from '../../terminal/printable.js'
import {SourceError} from './compiled.js'
import type {IsNative} from './loaded-module.js'
import type {Loader} from './loader.js'
import type {Exports} from './namespace.js'
import {findFile} from './resolve.js'

/** An export of a file. */
export interface Target {
  readonly file: string
  /** The default export, unless this names another. */
  readonly exportName?: string
  /** Picks the files, of it and its imports, that Node is to load, so that they are shared with code that Node has. */
  readonly isNative?: IsNative
}

/** A file that could not be loaded. The message names it, and the line if that is known. */
export class LoadError extends SayerError {}

/** The first place in a stack that is in one of the author's own files. */
function placeOf(error: unknown, file: string, loader: Loader): string | undefined {
  if (error instanceof SourceError) return `${error.file}:${error.line}`
  const frames = String((error as Error | undefined)?.stack).matchAll(
    /^ +at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/gm,
  )
  const frame = [...frames].find(([, path]) => path === file || loader.has(path!))
  return frame && `${frame[1]}:${frame[2]}`
}

/** Load a target's file, and give what `pick` takes from its exports. Any failure is a {@link LoadError}. */
export async function loadExports<T>(target: Target, loader: Loader, pick: (exports: Exports) => T): Promise<T> {
  const file = findFile(target.file)
  if (!file) throw new LoadError(`Cannot load ${target.file}: there is no such file.`)
  try {
    return pick((await loader.import(file, target.isNative)).exports)
  } catch (error) {
    const place = placeOf(error, file, loader) ?? target.file
    const where = place.startsWith(`${file}:`) || place === target.file ? place : `${target.file}, because of ${place}`
    const reason = messageOf(error)
      .split('\nRequire stack:')[0]!
      .replace(/ imported from .*\[import\]\.cjs/, '.')
    throw new LoadError(`Cannot load ${where}: ${reason}`, {cause: error})
  }
}

/** The export that a target names. CommonJS that was compiled from a module has its default one level down. */
export function exportOf(exports: Exports, name = 'default'): unknown {
  const inner = exports.default as Exports | undefined
  if (name === 'default') return typeof inner === 'object' && inner?.default ? inner.default : inner
  return exports[name] ?? inner?.[name]
}

/** The command or group that a target names. */
export function loadCommand(target: Target, loader: Loader): Promise<AnyCommand> {
  const {exportName} = target
  return loadExports(target, loader, (exports) => {
    const named = exportOf(exports, exportName)
    if (isAnyCommand(named)) return named
    if (exportName !== undefined) throw new Error(`its export ${quote(exportName)} is not a command.`)
    // oclif lets a command file export its class under any name, and a group file has one thing to export.
    const others = Object.values(exports).filter(isAnyCommand)
    const sole = others.length === 1 ? others[0] : undefined
    if (sole && (sole instanceof SayerGroup || !('params' in sole))) return sole
    throw new Error(
      "its default export is not a command. Add 'export default command({...})', or start its name with '_'.",
    )
  })
}

/** The hook function that a target names. */
export function loadHook(target: Target, loader: Loader): Promise<(...args: unknown[]) => unknown> {
  return loadExports(target, loader, (exports) => {
    const hook = exportOf(exports, target.exportName)
    if (typeof hook !== 'function') throw new Error(`its ${target.exportName ?? 'default'} export is not a function.`)
    return hook as (...args: unknown[]) => unknown
  })
}
