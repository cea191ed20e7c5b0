import {setTimeout as sleep} from 'node:timers/promises'
import {isatty} from 'node:tty'

import type {Invocation} from '../commands/invocation.js'
import {Interrupted, SIGNAL_CODES} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {nextTurn} from '../system/turns.js'
import {warning} from '../terminal/messages.js'
import type {Family} from './descendants.js'

// In milliseconds. Ctrl-C goes to us and to a child process at once, but a busy machine may hand us ours much later.
const LATEST_SIGNAL = 1000
const POLL = 10

/** How a child process is looked after. */
export interface Supervision {
  /** What messages call it. */
  readonly name: string
  /** Aborted when its caller wants it stopped. */
  readonly stopSignal: AbortSignal
  readonly invocation?: Invocation
  /** It reads from the terminal, so Ctrl-C is its own to deal with. */
  readonly hasTerminal: boolean
  readonly gracePeriod: number
  readonly background: boolean
}

const ctrlCListeners = new Set<() => void>()
const onCtrlC = (): void => ctrlCListeners.forEach((listener) => listener())

/** Take Ctrl-C from the run, with one listener for any number of child processes. Returns what gives it back. */
function takeCtrlC(listener: () => void): () => void {
  if (ctrlCListeners.size === 0) process.on('SIGINT', onCtrlC)
  ctrlCListeners.add(listener)
  return () => {
    if (ctrlCListeners.delete(listener) && ctrlCListeners.size === 0) process.off('SIGINT', onCtrlC)
  }
}

/** The signal that asks a child process to end for `reason`. There is none if the terminal has sent it Ctrl-C itself. */
function signalFor(reason: unknown): NodeJS.Signals | undefined {
  if (!(reason instanceof Interrupted)) return 'SIGTERM'
  return reason.signal === 'SIGINT' && [0, 1, 2].some((fd) => isatty(fd)) ? undefined : reason.signal
}

/**
 * Wait for `outcome`, and leave none of `family` behind if the run or the process ends first. A child process that has
 * the terminal gets Ctrl-C from there. As in a shell, that ends the run only if it ends the child process.
 */
export async function supervise(
  family: Family,
  outcome: Promise<unknown>,
  {name, stopSignal, invocation, hasTerminal, gracePeriod, background}: Supervision,
): Promise<void> {
  const run = invocation?.run
  let stopping: Promise<void> | undefined
  let isOver = false
  let sawCtrlC = false
  let isLeftOver = false
  const giveBackCtrlC = hasTerminal ? takeCtrlC(() => (sawCtrlC = true)) : undefined

  async function stopFamily(): Promise<void> {
    if (run?.isAborted) giveBackCtrlC?.()
    if (!(await family.stop(signalFor(run?.abortReason), gracePeriod))) return
    const advice = "Give it longer with the 'gracePeriod' of exec()."
    warning(`${name} or a process that it started was killed, as it had not ended after ${gracePeriod} ms. ${advice}`)
  }
  const stop = (): Promise<void> => (stopping ??= stopFamily())
  const onAbort = (): void => void stop()

  run?.signal.addEventListener('abort', onAbort)
  stopSignal.addEventListener('abort', onAbort)
  invocation?.addCloser('child process', ({hasFailed}) => {
    if (isOver) return undefined
    isLeftOver = true
    if (!stopping && !hasFailed && !background)
      warning(`${name} was still running, and is stopped. Await its exec(), or pass 'background: true'.`)
    return stop()
  })
  const stopWatchingExit = libraries.signalExit().onExit(() => family.kill())

  /** After the end of the child process: wait for our own Ctrl-C, if it seems to have ended by one. */
  async function heedCtrlC(exitCode: number | null, signal: NodeJS.Signals | null): Promise<void> {
    const isEndedByIt = signal === 'SIGINT' || exitCode === SIGNAL_CODES.SIGINT
    await nextTurn().then(nextTurn)
    for (let waited = 0; isEndedByIt && !sawCtrlC && !stopping && waited < LATEST_SIGNAL; waited += POLL)
      await sleep(POLL)
    if (!sawCtrlC) return
    if (isEndedByIt) run?.abort(new Interrupted())
    // What it has left behind may hold its output open.
    await stop()
  }
  const exited = new Promise((resolve) => family.child.on('exit', (...ending) => resolve(heedCtrlC(...ending))))

  try {
    await outcome
    await exited
    if (!stopping) return
    await stopping
    run?.throwIfAborted()
    // If the run has simply ended, nobody waits for the child process, and its failure would only be an unhandled one.
    if (isLeftOver) await new Promise<never>(() => {})
  } finally {
    isOver = true
    giveBackCtrlC?.()
    stopWatchingExit()
    run?.signal.removeEventListener('abort', onAbort)
    stopSignal.removeEventListener('abort', onAbort)
  }
}
