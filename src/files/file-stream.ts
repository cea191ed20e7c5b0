import {closeSync, createReadStream, openSync, statSync, writeFileSync} from 'node:fs'
import {isAbsolute, resolve, sep} from 'node:path'
import {Readable, Transform, Writable} from 'node:stream'
import {finished} from 'node:stream/promises'

import {ClosedPipe, messageOf, reasonOf, SayerError} from '../system/errors.js'
import {identityOf, statOf} from '../system/stat.js'
import {isStdin, takeStdinForData} from '../terminal/answers.js'
import {warning} from '../terminal/messages.js'
import {cannotWrite, startDraft, type Draft} from './atomic-file.js'

/** `'r'` reads, `'w'` replaces the file atomically, `'a'` appends. */
export type FileMode = 'r' | 'w' | 'a'

/** Whether data is still on its way through a stream: none, some that may never come, or some that must. */
export type Flow = 'none' | 'possible' | 'expected'

/** A stream, and the way to be done with it. */
export interface OpenStream extends Closable {
  /** Its file, as the user named it. */
  readonly name: string
  /** The same for every name of its file. */
  readonly path: string
  readonly mode: FileMode
}

interface Closable {
  readonly stream: Readable | Writable
  /** What is written takes the place of the file only in the end, and can be discarded until then. */
  readonly isDraft?: boolean
  /** How many chunks have gone through it. */
  chunks(): number
  flow(): Flow
  /** Have `onChange` called when the flow may have stopped. */
  watch(onChange: () => void): void
  /**
   * Finish what was written. After an `error` it is dropped instead, and a file that was being replaced stays as it was.
   * The same goes for a command line that ends with a `failing` exit code, unless the command had ended the stream.
   */
  close(error: unknown, failing: boolean): unknown
}

/** The path that holds after a `process.chdir()`. `resolve` would take `link/..` for the working folder. */
function anchored(path: string): string {
  if (process.platform === 'win32') return resolve(path)
  return isAbsolute(path) ? path : process.cwd() + sep + path
}

/** The streams that `source` is piped into, kept up to date. */
function destinationsOf(source: Readable): Set<NodeJS.WritableStream> {
  const destinations = new Set<NodeJS.WritableStream>()
  const pipe = source.pipe.bind(source)
  source.pipe = (destination, options) => {
    destinations.add(destination)
    destination.on('unpipe', (from) => from === source && destinations.delete(destination))
    return pipe(destination, options)
  }
  return destinations
}

/** The part of a reader that knows whether anything still takes its data. */
function consumedFrom(stream: Readable): Pick<Closable, 'flow' | 'watch'> {
  const destinations = destinationsOf(stream)
  function flow(): Flow {
    if (!stream.readable) return 'none'
    if (destinations.size > 0 && stream.readableFlowing) return 'expected'
    // A paused stream counts too, as its consumer may be waiting for a writer to drain.
    return stream.listenerCount('data') + stream.listenerCount('readable') > 0 ? 'possible' : 'none'
  }
  function watch(onChange: () => void): void {
    stream.once('close', onChange)
    for (const destination of destinations) destination.on('unpipe', onChange)
  }
  return {flow, watch}
}

function openInput(name: string, path: string): Closable {
  let source: Readable | undefined
  let count = 0
  async function* read(): AsyncGenerator<Buffer> {
    try {
      source = createReadStream(path)
      for await (const chunk of source) {
        count++
        yield chunk as Buffer
      }
    } catch (error) {
      throw new SayerError(`Cannot read ${name}: ${reasonOf(error)}.`, {cause: error})
    }
  }
  const stream = Readable.from(read(), {objectMode: false})
  const isPlainFile = statOf(path)?.isFile() === true
  async function close(): Promise<void> {
    stream.destroy()
    const file = source?.destroy()
    // A read from a pipe or a device may never end.
    if (file && !file.closed && isPlainFile) await new Promise((resolve) => file.once('close', resolve))
  }
  return {stream, chunks: () => count, ...consumedFrom(stream), close}
}

function standardInput(): Closable {
  const stream = process.stdin
  // A listener of ours would start it flowing, so its progress is read off its count of bytes.
  return {stream, chunks: () => stream.bytesRead ?? 0, ...consumedFrom(stream), close() {}}
}

/** The streams that are piped into `stream`, kept up to date. */
function sourcesOf(stream: Writable): Set<Readable> {
  const sources = new Set<Readable>()
  // A stream of the old kind never says 'unpipe'.
  stream.on('pipe', (source) => sources.add(source.once('end', () => sources.delete(source))))
  stream.on('unpipe', (source) => sources.delete(source))
  return sources
}

/** Whether only the app's own writes feed a stream, as with a logger. Such a one often never ends. */
function isFedByHand(source: Readable): boolean {
  return source instanceof Transform && !source.writableEnded && source.listenerCount('unpipe') === 0
}

function flowFrom(sources: ReadonlySet<Readable>): Flow {
  const open = [...sources].filter((source) => source.readable !== false)
  if (open.length === 0) return 'none'
  return open.every(isFedByHand) ? 'possible' : 'expected'
}

