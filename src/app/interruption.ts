import type {Run} from '../commands/run.js'
import {nextTurn} from '../system/turns.js'

/** The way to end a run from outside its own flow of control. */
export class Interruption {
  /** What ended the run, if anything has. */
  reason?: Error
  /** Rejects when the run's work is to be given up. */
  readonly given: Promise<never>
  #giveUp!: (reason: unknown) => void

  constructor(readonly run: Run) {
    this.given = new Promise((_, reject) => (this.#giveUp = reject))
    this.given.catch(() => {})
  }

  /** Abort the run, and give its work up after `grace` milliseconds. Only the first reason counts. */
  interrupt(reason: Error, grace = 0): void {
    if (this.reason) return
    this.reason = reason
    this.run.abort(reason)
    setTimeout(this.#giveUp, grace, reason)
  }

  /** Let an interruption that is already on its way arrive. */
  async settle(): Promise<void> {
    await nextTurn()
  }

  /** Wait for one step of the clean-up. */
  async waitFor(step: unknown): Promise<void> {
    await step
  }
}
