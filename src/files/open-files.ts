import type {Writable} from 'node:stream'

import {SayerError} from '../system/errors.js'
import {waitUntil} from '../system/waiting.js'
import {warning} from '../terminal/messages.js'
import {openStream, type OpenStream} from './file-stream.js'

export {openStream}

// In milliseconds: how long data that may never come is waited for.
const PATIENCE = 5000

/** How the command line that has opened some files has ended. */
export interface Ending {
  /** What it failed with. A deliberate exit is no error. */
  readonly error: unknown
  /** It threw, and that was no exit with code 0. */
  readonly hasFailed: boolean
  /** Its exit code as it is now. */
  readonly exitCode: () => number
  /** That code was set before its latest command ran, so it may be another's failure. */
  readonly wasFailingBefore: boolean
  /** What has interrupted it since, if anything has. */
  readonly interruption: () => unknown
  /** It runs in a test, whose runner would take an idle process for the end of its tests. */
  readonly isTest: boolean
}

/** Wait for the data that is on its way through `files`. Returns whether data that may never come was given up on. */
async function drain(files: readonly OpenStream[], ending: Ending, mayGiveUp = false): Promise<boolean> {
  let chunks = 0
  let quietSince = 0
  let hasGivenUp = false
  function isDone(waited: number): boolean {
    const flows = files.map((file) => file.flow())
    if (ending.interruption() !== undefined || flows.every((flow) => flow === 'none')) return true
    const seen = files.reduce((sum, file) => sum + file.chunks(), 0)
    if (seen !== chunks) [chunks, quietSince] = [seen, waited]
    hasGivenUp = waited - quietSince > PATIENCE && (mayGiveUp || !flows.includes('expected'))
    return hasGivenUp
  }
  const watch = (onChange: () => void): void => files.forEach((file) => file.watch(onChange))
  await waitUntil(isDone, {watch, keepsAlive: ending.isTest})
  return hasGivenUp
}

/** Make each further write to a closed file throw. Node would drop the data silently. */
function refuseWrites({stream, name}: OpenStream, why: string): void {
  function write(): never {
    throw new SayerError(`Cannot write ${name}: ${why}`)
  }
  const end = (data?: unknown): unknown => (data && typeof data !== 'function' ? write() : stream)
  Object.assign(stream, {write, end})
}

const isEnded = ({stream}: OpenStream): boolean => (stream as Writable).writableEnded

const isFlowing = (file: OpenStream): boolean => file.flow() !== 'none'
const namesOf = (files: readonly OpenStream[]): string => files.map(({name}) => name).join(', ')
const QUIET = `no data has come through for ${PATIENCE / 1000} seconds`

/** The files of one command line, each with whoever opened it. */
export class OpenFiles {
  readonly #files = new Set<OpenStream>()
  readonly #byOpener = new Map<unknown, OpenStream[]>()
  /** The files that were unfinished when there was something to wait for. */
  readonly #awaited = new Set<OpenStream>()
  #stalled?: Promise<boolean>
  #drained?: Promise<void>

