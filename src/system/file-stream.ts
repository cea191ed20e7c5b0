import {closeSync, createReadStream, openSync, statSync, writeFileSync} from 'node:fs'
import type {Readable, Writable} from 'node:stream'

import {isStdin, takeStdinForData} from '../terminal/answers.js'
import {ClosedPipe, reasonOf, SayerError} from '../terminal/errors.js'
import {cannotWrite, startDraft, type Draft} from './atomic-file.js'
import {identityOf, statOf} from './stat.js'

/** `'r'` reads, `'w'` replaces the file atomically, `'a'` appends. */
export type FileMode = 'r' | 'w' | 'a'

/** A stream, and the way to be done with it. */
export interface OpenStream extends Closable {
  /** The same for every name of its file. */
  readonly path: string
  readonly mode: FileMode
}

interface Closable {
  readonly stream: Readable | Writable
  /**
   * Finish what was written. After an `error` it is dropped instead, and a file that was being replaced stays as it was.
   * The same goes for a run that ends with a `failing` exit code, unless the stream had been ended.
   */
  readonly close: (error: unknown, failing: boolean) => unknown
  /** Whether it has been written to, and others see that only once it is closed. */
  readonly hasDraft?: () => boolean
}

const streams = (): typeof import('node:stream') => process.getBuiltinModule('node:stream')
const finished = (stream: Writable): Promise<void> => process.getBuiltinModule('node:stream/promises').finished(stream)

function openInput(path: string): Closable {
  if (isStdin(path)) takeStdinForData()
  if (path === '-') return {stream: process.stdin, close() {}}
  let source: Readable | undefined
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      source = createReadStream(path)
      yield* source as AsyncIterable<Buffer>
    } catch (error) {
      throw new SayerError(`Cannot read ${path}: ${reasonOf(error)}.`, {cause: error})
    }
  }
  const stream = streams().Readable.from(chunks(), {objectMode: false})
  async function close(): Promise<void> {
    stream.destroy()
    const file = source?.destroy()
    // A read from a pipe may never end, and only a plain file is ever replaced.
    if (file && !file.closed && statOf(path)?.isFile()) await new Promise((resolve) => file.once('close', resolve))
  }
  return {stream, close}
}

function openTarget(path: string, mode: 'w' | 'a'): Draft {
  // Such a name stands for a descriptor that the shell has opened, and the file behind it is not ours to replace.
  const held = path === '/dev/stderr' ? '2' : /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1]
  if (held) return {fd: Number(held), commit() {}, discard() {}}
  // A device or a pipe cannot be replaced, only written to.
  if (mode === 'w' && (statSync(path, {throwIfNoEntry: false})?.isFile() ?? true)) return startDraft(path)
  const fd = openSync(path, mode)
  let open = true
  const close = (): void => {
    if (open) closeSync(fd)
    open = false
  }
  return {fd, commit: close, discard: close}
}

function standardOutput(): Closable {
  const {stdout} = process
  // A stream of its own, so that ending it leaves stdout open.
  const stream = new (streams().Writable)({write: (chunk: Buffer, _encoding, done) => void stdout.write(chunk, done)})
  // Its errors are stdout's, and are reported from there.
  stream.on('error', () => {})
  return {stream, close: () => stream.destroyed || finished(stream.end()).catch(() => {})}
}

function openOutput(path: string, mode: 'w' | 'a', commitOnEnd: boolean): Closable {
  let target: Draft | undefined
  const attempt = (step: (target: Draft) => void): Error | undefined => {
    try {
      step((target ??= openTarget(path, mode)))
      return undefined
    } catch (error) {
      return cannotWrite(path, error)
    }
  }
  const stream = new (streams().Writable)({
    write: (chunk: Buffer, _encoding, done) => done(attempt(({fd}) => writeFileSync(fd, chunk))),
    final: (done) => done(attempt((draft) => commitOnEnd && draft.commit())),
    destroy(error, done) {
      if (!stream.writableFinished) target?.discard()
      done(error)
    },
  })
  // Whoever commits gets the error; without a listener it would end the process first.
  if (!commitOnEnd) stream.on('error', () => {})

  async function close(error: unknown, failing: boolean): Promise<void> {
    const isUnfinished = (!target || failing) && !stream.writableEnded
    if (error !== undefined || isUnfinished || (stream.destroyed && !stream.writableFinished)) {
      const failure = error === undefined && !commitOnEnd && stream.errored
      const isLost = mode === 'w' && !(commitOnEnd && stream.writableFinished) && (statOf(path)?.isFile() ?? true)
      stream.destroy()
      target?.discard()
      // Else nothing would tell, as a closed pipe ends a run without a word. 141 is what a shell reports for SIGPIPE.
      if (error instanceof ClosedPipe && isLost)
        throw new SayerError(`${path} was not saved: stdout was closed before the command had ended.`, {exitCode: 141})
      if (failure) throw failure
      return
    }
    await finished(stream.writableEnded ? stream : stream.end())
    const failure = commitOnEnd ? undefined : attempt((draft) => draft.commit())
    if (failure) throw failure
  }
  const hasDraft = (): boolean => mode === 'w' && (target !== undefined || stream.writableEnded)
  return {stream, close, hasDraft}
}

/** Make each further write to a closed file throw `error`. Node would drop the data without a word. */
export function refuseWrites({stream}: OpenStream, error: Error): void {
  function write(): never {
    throw error
  }
  const end = (data?: unknown): unknown => (data && typeof data !== 'function' ? write() : stream)
  Object.assign(stream, {write, end})
}

/**
 * A stream for the file at `path`, which is opened on first use, or for stdin or stdout with `-`.
 * `commitAt` says when new content takes the file's place: as the stream ends, or not before `close`.
 */
export function openStream(path: string, mode: FileMode, commitAt: 'end' | 'close'): OpenStream {
  const facts = {mode, path: identityOf(path)}
  if (mode === 'r') return {...facts, ...openInput(path)}
  if (path === '-' || path === '/dev/stdout') return {...facts, ...standardOutput()}
  return {...facts, ...openOutput(path, mode, commitAt === 'end')}
}
