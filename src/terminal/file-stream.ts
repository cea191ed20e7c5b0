import fs from 'node:fs'
import {Readable, Writable} from 'node:stream'
import {finished} from 'node:stream/promises'

import {cannotWrite, startDraft, type Draft} from './atomic-file.js'
import {reasonOf, SayerError} from './errors.js'

/** `'r'` reads, `'w'` replaces the file atomically, `'a'` appends. */
export type FileMode = 'r' | 'w' | 'a'

/** A stream for the file at `path`, or stdin for `-`. The file is opened by the first read. */
export function openInput(path: string): Readable {
  if (path === '-') return process.stdin
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      yield* fs.createReadStream(path) as AsyncIterable<Buffer>
    } catch (error) {
      throw new SayerError(`Cannot read ${path}: ${reasonOf(error)}.`, {cause: error})
    }
  }
  return Readable.from(chunks(), {objectMode: false})
}

/** A stream to a file, and the two ways to be done with it. */
export interface Output {
  readonly stream: Writable
  /** End the stream, and put what it holds in the file's place. */
  commit(): Promise<void>
  /** Drop the stream. A file that was being replaced stays as it was. */
  discard(): void
}

function openTarget(path: string, mode: 'w' | 'a'): Draft {
  // A device or a pipe cannot be replaced, only written to.
  if (mode === 'w' && (fs.statSync(path, {throwIfNoEntry: false})?.isFile() ?? true)) return startDraft(path)
  const fd = fs.openSync(path, mode)
  let open = true
  const close = (): void => {
    if (open) fs.closeSync(fd)
    open = false
  }
  return {fd, commit: close, discard: close}
}

function standardOutput(): Output {
  const {stdout} = process
  // A stream of its own, so that ending it leaves stdout open.
  const stream = new Writable({write: (chunk: Buffer, _encoding, done) => void stdout.write(chunk, done)})
  stream.on('error', () => {})
  return {stream, commit: () => finished(stream.end()), discard: () => {}}
}

/**
 * A stream to the file at `path`, or to stdout for `-`. The file is opened by the first write.
 * With `commitOnEnd`, ending the stream commits it.
 */
export function openOutput(path: string, mode: 'w' | 'a', commitOnEnd: boolean): Output {
  if (path === '-') return standardOutput()
  let target: Draft | undefined
  const attempt = (step: (target: Draft) => void): Error | undefined => {
    try {
      step((target ??= openTarget(path, mode)))
      return undefined
    } catch (error) {
      return cannotWrite(path, error)
    }
  }
  const stream = new Writable({
    write: (chunk: Buffer, _encoding, done) => done(attempt(({fd}) => fs.writeFileSync(fd, chunk))),
    final: (done) => done(attempt((draft) => commitOnEnd && draft.commit())),
    destroy(error, done) {
      if (!stream.writableFinished) target?.discard()
      done(error)
    },
  })
  // Whoever commits gets the error; without a listener it would end the process first.
  if (!commitOnEnd) stream.on('error', () => {})

  async function commit(): Promise<void> {
    if (stream.errored) throw stream.errored
    const abandoned = stream.destroyed && !stream.writableFinished
    if (abandoned || (!target && !stream.writableEnded)) return
    await finished(stream.writableEnded ? stream : stream.end())
    const error = attempt((draft) => draft.commit())
    if (error) throw error
  }
  function discard(): void {
    stream.destroy()
    target?.discard()
  }
  return {stream, commit, discard}
}
