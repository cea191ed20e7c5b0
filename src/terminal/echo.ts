import {stripColour} from './printable.js'
import {terminalAt, writeOut, type StreamName} from './standard-streams.js'

/** Where and how {@link echo} writes. */
export interface EchoOptions {
  /** Write to stderr. */
  readonly err?: boolean
  /** End with a line break. On by default for text, off for bytes. */
  readonly newline?: boolean
}

/** Whether `stream` takes colour: a terminal does, unless `FORCE_COLOR` or `NO_COLOR` says otherwise. */
export function usesColour(stream: StreamName): boolean {
  const {FORCE_COLOR, NO_COLOR, TERM} = process.env
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
  return !NO_COLOR && TERM !== 'dumb' && terminalAt(stream) !== undefined
}

/** Print text or bytes. Colour is stripped from text that does not go to a terminal. */
export function echo(message: string | number | bigint | boolean | Uint8Array = '', options: EchoOptions = {}): void {
  const stream = options.err ? 'stderr' : 'stdout'
  const write = (data: string | Uint8Array): unknown => (options.err ? process.stderr.write(data) : writeOut(data))
  if (message instanceof Uint8Array) {
    write(message)
    if (options.newline) write('\n')
  } else {
    const text = String(message)
    const shown = text.includes('\x1b') && !usesColour(stream) ? stripColour(text) : text
    write(options.newline === false ? shown : `${shown}\n`)
  }
}

/** Clear the screen, if stdout is a terminal. */
export function clear(): void {
  if (process.stdout.isTTY) process.stdout.write('\x1b[2J\x1b[H')
}
