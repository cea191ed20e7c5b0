import {stripColour} from './printable.js'
import {clearStatus} from './status-line.js'

/** Where and how {@link echo} writes. */
export interface EchoOptions {
  /** Write to stderr. */
  readonly err?: boolean
  /** End with a line break. On by default for text, off for bytes. */
  readonly newline?: boolean
}

/** Whether `stream` takes colour: a terminal does, unless `FORCE_COLOR` or `NO_COLOR` says otherwise. */
export function usesColour(stream: NodeJS.WriteStream): boolean {
  const {FORCE_COLOR, NO_COLOR, TERM} = process.env
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
  return !NO_COLOR && TERM !== 'dumb' && stream.isTTY === true
}

/** Print text or bytes. Colour is stripped from text that does not go to a terminal. */
export function echo(message: string | number | bigint | boolean | Uint8Array = '', options: EchoOptions = {}): void {
  const stream = options.err ? process.stderr : process.stdout
  if (stream.isTTY) clearStatus()
  if (message instanceof Uint8Array) {
    stream.write(message)
    if (options.newline) stream.write('\n')
  } else {
    const text = usesColour(stream) ? String(message) : stripColour(String(message))
    stream.write(options.newline === false ? text : `${text}\n`)
  }
  // A loop that never yields would not see the stream's error event, and would print into a closed pipe for ever.
  if (stream.errored && !options.err) throw stream.errored
}
