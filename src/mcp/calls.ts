// A call that asks for a confirmation spans several requests: the client repeats it with the answer. Its child process
// waits meanwhile, so that nothing runs twice.

import {randomUUID} from 'node:crypto'

import type {Answer, Listeners} from './child.js'
import type {Progress} from './protocol.js'

// In milliseconds: how long a question waits for its answer.
const EXPIRY = 600_000

/** How far a call has come when a request for it is answered. */
export type Turn = {readonly answer: Answer} | {readonly question: string}

/** One call of a tool, from its start to the end of its child process. */
export class RunningCall {
  readonly #stop = new AbortController()
  readonly #answer: Promise<Answer>
  #onProgress?: (progress: Progress) => void
  #onQuestion?: (question: string) => void
  #open?: {readonly question: string; readonly reply: (isAgreed: boolean) => void}

  constructor(
    /** The tool and its arguments, which a request that goes on with it must repeat. */
    readonly identity: unknown,
    start: (signal: AbortSignal, listeners: Listeners) => Promise<Answer>,
  ) {
    const onQuestion = (question: string): Promise<boolean> =>
      new Promise((reply) => {
        this.#open = {question, reply}
        this.#onQuestion?.(question)
      })
    this.#answer = start(this.#stop.signal, {onProgress: (progress) => this.#onProgress?.(progress), onQuestion})
  }

  /** Wait for its end or its next question, on behalf of a request that `signal` cancels. */
  next(signal: AbortSignal, onProgress: (progress: Progress) => void): Promise<Turn> {
    // An older client keeps its request open while it asks, so this outlasts the turn.
    if (signal.aborted) this.cancel()
    else signal.addEventListener('abort', () => this.cancel())
    this.#onProgress = onProgress
    return new Promise((resolve, reject) => {
      this.#onQuestion = (question) => resolve({question})
      if (this.#open) resolve({question: this.#open.question})
      this.#answer.then((answer) => resolve({answer}), reject)
    })
  }

  /** Answer its open question. */
  reply(isAgreed: boolean): void {
    this.#open?.reply(isAgreed)
    this.#open = undefined
  }

  cancel(): void {
    this.#stop.abort()
  }
}

/** The calls that wait for an answer, each under a random state that serves once. */
export class WaitingCalls {
  readonly #calls = new Map<string, {readonly call: RunningCall; readonly expiry: NodeJS.Timeout}>()

  /** Keep a call until it is taken, or else cancel it. Returns its state. */
  keep(call: RunningCall): string {
    const state = randomUUID()
    this.#calls.set(state, {call, expiry: setTimeout(() => this.take(state)?.cancel(), EXPIRY).unref()})
    return state
  }

  take(state: string): RunningCall | undefined {
    const {call, expiry} = this.#calls.get(state) ?? {}
    clearTimeout(expiry)
    this.#calls.delete(state)
    return call
  }
}
