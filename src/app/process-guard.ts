import type {Run} from '../commands/run.js'
import {Abort, codeOf, Exit, SayerError, toError} from '../terminal/errors.js'
import {watchStdout} from '../terminal/standard-streams.js'
import {report} from './report.js'

const EXIT_CODES = {SIGINT: 130, SIGTERM: 143} as const
// How long a command that watches `ctx.signal` has to wind down by itself, before the clean-up goes ahead without it.
const GRACE = 1000

let latest: ProcessGuard | undefined

/** Turns what happens to the process into the end of a run: signals, a closed pipe, and errors that nobody caught. */
export class ProcessGuard {
  /** What ended the run from outside, if anything has. */
  reason?: Error
  /** Rejects when the run is to be given up. */
  readonly interruption: Promise<never>
  #reject!: (reason: unknown) => void
  #released = false

  constructor(readonly run: Run) {
    this.interruption = new Promise((_, reject) => (this.#reject = reject))
    this.interruption.catch(() => {})
    if (!latest) ProcessGuard.#watchProcess()
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- errors that come after a run are still its own
    latest = this
    process.on('beforeExit', this.#onIdle)
    // A handler cannot run while code is busy, so Ctrl-C is left to the system until there is something to clean up.
    run.onCleanupNeeded = () => {
      run.onCleanupNeeded = undefined
      process.on('SIGINT', this.#onSignal).on('SIGTERM', this.#onSignal)
    }
  }

  /** The run is over. */
  release(): void {
    this.#released = true
    process.off('beforeExit', this.#onIdle)
    this.#leaveSignals()
  }

  static #watchProcess(): void {
    watchStdout((error) =>
      codeOf(error) === 'EPIPE' ? latest!.#interrupt(new Exit(0), 0) : latest!.#onStrayError(error),
    )
    for (const event of ['uncaughtException', 'unhandledRejection']) {
      // A program with a handler of its own has said what is to happen.
      process.on(event, (error: unknown) => process.listenerCount(event) === 1 && latest!.#onStrayError(error))
    }
  }

  #leaveSignals(): void {
    this.run.onCleanupNeeded = undefined
    process.off('SIGINT', this.#onSignal).off('SIGTERM', this.#onSignal)
  }

  readonly #onSignal = (signal: keyof typeof EXIT_CODES): void => {
    // With no handler left, a second signal ends the process at once, however busy it is.
    this.#leaveSignals()
    const reason = new Abort(signal === 'SIGINT' ? undefined : 'Terminated.', {exitCode: EXIT_CODES[signal]})
    this.#interrupt(reason, this.run.isListening ? GRACE : 0)
  }

  readonly #onIdle = (): void => {
    this.#interrupt(new SayerError('The command waits for something that can never happen.'), 0)
  }

  #onStrayError(thrown: unknown): void {
    const error = toError(thrown)
    if (!this.#released) return this.#interrupt(error, 0)
    report(error, this.run)
    process.exit(error instanceof SayerError ? error.exitCode : 1)
  }

  #interrupt(reason: Error, grace: number): void {
    if (this.reason || this.#released) return
    this.reason = reason
    this.run.abort(reason)
    setTimeout(this.#reject, grace, reason)
  }
}
