import type {Ending, FileOwner, OpenFiles} from '../files/open-files.js'
import {currentTurn} from '../system/turns.js'
import type {Context} from './context.js'
import type {Run} from './run.js'

/** One step of the clean-up. */
export interface Closer {
  readonly owner: Invocation
  /** What it closes. That decides whether it outlasts a `ctx.call`: see `app/end-invocation.ts`. */
  readonly kind: 'callback' | 'state' | 'child process' | 'file' | 'draft'
  readonly close: (ending: Ending) => unknown
}

/** An `exec` or a `ctx.call` that has not finished. */
export interface Task {
  /** The command whose `run` has started it, if it was not a group's or a hook's work. */
  readonly command?: Context
  /** The turn of the event loop in which it was started. */
  readonly turn: Promise<void>
  /** Called if that command returns in that same turn, and so cannot have awaited it. */
  readonly onForgotten: () => unknown
  /** Called if it is still running when its invocation ends. */
  readonly onLeft?: (ending: Ending) => void
}

/** One command line being carried out: a typed one, a `ctx.call`, an MCP call or that of a test. It owns what it opens. */
export class Invocation implements FileOwner {
  /** The instances of the `State` classes whose scope it is, or the promises of their set-up. */
  readonly states = new Map<object, unknown>()
  readonly tasks = new Set<Task>()
  /** What its commands have returned or yielded so far. It is the result if one of them calls `ctx.exit()`. */
  resultSoFar: unknown
  /** `process.exitCode` was set before its latest command ran. */
  wasFailingBefore = false
  /** How it has ended, from the start of its clean-up on. */
  ending?: Ending
  files?: OpenFiles

  constructor(
    readonly run: Run,
    /** The invocation whose command has called this one. */
    readonly caller?: Invocation,
  ) {}

  /** Whether it is `other`, or has been called on behalf of that. */
  isWithin(other: Invocation): boolean {
    return this === other || this.caller?.isWithin(other) === true
  }

  get hasOtherCleanup(): boolean {
    return this.run.closers.some(({kind}) => kind !== 'file' && kind !== 'draft')
  }

  /** Add a step to the clean-up. It runs before those that are there already, unless it `isLast`. */
  addCloser(kind: Closer['kind'], close: Closer['close'], isLast = false): void {
    this.run.onCleanupNeeded?.()
    this.run.closers[isLast ? 'unshift' : 'push']({owner: this, kind, close})
  }

  /** Keep a task among the unfinished ones until `work` has settled. */
  async track<T>(task: Omit<Task, 'turn'>, work: () => Promise<T>): Promise<T> {
    const started = {...task, turn: currentTurn()}
    this.tasks.add(started)
    try {
      return await work()
    } finally {
      this.tasks.delete(started)
    }
  }
}
