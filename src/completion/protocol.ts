// A completion script runs `APP __complete SHELL ...` and reads the answer from stdout.
// Its first line is `words`, `file` or `directory`. Each further line is a candidate, in the form that the shell needs.

import {homeFolder} from '../system/folders.js'
import {isPlain, printableLine, stripColour} from '../system/printable.js'
import type {Candidates} from './candidates.js'

/** What a shell has asked. */
export interface Request {
  /** The finished arguments after the app's name. */
  readonly words: readonly string[]
  readonly incomplete: string
  /** The argument is the file of a redirection, and none of the app's. */
  readonly isRedirected?: boolean
  /** Writes one candidate for this shell. */
  readonly format: (value: string, description: string) => string
}

/** An argument of an unfinished command line. */
interface Word {
  text: string
  /** The argument as it was typed, with its quotes. */
  typed: string
  /** It follows `<` or `>`. */
  isRedirected?: boolean
}

/** Split an unfinished command line. Its last argument may be empty, and may be inside a quote. */
function splitUnfinished(line: string): {words: Word[]; openQuote?: string} {
  const words: Word[] = [{text: '', typed: ''}]
  let openQuote: string | undefined
  for (let index = 0; index < line.length; index++) {
    const word = words.at(-1)!
    const character = line.charAt(index)
    const operator = openQuote ? undefined : /^&?[<>]+[&|]?/.exec(line.slice(index))?.[0]
    if (operator) {
      // Digits right before it number the stream.
      if (/^\d*$/.test(word.typed)) words.pop()
      words.push({text: '', typed: '', isRedirected: true})
      index += operator.length - 1
    } else if (!openQuote && /\s/.test(character)) {
      if (word.typed) words.push({text: '', typed: ''})
    } else {
      word.typed += character
      const escapes =
        character === '\\' && (!openQuote || (openQuote === '"' && /["\\$`]/.test(line.charAt(index + 1))))
      if (character === openQuote) openQuote = undefined
      else if (!openQuote && /["']/.test(character)) openQuote = character
      else word.text += escapes ? line.charAt(++index) : character
    }
  }
  return {words, openQuote}
}

/**
 * A finished argument as the shell will hand it over, as far as its start goes: `~` or an environment variable. Nothing
 * is run.
 */
function expandStart(text: string, typed = text): string {
  if (/^~(?:\/|$)/.test(typed)) return homeFolder() + text.slice(1)
  const [variable, name = ''] = (/^"?\$/.test(typed) && /^\$\{?(\w+)\}?/.exec(text)) || []
  return variable && process.env[name] !== undefined ? process.env[name] + text.slice(variable.length) : text
}

function quoteForBash(text: string, openQuote: string | undefined): string {
  if (!openQuote) return text.replace(/[^\w@%+=:,./\x80-\uffff-]/g, '\\$&').replace(/^\\~\//, '~/')
  const inner =
    openQuote === "'" ? text.replaceAll("'", "'\\''") : text.replace(/["\\$`]/g, '\\$&').replaceAll('!', '"\\!"')
  // bash takes a quote at either end of a candidate for the one that opens or closes the argument.
  return (inner.startsWith(openQuote) ? openQuote : '') + inner + (inner.endsWith(openQuote) ? openQuote : '')
}

/**
 * bash sends the command line up to the cursor, and the end of it that a candidate will replace: it breaks arguments at
 * `:` and `=` too. It inserts a candidate as it is, so the quoting is done here.
 */
function fromBash([line = '', replaced = '']: readonly string[]): Request {
  const {words, openQuote} = splitUnfinished(line)
  const kept = splitUnfinished(line.slice(0, line.length - replaced.length)).words.at(-1)!.text
  const last = words.pop()!
  const finished = words.filter(({isRedirected}) => !isRedirected)
  // An alias may set environment variables before the name of the app.
  const program = finished.findIndex(({typed}) => !/^\w+=/.test(typed))
  return {
    words: finished.slice(program + 1).map(({text, typed}) => expandStart(text, typed)),
    incomplete: last.text,
    isRedirected: last.isRedirected,
    format: (value) => quoteForBash(value.slice(kept.length), openQuote),
  }
}

/**
 * Read the arguments that follow `__complete`. The other shells send the finished arguments, then the last as typed.
 */
export function readRequest([shell, ...args]: readonly string[]): Request {
  if (shell === 'bash') return fromBash(args)
  const typed = args.at(-1) ?? ''
  const words = args.slice(0, -1).map((word) => expandStart(word))
  // PowerShell drops an empty argument, so its script puts a character before it.
  if (shell === 'powershell') return {words, incomplete: typed.slice(1).replace(/^['"]|['"]$/g, ''), format: withTab}
  const forZsh = (value: string, description: string): string =>
    value.replace(/[\\:]/g, '\\$&') + (description && `:${description.replaceAll('\\', '\\\\')}`)
  return {words, incomplete: splitUnfinished(typed).words.at(-1)!.text, format: shell === 'zsh' ? forZsh : withTab}
}

function withTab(value: string, description: string): string {
  return description ? `${value}\t${description}` : value
}

/** The answer to a request. A candidate that cannot be typed on one line is left out. */
export function formatAnswer({format}: Request, {words, path, prefix = ''}: Candidates): string {
  const lines = words.flatMap((offer) => {
    const {value, description = ''} = typeof offer === 'string' ? {value: offer} : offer
    if (value !== '' && isPlain(value + description)) return format(prefix + value, description)
    if (value === '' || printableLine(value) !== value) return []
    return format(prefix + value, printableLine(stripColour(description).replace(/\s+/g, ' ').trim()))
  })
  return `${[path ?? 'words', ...new Set(lines)].join('\n')}\n`
}
