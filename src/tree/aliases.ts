import {SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {joinWords, splitLine} from '../system/shell-words.js'

const MAX_DEPTH = 100

/** An alias that stands for no arguments: it is empty, has an unclosed quote, or leads in a circle. */
export class AliasError extends SayerError {}

/** A name for a command line. */
export interface Alias {
  readonly name: string
  /** The command line, or its arguments. */
  readonly line: string | readonly string[]
  /** The config file that holds it. */
  readonly file: string
}

/** The command line of an alias. */
export function aliasText({line}: Alias): string {
  return typeof line === 'string' ? line : joinWords(line)
}

/** The arguments that an alias stands for. `trail` holds the aliases that led to it, and gets this one added. */
export function expandAlias({name, line, file}: Alias, trail: string[]): readonly string[] {
  const loops = trail.includes(name)
  trail.push(name)
  if (loops) throw new AliasError(`The aliases form a loop: ${trail.join(' -> ')} (in ${file}).`)
  if (trail.length > MAX_DEPTH) {
    throw new AliasError(
      `The alias ${quote(trail[0]!)} leads through more than the limit of ${MAX_DEPTH} aliases (in ${file}).`,
    )
  }
  let words: readonly string[]
  try {
    words = typeof line === 'string' ? splitLine(line) : line
  } catch {
    throw new AliasError(`The alias ${quote(name)} in ${file} has an unclosed quote, or ends in a backslash.`)
  }
  if (words.length === 0) throw new AliasError(`The alias ${quote(name)} in ${file} is empty.`)
  return words
}