/** The part of a writer that knows what is piped into it. */
function pipedInto(stream: Writable, sources: ReadonlySet<Readable>): Pick<Closable, 'flow' | 'watch'> {
  function flow(): Flow {
    if (!stream.writable) return 'none'
    // A generator in a `pipeline()` shows only by its wait for room.
    return sources.size === 0 && stream.listenerCount('drain') > 0 ? 'possible' : flowFrom(sources)
  }
  function watch(onChange: () => void): void {
    stream.once('finish', onChange)
    for (const source of sources) source.once('end', onChange).once('close', onChange)
  }
  return {flow, watch}
}

/** Why what has been piped into a file is only a part, if it is. */
function cutShort(name: string, sources: ReadonlySet<Readable>): SayerError | undefined {
  const cause = [...sources].find(({errored}) => errored)?.errored
  if (cause) return new SayerError(`${name} was not saved: ${messageOf(cause)}`, {cause})
  if (flowFrom(sources) !== 'expected') return undefined
  return new SayerError(`${name} was not saved: a stream that is piped into it can never end.`)
}

/** The descriptor that a name such as `/dev/stderr` stands for. The file behind it is not ours to replace. */
function descriptorAt(path: string): number | undefined {
  const number = path === '/dev/stderr' ? '2' : /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1]
  return number === undefined ? undefined : Number(number)
}

function openTarget(name: string, path: string, mode: 'w' | 'a'): Draft {
  const held = descriptorAt(path)
  if (held !== undefined) return {fd: held, commit() {}, discard() {}}
  // A device or a pipe cannot be replaced, only written to.
  if (mode === 'w' && (statSync(path, {throwIfNoEntry: false})?.isFile() ?? true)) return startDraft(path, name)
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
  let count = 0
  // A stream of its own, so that ending it leaves stdout open.
  const stream = new Writable({
    write(chunk: Buffer, _encoding, done) {
      count++
      stdout.write(chunk, done)
    },
  })
  // Its errors are stdout's, and are reported from there.
  stream.on('error', () => {})
  const sources = sourcesOf(stream)
  const close = (): unknown => stream.destroyed || finished(stream.end()).catch(() => {})
  return {stream, chunks: () => count, ...pipedInto(stream, sources), close}
}

function openOutput(name: string, path: string, mode: 'w' | 'a', commitOnEnd: boolean): Closable {
  const isDraft = mode === 'w' && descriptorAt(path) === undefined && (statOf(path)?.isFile() ?? true)
  let target: Draft | undefined
  let count = 0
  const attempt = (step: (target: Draft) => void): Error | undefined => {
    try {
      step((target ??= openTarget(name, path, mode)))
      return undefined
    } catch (error) {
      return cannotWrite(name, error)
    }
  }
  const stream = new Writable({
    write(chunk: Buffer, _encoding, done) {
      count++
      done(attempt(({fd}) => writeFileSync(fd, chunk)))
    },
    final: (done) => done(attempt((draft) => commitOnEnd && draft.commit())),
    destroy(error, done) {
      if (!stream.writableFinished) target?.discard()
      done(error)
    },
  })
  // Whoever commits gets the error; without a listener it would end the process first.
  if (!commitOnEnd) stream.on('error', () => {})
  const sources = sourcesOf(stream)

  function discard(error: unknown): void {
    const failure = error === undefined && !commitOnEnd && stream.errored
    stream.destroy()
    target?.discard()
    // Else nothing would report it, as a closed pipe ends a run without a message. 141 is what a shell reports for
    // SIGPIPE.
    if (error instanceof ClosedPipe && isDraft)
      throw new SayerError(`${name} was not saved: stdout was closed before the command had ended.`, {exitCode: 141})
    if (failure) throw failure
  }

  async function close(error: unknown, failing: boolean): Promise<void> {
    if (stream.destroyed && !stream.writableFinished) return discard(error)
    // To end such a stream is to save it, whatever happens next.
    if (commitOnEnd && stream.writableEnded) return finished(stream)
    if (error !== undefined || (failing && !stream.writableEnded)) return discard(error)
    const cut = stream.writableEnded ? undefined : cutShort(name, sources)
    if (cut) {
      discard(cut)
      throw cut
    }
    if (!target && !stream.writableEnded) return discard(undefined)
    if ([...sources].some(({destroyed, readableEnded}) => destroyed && !readableEnded))
      warning(`${name} may be incomplete: a stream that is piped into it was closed before its end.`)
    await finished(stream.writableEnded ? stream : stream.end())
    const failure = commitOnEnd ? undefined : attempt((draft) => draft.commit())
    if (failure) throw failure
  }
  return {stream, isDraft, chunks: () => count, ...pipedInto(stream, sources), close}
}

/**
 * A stream for the file `name`, which is opened on first use, or for stdin or stdout with `-`.
 * `commitAt` says when new content takes the file's place: as the stream ends, or not before `close`.
 */
export function openStream(name: string, mode: FileMode, commitAt: 'end' | 'close'): OpenStream {
  const path = name === '-' ? name : anchored(name)
  const facts = {name, mode, path: identityOf(path)}
  if (mode === 'r') {
    if (isStdin(name)) takeStdinForData()
    return {...facts, ...(name === '-' ? standardInput() : openInput(name, path))}
  }
  if (name === '-' || name === '/dev/stdout') return {...facts, ...standardOutput()}
  return {...facts, ...openOutput(name, path, mode, commitAt === 'end')}
}