  add(file: OpenStream, opener: unknown): void {
    this.#files.add(file)
    if (!this.#byOpener.has(opener)) this.#byOpener.set(opener, [])
    this.#byOpener.get(opener)!.push(file)
    this.#stalled = this.#drained = undefined
  }

  /** Wait for the data that is on its way, until it pauses. Returns whether more of it must come. */
  isStalled(ending: Ending): Promise<boolean> {
    return (this.#stalled ??= this.#drainUntilPause(ending))
  }

  /** Close a file. After a success, data that is on its way through any of the files arrives first. */
  async close(file: OpenStream, ending: Ending): Promise<void> {
    if (!this.#files.has(file)) return
    if (!ending.hasFailed) await (this.#drained ??= this.#drainToEnd(ending))
    if (await this.#close(file, ending, this.#awaited.has(file)))
      refuseWrites(file, 'it was closed when the command ended. Await the work that writes to it.')
  }

  /** Save what one command of a chain has written, for the next to read. Its other streams may have been handed on. */
  async saveWritten(opener: unknown, command: string, ending: Ending): Promise<void> {
    const own = this.#byOpener.get(opener) ?? []
    const drafts = own.filter(({isDraft}) => isDraft)
    const unfinished = drafts.filter((file) => !isEnded(file))
    // The next command may be the one that feeds a pipe, so this wait has an end.
    if (drafts.length > 0 && (await drain(own, ending, true))) {
      const names = namesOf(drafts.filter((file) => file.flow() === 'expected'))
      if (names) warning(`The command after ${command} starts before ${names} is saved: ${QUIET}.`)
    }
    for (const file of drafts) {
      const isWritten = file.chunks() > 0 || isEnded(file)
      if (!isWritten || file.flow() !== 'none') continue
      await this.#close(file, ending, unfinished.includes(file))
      refuseWrites(file, `it was closed after ${command} had written to it. To share it, open it in the group.`)
    }
  }

  /** The files whose data could be lost. Stdin is never closed, so it counts only beside a writer. */
  get #atStake(): OpenStream[] {
    const all = [...this.#files]
    return all.some(({mode}) => mode !== 'r') ? all : all.filter(({name}) => name !== '-')
  }

  async #drain(ending: Ending, mayGiveUp: boolean): Promise<boolean> {
    const all = this.#atStake
    if (!all.some(isFlowing)) return false
    for (const file of all) if (!isEnded(file)) this.#awaited.add(file)
    return drain(all, ending, mayGiveUp)
  }

  async #drainUntilPause(ending: Ending): Promise<boolean> {
    const hasGivenUp = await this.#drain(ending, true)
    const isStalled = this.#atStake.some((file) => file.flow() === 'expected')
    if (hasGivenUp) this.#warn(isStalled ? 'Still waiting' : 'Stopped waiting')
    if (!isStalled) this.#drained = Promise.resolve()
    return isStalled
  }

  async #drainToEnd(ending: Ending): Promise<void> {
    if (await this.#drain(ending, false)) this.#warn('Stopped waiting')
  }

  #warn(what: string): void {
    warning(`${what} for ${namesOf(this.#atStake.filter(isFlowing))}: ${QUIET}.`)
  }

  /** A file that `wasAwaited` has been ended by a pipe, if at all. Returns whether it was a writer, and has been saved. */
  async #close(file: OpenStream, ending: Ending, wasAwaited: boolean): Promise<boolean> {
    const failing = ending.exitCode() !== 0
    const isDropped = failing && (wasAwaited || !isEnded(file))
    if (isDropped && ending.wasFailingBefore && !ending.hasFailed && file.isDraft && file.chunks() > 0)
      warning(`${file.name} was not saved, as process.exitCode had been set before its command ran.`)
    let {error} = ending
    if (wasAwaited) error ??= ending.interruption() ?? (isDropped ? new Error('The command failed.') : undefined)
    // Windows cannot replace a file while it is open for reading.
    const isInTheWay = (other: OpenStream): boolean =>
      other.mode === 'r' && other.path === file.path && other.chunks() > 0
    const readers = process.platform === 'win32' ? [...this.#files].filter(isInTheWay) : []
    for (const one of [...readers, file]) {
      if (this.#files.delete(one)) await one.close(error, failing)
    }
    return file.mode !== 'r' && error === undefined && !isDropped
  }
}

/** A command line, which closes its files when it ends. */
export interface FileOwner {
  files?: OpenFiles
  /** Whether the run has more to clean up than files. */
  readonly hasOtherCleanup: boolean
  addCloser(kind: 'file' | 'draft', close: (ending: Ending) => unknown, isLast?: boolean): void
}

/** Have `owner` close a file. In a chain, it may be saved sooner, with the command that is its `opener`. */
export function closeWith(owner: FileOwner, file: OpenStream, opener: unknown): void {
  const files = (owner.files ??= new OpenFiles())
  files.add(file, opener)
  const kind = file.isDraft ? 'draft' : 'file'
  const close = (ending: Ending): Promise<void> => files.close(file, ending)
  owner.addCloser(kind, async (ending) => {
    // What feeds a pipe may be stopped only by a later step, as a server is.
    const mustWait = !ending.hasFailed && owner.hasOtherCleanup && (await files.isStalled(ending))
    return mustWait ? owner.addCloser(kind, close, true) : close(ending)
  })
}
