// Waiting for work that we have no promise of, without keeping the process alive for it.

import {countOutputHandles} from './standard-streams.js'
import {nextTurn} from './turns.js'

// In milliseconds.
const POLL = 5
const FILE_PATIENCE = 3000

// These are taken now, before a test can put fake timers in their place.
const {setInterval, clearInterval} = globalThis
const now = Date.now

let waiters = 0

/** Whether {@link waitUntil} is waiting, so that a process with nothing left to do is not stuck. */
export function isWaiting(): boolean {
  return waiters > 0
}

/** How {@link waitUntil} waits. */
export interface Waiting {
  /** Is given a function to call whenever the wait may be over. */
  readonly watch?: (onChange: () => void) => void
  /** The wait itself counts as something that the process has left to do. */
  readonly keepsAlive?: boolean
}

/** Wait until `isDone` holds, or the process has nothing left to do. It is asked often, with the milliseconds waited. */
export async function waitUntil(isDone: (waited: number) => boolean, {watch, keepsAlive}: Waiting): Promise<void> {
  if (isDone(0)) return
  const start = now()
  let stop!: () => void
  const stopped = new Promise<void>((resolve) => (stop = resolve))
  const check = (): unknown => isDone(now() - start) && stop()
  const timer = setInterval(check, POLL)
  if (!keepsAlive) timer.unref()
  watch?.(() => void nextTurn().then(check))
  // The immediate keeps the event loop turning.
  const onIdle = (): void => void nextTurn().then(stop)
  process.on('beforeExit', onIdle)
  waiters++
  await stopped
  waiters--
  process.off('beforeExit', onIdle)
  clearInterval(timer)
}

/** What Node counts as keeping the process alive, by its own names. The two output streams do not. */
export function activeResources(): string[] {
  let outputs = countOutputHandles()
  const all = process.getActiveResourcesInfo?.() ?? []
  return all.filter((name) => !(/^(?:Pipe|TTY)Wrap$/.test(name) && outputs-- > 0))
}

/** Whether the name of a resource is that of a file operation. */
export function isFileOperation(name: string): boolean {
  return name.startsWith('FSReq') || name === 'CloseReq'
}

/**
 * Wait for the file operations in flight, and for those that they lead to. Returns whether they finished in time.
 * Node does not list zlib's work. So where it lists nothing, a process that `isEnding` waits for its event loop to empty.
 */
export async function finishFileOperations(isEnding: boolean): Promise<boolean> {
  await nextTurn()
  function isDone(waited: number): boolean {
    const active = activeResources()
    return waited > FILE_PATIENCE || ((active.length > 0 || !isEnding) && !active.some(isFileOperation))
  }
  // A test runner would take an empty event loop for the end of its tests.
  await waitUntil(isDone, {keepsAlive: !isEnding})
  return !activeResources().some(isFileOperation)
}
