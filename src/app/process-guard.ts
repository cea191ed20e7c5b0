import type {Run} from '../commands/run.js'
import {
  ClosedPipe,
  codeOf,
  exitCodeOf,
  Interrupted,
  SayerError,
  SIGNAL_CODES,
  toError,
  toExitCode,
} from '../system/errors.js'
import {watchOutput} from '../system/standard-streams.js'
import {isWaiting} from '../system/waiting.js'
import {endProcess} from './end-process.js'
import {Interruption} from './interruption.js'
import {report} from './report.js'

const SIGNALS = Object.keys(SIGNAL_CODES) as (keyof typeof SIGNAL_CODES)[]
// How long a command that watches `ctx.signal` has to wind down by itself, before the clean-up goes ahead without it.
const GRACE = 1000

let latest: ProcessGuard | undefined

/** How many of a signal's listeners are those of `signal-exit`, which many packages use. They never handle it. */
function countOnlookers(): number {
  const current = (globalThis as Record<symbol, {count?: number}>)[Symbol.for('signal-exit emitter')]
  const older = (process as {__signal_exit_emitter__?: {count?: number}}).__signal_exit_emitter__
  return (current?.count ?? 0) + (older?.count ?? 0)
}

/** Turns what happens to the process into the end of a run: signals, a closed pipe, and errors that nobody caught. */
export class ProcessGuard extends Interruption {
  #released = false
  #handlesSignals = false
  #abandonStep?: (reason: Error) => void

  constructor(run: Run) {
    super(run)
    if (!latest) ProcessGuard.#watchProcess()
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- errors that come after a run are still its own
    latest = this
    process.on('beforeExit', this.#onIdle)
    // A handler cannot run while code is busy, so Ctrl-C is left to the system until there is something to clean up.
    run.onCleanupNeeded = () => {
      run.onCleanupNeeded = undefined
      this.#handlesSignals = true
      // First in line, where a listener that was added with `once` is still to be seen.
      for (const signal of SIGNALS) process.prependListener(signal, this.#onSignal)
    }
  }

  /** A signal that came during busy code waits for the event loop's next poll, which lies between two immediates. */
  override async settle(): Promise<void> {
    if (this.#handlesSignals) await super.settle().then(() => super.settle())
  }

  override waitFor(step: unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#abandonStep = reject
      Promise.resolve(step).then(() => resolve(), reject)
    })
  }

  /** The run is over. */
  release(): void {
    this.#released = true
    process.off('beforeExit', this.#onIdle)
    this.#leaveSignals()
  }

  static #watchProcess(): void {
    watchOutput((error) => {
      if (codeOf(error) !== 'EPIPE') latest!.#onOutputError(error)
      else if (!latest!.#released) latest!.interrupt(new ClosedPipe())
    })
    process.on('exit', (code) => {
      if (toExitCode(code) !== code) process.exitCode = toExitCode(code)
    })
    for (const event of ['uncaughtException', 'unhandledRejection']) {
      // An app with a handler of its own has said what is to happen.
      process.on(event, (error: unknown) => process.listenerCount(event) === 1 && latest!.#onStrayError(error))
    }
  }

  #leaveSignals(): void {
    this.run.onCleanupNeeded = undefined
    for (const signal of SIGNALS) process.off(signal, this.#onSignal)
  }

  readonly #onSignal = (signal: NodeJS.Signals): void => {
    // An app with a listener of its own has said what is to happen.
    if (process.listenerCount(signal) > 1 + countOnlookers()) return
    // With no handler left, a second signal ends the process at once. Onlookers would end it now if they were alone.
    process.nextTick(() => this.#leaveSignals())
    // The first went to a child process that had the terminal.
    if (this.run.abortReason instanceof Interrupted) process.nextTick(() => process.kill(process.pid, signal))
    this.interrupt(new Interrupted(signal as (typeof SIGNALS)[number]), this.run.isListening ? GRACE : 0)
  }

  readonly #onIdle = (): void => {
    if (isWaiting()) return
    const error = new SayerError(
      `The ${this.#abandonStep ? 'clean-up' : 'command'} waits for something that can never happen.`,
    )
    if (this.#abandonStep) setImmediate(this.#abandonStep, error)
    else this.interrupt(error)
  }

  /** The write that failed has thrown too, so a run that has ended on that has reported it. */
  #onOutputError(error: Error): void {
    if (!this.#released || !process.exitCode) this.#onStrayError(error)
  }

  #onStrayError(thrown: unknown): void {
    const error = toError(thrown)
    if (!this.#released) return this.interrupt(error)
    report(error, this.run)
    this.run.isExiting = true
    void endProcess({exitCode: exitCodeOf(error)})
  }
}
