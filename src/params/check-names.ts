import {SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'

/** Refuse a key of `settings` that is not among the `known` ones. `owner` says whose settings they are. */
export function checkSettingNames(settings: object, known: readonly string[], owner?: string): void {
  const unknown = Object.keys(settings).find((name) => !known.includes(name))
  if (unknown === undefined) return
  throw new SayerError(`unknown setting ${quote(unknown)}${owner ? ` of ${owner}` : ''}.${suggest(unknown, known)}`)
}
