import {dirname, isAbsolute} from 'node:path'

import {codeOf, explanationOf, messageOf, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {hintAtYarn} from '../system/yarn.js'
import {findFile} from './find-file.js'
import type {Loader} from './loader.js'
import type {Exports} from './native.js'
import {SourceError} from './source-error.js'
import {isCompiled} from './stack-traces.js'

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

/** The file that Node could not parse, or else the first place in a stack that is in one of the author's own files. */
function placeInStack(error: unknown, file: string): string | undefined {
  const stack = String((error as Error | undefined)?.stack)
  const unparsed = error instanceof SyntaxError ? /^(.+:\d+)\n/.exec(stack)?.[1] : undefined
  if (unparsed && isAbsolute(unparsed)) return unparsed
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
    return {place: placeInStack(error, file), reason: explanationOf(error)}
  const [, name, importer] = missing
  const isPackage = /^[@\w][^:]*$/.test(name!)
  if (!isPackage) return {place: importer, reason: `Cannot find ${quote(name!)}.`}
  return {place: importer, reason: `Cannot find package ${quote(name!)}.${hintAtYarn(dirname(file))}`}
}

/** Load a target's file, and return what `pick` takes from its exports. Any failure is a {@link LoadError}. */
export async function loadExports<T>(
  target: Target,
  loader: Loader,
  pick: (exports: Exports, exportName?: string) => T,
): Promise<T> {
  const file = findFile(target.file)
  if (!file) throw new LoadError(`Cannot load ${target.file}: there is no such file.`)
  try {
    return pick(await loader.import(file, target.sharesJavaScript), target.exportName)
  } catch (error) {
    const {place = file, reason} = explain(error, file)
    let where = `${target.file}, because of ${place}`
    if (place === file) where = target.file
    else if (place.startsWith(`${file}:`)) where = place
    throw new LoadError(`Cannot load ${where}: ${reason}`, {cause: error})
  }
}
