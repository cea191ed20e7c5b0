import type {Run} from '../commands/run.js'
import {Abort, codeOf, Exit, exitCodeOf, SayerError, toError} from '../terminal/errors.js'
import {watchOutput} from '../terminal/standard-streams.js'
import {Interruption} from './interruption.js'
import {report} from './report.js'

const EXIT_CODES = {SIGINT: 130, SIGTERM: 143} as const
// How long a command that watches `ctx.signal` has to wind down by itself, before the clean-up goes ahead without it.
const GRACE = 1000

let latest: ProcessGuard | undefined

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
      process.on('SIGINT', this.#onSignal).on('SIGTERM', this.#onSignal)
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
      else if (!latest!.#released) latest!.interrupt(new Exit(0))
    })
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
    this.interrupt(reason, this.run.isListening ? GRACE : 0)
  }

  readonly #onIdle = (): void => {
    const error = new SayerError(
      `The ${this.#abandonStep ? 'clean-up' : 'command'} waits for something that can never happen.`,
    )
    if (this.#abandonStep) setImmediate(this.#abandonStep, error)
    else this.interrupt(error)
  }

  /** The write that failed has thrown too, so a run that has ended on that has told of it. */
  #onOutputError(error: Error): void {
    if (!this.#released || !process.exitCode) this.#onStrayError(error)
  }

  #onStrayError(thrown: unknown): void {
    const error = toError(thrown)
    if (!this.#released) return this.interrupt(error)
    report(error, this.run)
    process.exit(exitCodeOf(error))
  }
}
