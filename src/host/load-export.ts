import {isAnyCommand, SayerGroup, type AnyCommand} from '../commands/group.js'
import {findFile} from '../loader/find-file.js'
import type {Loader} from '../loader/loader.js'
import type {Exports} from '../loader/native.js'
import {SourceError} from '../loader/source-error.js'
import {isCompiled} from '../loader/stack-traces.js'
import {codeOf, messageOf, SayerError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'

/** An export of a file. */
export interface Target {
  readonly file: string
  /** The default export, unless this names another. */
  readonly exportName?: string
  /** Its JavaScript is also loaded by other code, such as the app, with which it must share its modules. */
  readonly sharesJavaScript?: boolean
}

/** A file that could not be loaded. The message names it, and the line if that is known. */
export class LoadError extends SayerError {}

/** The first place in a stack that is in one of the author's own files. */
function placeInStack(error: unknown, file: string): string | undefined {
  const stack = String((error as Error | undefined)?.stack)
  for (const [, path, line] of stack.matchAll(/^ +at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/gm)) {
    if (path === file || isCompiled(path!)) return `${path}:${line}`
  }
  return undefined
}

/** Why `file` did not load, and in which file that is. */
function explain(error: unknown, file: string): {place?: string; reason: string} {
  if (error instanceof SourceError) return error
  const message = messageOf(error)
  // `require` and `import` each have their own words for it.
  const missing = /^Cannot find (?:module|package) '(.*?)'(?: imported from |\nRequire stack:\n- )(.*)/.exec(message)
  if (!missing || !codeOf(error)?.endsWith('MODULE_NOT_FOUND'))
    return {place: placeInStack(error, file), reason: message}
  const [, name, importer] = missing
  return {place: importer, reason: `Cannot find ${/^[@\w][^:]*$/.test(name!) ? 'package ' : ''}${quote(name!)}.`}
}

/** Load a target's file, and give what `pick` takes from its exports. Any failure is a {@link LoadError}. */
export async function loadExports<T>(target: Target, loader: Loader, pick: (exports: Exports) => T): Promise<T> {
  const file = findFile(target.file)
  if (!file) throw new LoadError(`Cannot load ${target.file}: there is no such file.`)
  try {
    return pick(await loader.import(file, target.sharesJavaScript))
  } catch (error) {
    const {place = file, reason} = explain(error, file)
    let where = `${target.file}, because of ${place}`
    if (place === file) where = target.file
    else if (place.startsWith(`${file}:`)) where = place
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
