import {quote} from '../system/printable.js'
import {warning} from './messages.js'
import {suggest} from './suggest.js'

/** What has been said, by the stream that it went to: each invocation of the test client has its own. */
const said = new WeakMap<object, Set<string>>()

/** Warn, unless the same has been said in this run. */
export function warnOnce(message: string): void {
  const messages = said.get(process.stderr) ?? new Set()
  if (!messages.has(message)) warning(message)
  said.set(process.stderr, messages.add(message))
}

/** Warn of each option that the function `owner` does not know, once. Untyped code has no other way to learn of it. */
export function warnOfUnknownOptions(owner: string, options: unknown, known: readonly string[]): void {
  // `list.forEach(echo)` passes an index.
  if (typeof options !== 'object' || options === null) return
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(name))
      warnOnce(`${owner}() ignores the unknown option ${quote(name)}.${suggest(name, known)}`)
  }
}
