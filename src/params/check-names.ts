import {SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'

/** Refuse a key of `settings` that is not among the `known` ones. `owner` says whose settings they are. */
export function checkSettingNames(settings: object, known: readonly string[], owner?: string): void {
  const unknown = Object.keys(settings).find((name) => !known.includes(name))
  if (unknown === undefined) return
  const {ourNameFor} = libraries.otherParsers() as typeof import('./other-parsers.js')
  const advice = ourNameFor(unknown, known) ?? suggest(unknown, known)
  throw new SayerError(`unknown setting ${quote(unknown)}${owner ? ` of ${owner}` : ''}.${advice}`)
}

/** The error for a fault in the declaration of a command, which is its author's to mend. */
export function declaredWrongly(command: string, fault: string, file?: string): SayerError {
  return new SayerError(`Command ${quote(command)} is declared wrongly: ${fault}${file ? `\nIt is in ${file}` : ''}`)
}
