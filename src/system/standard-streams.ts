import {fstatSync, writeFileSync, writeSync} from 'node:fs'

import {codeOf} from './errors.js'

// Making `process.stdout` loads Node's streams and sockets, which takes longer than all of Sayer's own start-up.
// So it is left unmade for as long as nothing else asks for it.

/** One of the two output streams. */
export type StreamName = 'stdout' | 'stderr'

let silent = false
let outputFd = 1
let onError: ((error: Error) => void) | undefined

/** No one can have made `process.stdout`, or have patched it, while the modules behind it are not loaded. */
function isUnmade(): boolean {
  const loaded = (process as {moduleLoadList?: string[]}).moduleLoadList
  // The Windows console takes text only through the stream. Bun and Deno have the list, but leave it empty.
  if (process.platform === 'win32' || !loaded?.length) return false
  return !loaded.includes('NativeModule stream')
}

/** Call `prepare` on a stream before anyone can use it. */
export function beforeUse(name: StreamName, prepare: (stream: NodeJS.WriteStream) => void): void {
  if (!isUnmade()) return prepare(process[name])
  const original = Object.getOwnPropertyDescriptor(process, name)!
  let stream: NodeJS.WriteStream | undefined
  function get(): NodeJS.WriteStream {
    if (!stream) prepare((stream = original.get!.call(process) as NodeJS.WriteStream))
    return stream
  }
  Object.defineProperty(process, name, {...original, get})
}

/** The stream, if it leads to a terminal. */
export function terminalAt(name: StreamName): NodeJS.WriteStream | undefined {
  if (isUnmade() && !fstatSync(name === 'stdout' ? 1 : 2).isCharacterDevice()) return undefined
  return process[name].isTTY ? process[name] : undefined
}

/** Write to stdout. It throws if the pipe is closed, as a loop that never yields would not hear of that otherwise. */
export function writeOut(data: string | Uint8Array): void {
  let rest = data
  try {
    if (isUnmade()) {
      for (rest = Buffer.from(data); rest.length > 0 && !silent;) rest = rest.subarray(writeSync(outputFd, rest))
      return
    }
  } catch (error) {
    // Another process has made the descriptor non-blocking, which the stream can cope with.
    if (codeOf(error) !== 'EAGAIN') {
      onError?.(error as Error)
      throw error
    }
  }
  const {stdout} = process
  stdout.write(rest)
  if (stdout.errored) throw stdout.errored
}

/** From now on, send all that is written to stdout to stderr. */
export function divertStdout(): void {
  outputFd = 2
  beforeUse('stdout', (stdout) => {
    stdout.write = (...args: unknown[]): boolean => {
      ;(process.stderr.write as (...args: unknown[]) => boolean)(...args)
      // Stdout would never report that it has drained.
      return true
    }
  })
}

function writingAllTo(fd: number): NodeJS.WriteStream['_write'] {
  return (chunk: Buffer, _encoding, done) => {
    try {
      writeFileSync(fd, chunk)
    } catch (error) {
      return done(error as Error)
    }
    done()
  }
}

/** How many of the two streams Node lists among the resources of the process. */
export function countOutputHandles(): number {
  return isUnmade() ? 0 : [process.stdout, process.stderr].filter((stream) => '_handle' in stream).length
}

/** Have `listener` called when a write to stdout fails, and make writes to both streams blocking. */
export function watchOutput(listener: (error: Error) => void): void {
  onError = listener
  for (const name of ['stdout', 'stderr'] as const) {
    beforeUse(name, (stream) => {
      // Node would queue what a slow pipe has not taken, without limit, and lose it if the process exits.
      ;(stream as {_handle?: {setBlocking?(on: boolean): void}})._handle?.setBlocking?.(true)
      // Node takes a short write to a file, as to a disk that fills up, for a whole one.
      if (stream.constructor.name === 'SyncWriteStream') stream._write = writingAllTo(name === 'stdout' ? 1 : 2)
      // When stderr fails there is nowhere to say so.
      stream.on('error', name === 'stdout' ? listener : () => {})
    })
  }
}

/** Wait until all that was written to the two streams has been handed to the system. */
export async function flushOutput(): Promise<void> {
  for (const stream of isUnmade() ? [] : [process.stdout, process.stderr]) {
    if (stream.writableLength === 0 || !stream.writable) continue
    while (stream.writableCorked) stream.uncork()
    await new Promise((resolve) => stream.write('', resolve))
  }
}

/** Run `body` with all that is written to stdout and stderr dropped. */
export async function silently<T>(body: () => Promise<T>): Promise<T> {
  let over = false
  for (const name of ['stdout', 'stderr'] as const) {
    beforeUse(name, (stream) => {
      const write = stream.write.bind(stream) as (...args: unknown[]) => boolean
      stream.write = (...args: unknown[]) => !over || write(...args)
    })
  }
  silent = true
  try {
    return await body()
  } finally {
    over = true
    silent = false
  }
}
