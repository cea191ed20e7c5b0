import {print, type EchoOptions} from './print.js'
import {warnOfUnknownOptions} from './unknown-options.js'

/** The names of {@link EchoOptions}. */
export const ECHO_OPTIONS = ['err', 'stream', 'color', 'newline']

/** Print text or bytes. Colour is stripped from text that does not go to a terminal. */
export function echo(message: string | number | bigint | boolean | Uint8Array = '', options: EchoOptions = {}): void {
  warnOfUnknownOptions('echo', options, ECHO_OPTIONS)
  print(message, options)
}

/** Clear the screen, if stdout is a terminal. */
export function clear(): void {
  if (process.stdout.isTTY) process.stdout.write('\x1b[2J\x1b[H')
}
