import type {Readable} from 'node:stream'

import {Interrupted} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {tooLarge} from '../system/text-file.js'

// In milliseconds: how long a terminal is given to hand over the keys that wait in it.
const TYPED_AHEAD = 20

const lastReading = new WeakMap<Readable, Promise<unknown>>()

/**
 * Feed chunks of `input` to `take` until it returns how many bytes of one it has used. The rest goes back to the
 * stream, for the next prompt or the command. Resolves to false if the input ended first, or `signal` was aborted.
 */
export function readUntil(
  input: Readable,
  take: (chunk: Buffer) => number | undefined,
  signal?: AbortSignal,
): Promise<boolean> {
  if (input.readableEnded || input.destroyed || signal?.aborted) return Promise.resolve(false)
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      input.off('data', onData).off('end', onEnd).off('error', onError).pause()
      signal?.removeEventListener('abort', onEnd)
      // Neither flowing nor paused, so that a later 'data' listener starts the stream as usual.
      Object.assign(input, {readableFlowing: null})
    }
    const onEnd = (): void => {
      stop()
      resolve(false)
    }
    const onError = (error: Error): void => {
      stop()
      reject(error)
    }
    const onData = (data: Buffer | string): void => {
      const chunk = Buffer.from(data)
      try {
        const used = take(chunk)
        if (used === undefined) return
        stop()
        if (used < chunk.length) input.unshift(chunk.subarray(used))
        resolve(true)
      } catch (error) {
        onError(error as Error)
      }
    }
    signal?.addEventListener('abort', onEnd)
    input.on('data', onData).on('end', onEnd).on('error', onError).resume()
  })
}

/**
 * Feed the bytes of stdin to `take` one by one, until it returns true. The stream would read far ahead, and what it has
 * read no child process can get. Resolves to false if the input ended first.
 */
async function readBytes(take: (byte: Buffer) => boolean): Promise<boolean> {
  const {fstatSync, readSync} = process.getBuiltinModule('node:fs')
  const buffer = Buffer.alloc(1)
  const stats = fstatSync(0)
  if (!stats.isFIFO() && !stats.isSocket()) {
    while (readSync(0, buffer) > 0) if (take(buffer)) return true
    return false
  }
  const {Socket} = process.getBuiltinModule('node:net')
  return new Promise((resolve, reject) => {
    function callback(): boolean {
      if (!take(buffer)) return true
      // Node leaves the descriptor open, as it is a standard one.
      socket.destroy().on('close', () => resolve(true))
      return false
    }
    const options = {fd: 0, readable: true, writable: false, onread: {buffer, callback}}
    const socket = new Socket(options).on('error', reject).on('end', () => resolve(false))
  })
}

/** Whether `input` is the process's real stdin, is no terminal, and has not been read from as a stream. */
function isUnreadStdin(input: Readable): boolean {
  const {fd, isTTY} = input as typeof process.stdin
  // Bun and Deno cannot read a descriptor in that way.
  if (process.versions.bun ?? process.versions.deno) return false
  return fd === 0 && !isTTY && !input.readableDidRead && input.readableLength === 0 && input.readableFlowing === null
}

/** The next line of `input`, or undefined at its end. */
export async function readLine(input: Readable): Promise<string | undefined> {
  const chunks: Buffer[] = []
  function take(chunk: Buffer): number | undefined {
    const end = chunk.indexOf('\n')
    chunks.push(Buffer.from(end < 0 ? chunk : chunk.subarray(0, end)))
    return end < 0 ? undefined : end + 1
  }
  const read = (): Promise<boolean> =>
    isUnreadStdin(input) ? readBytes((byte) => take(byte) !== undefined) : readUntil(input, take)
  // Questions that are asked at once take their lines in turn.
  const reading = (lastReading.get(input) ?? Promise.resolve()).then(read, read)
  lastReading.set(input, reading)
  const complete = await reading
  if (!complete && chunks.length === 0) return undefined
  return Buffer.concat(chunks)
    .toString()
    .replace(/^\ufeff|\r$/g, '')
}

/** Run `read` with the terminal's echo and line editing off, and restore them however it ends. */
export async function inRawMode<T>(terminal: NodeJS.ReadStream, read: () => Promise<T>): Promise<T> {
  const wasRaw = terminal.isRaw
  terminal.setRawMode(true)
  return restoring(() => terminal.setRawMode(wasRaw), read)
}

/** Run `body`, and then call `restore`, also if the process exits or gets a signal meanwhile. */
export async function restoring<T>(restore: () => unknown, body: () => Promise<T>): Promise<T> {
  const cancel = libraries.signalExit().onExit(() => void restore())
  try {
    return await body()
  } finally {
    cancel()
    restore()
  }
}

/** The pattern of Escape, or of an arrow or function key, which arrives as an escape sequence. */
export const ESCAPE_KEY = '\\x1b(?:\\[[\\d;]*[@-~]|O[A-Z])?'

const KEY = {ctrlC: 3, ctrlD: 4, lineFeed: 10, enter: 13}

/** Throw away the keys that wait on a terminal. Ctrl-C among them still counts. */
export async function dropTypedAhead(terminal: NodeJS.ReadStream): Promise<void> {
  function drop(chunk: Buffer): undefined {
    if (chunk.includes(KEY.ctrlC)) throw new Interrupted()
  }
  const over = new AbortController()
  // Timers come before input in a turn of the event loop, and the machine may be busy.
  setTimeout(() => setImmediate(() => over.abort()), TYPED_AHEAD)
  await inRawMode(terminal, () => readUntil(terminal, drop, over.signal))
}

/** What is left of typed keys once the editing keys among them have done their work. Other special keys do nothing. */
function applyEditing(typed: string): string {
  const keys = typed.replace(new RegExp(ESCAPE_KEY, 'g'), '')
  let line = ''
  for (const key of keys) {
    if (key === '\x7f' || key === '\b') line = [...line].slice(0, -1).join('')
    else if (key === '\x15') line = ''
    else if (key === '\x17') line = line.replace(/\S*\s*$/, '')
    else if (key >= ' ' || key === '\t') line += key
  }
  return line
}

/** The next line typed on a terminal in raw mode, or undefined after Ctrl-D. */
export async function readRawLine(terminal: Readable): Promise<string | undefined> {
  const bytes: number[] = []
  let entered = false
  await readUntil(terminal, (chunk) => {
    for (const [index, byte] of chunk.entries()) {
      if (byte === KEY.ctrlC) throw new Interrupted()
      entered = byte === KEY.enter || byte === KEY.lineFeed
      if (byte === KEY.enter && chunk[index + 1] === KEY.lineFeed) return index + 2
      if (entered || (byte === KEY.ctrlD && bytes.length === 0)) return index + 1
      bytes.push(byte)
    }
    return undefined
  })
  return entered ? applyEditing(Buffer.from(bytes).toString()) : undefined
}

/** All that is left of stdin, up to `limit` bytes. */
export async function readAll(limit: number): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  await readUntil(process.stdin, (chunk) => {
    if ((size += chunk.length) > limit) throw tooLarge(limit)
    chunks.push(chunk)
    return undefined
  })
  return Buffer.concat(chunks)
}
