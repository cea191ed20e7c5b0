import {types} from 'node:util'

import {stripColour} from '../system/printable.js'
import {terminalAt, writeOut, type StreamName} from '../system/standard-streams.js'

/** Where and how `echo` writes. */
export interface EchoOptions {
  /** Write to stderr. */
  readonly err?: boolean
  /** Write to this stream, such as one that `openFile` returned. */
  readonly stream?: NodeJS.WritableStream | 'stdout' | 'stderr'
  /** `true` always keeps colour codes and `false` always strips them, whether or not the output is a TTY. */
  readonly color?: boolean
  /** Append a newline. Defaults to `true` for text and `false` for bytes. */
  readonly newline?: boolean
}

/** Whether `stream` takes colour: a terminal does, unless `FORCE_COLOR` or `NO_COLOR` says otherwise. */
export function usesColour(stream: StreamName): boolean {
  const {FORCE_COLOR, NO_COLOR, TERM} = process.env
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
  return !NO_COLOR && TERM !== 'dumb' && terminalAt(stream) !== undefined
}

/** A stream by its name, if it is one of the process's own. */
function nameOf(stream: NodeJS.WritableStream | StreamName): NodeJS.WritableStream | StreamName {
  if (typeof stream === 'string') return stream
  return (['stdout', 'stderr'] as const).find((name) => process[name] === stream) ?? stream
}

/** The work of `echo`. */
export function print(message: string | number | bigint | boolean | Uint8Array, options: EchoOptions = {}): void {
  const stream = nameOf(options.stream ?? (options.err ? 'stderr' : 'stdout'))
  const write = (data: string | Uint8Array): unknown =>
    stream === 'stdout' ? writeOut(data) : (stream === 'stderr' ? process.stderr : stream).write(data)
  const keepsColour = (): boolean =>
    options.color ?? (typeof stream === 'string' ? usesColour(stream) : 'isTTY' in stream && stream.isTTY === true)
  if (types.isUint8Array(message)) {
    write(message)
    if (options.newline) write('\n')
  } else {
    const text = String(message)
    const shown = text.includes('\x1b') && !keepsColour() ? stripColour(text) : text
    write(options.newline === false ? shown : `${shown}\n`)
  }
}
