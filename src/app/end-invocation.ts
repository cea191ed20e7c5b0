import type {Closer, Invocation} from '../commands/invocation.js'
import type {Ending} from '../files/open-files.js'
import {ClosedPipe, exitCodeOf, isExit, isSuccess, keepsExitCode, SayerError, toError} from '../system/errors.js'
import {quote} from '../system/printable.js'

/** How an invocation is to be ended. */
export interface EndOptions {
  /** What was thrown came from outside its own flow of control, as a signal does. */
  readonly isInterrupted?: boolean
  /** If it has succeeded, its files stay open for its caller. */
  readonly keepsFiles?: boolean
  /** Waits for one step of the clean-up. */
  readonly waitFor?: (step: unknown) => Promise<unknown>
}

/** The state of an invocation that has thrown `thrown`, or nothing. */
export function endingOf({run, wasFailingBefore}: Invocation, thrown?: Error, isInterrupted = false): Ending {
  const isDeliberate = isExit(thrown) && !(thrown instanceof ClosedPipe) && !isInterrupted
  const error = isDeliberate ? undefined : thrown
  return {
    error,
    hasFailed: error !== undefined || (thrown !== undefined && !isSuccess(thrown)),
    exitCode: () => (thrown === undefined || keepsExitCode(thrown) ? run.readExitCode() : exitCodeOf(thrown)),
    wasFailingBefore,
    interruption: () => run.abortReason,
    isTest: run.isIsolated,
  }
}

/** The error for a generator whose work has been lost, if there is one. */
function unstartedIn({run, caller}: Invocation): Error | undefined {
  const [command] = caller ? [] : run.unstarted.values()
  if (command === undefined) return undefined
  return new SayerError(`${quote(command)} is a generator that nobody started, so it did not run. Iterate its result.`)
}

/** Whether a step of the clean-up belongs to the end of `invocation`. The others wait for the end of the run. */
function isDue({owner, kind}: Closer, invocation: Invocation, keepsFiles = false): boolean {
  const {run, caller, ending} = invocation
  if (!owner.isWithin(invocation)) return false
  if (kind === 'callback') return run.top.ending !== undefined
  // A caller may go on to use a server that its call has started.
  if (kind === 'child process') return !caller || ending!.hasFailed
  // A call that was not awaited goes on, and closes its own files and states.
  if (!owner.ending) return ending!.hasFailed || (kind === 'state' && !caller)
  return kind === 'state' || !keepsFiles || ending!.hasFailed
}

/** The error of the nearest failed invocation that `owner` is part of. */
function errorOf(owner: Invocation | undefined): unknown {
  return owner && (owner.ending?.error ?? errorOf(owner.caller))
}

/**
 * End an invocation that has thrown `thrown`, or nothing, and clean up after it, last registered first. One failure does
 * not stop the rest. Returns the failures.
 */
export async function endInvocation(
  invocation: Invocation,
  thrown: Error | undefined,
  {isInterrupted, keepsFiles, waitFor = async (step) => await step}: EndOptions = {},
): Promise<Error[]> {
  const {closers} = invocation.run
  const lost = endingOf(invocation, thrown, isInterrupted).hasFailed ? undefined : unstartedIn(invocation)
  const ending = (invocation.ending = endingOf(invocation, lost ?? thrown, isInterrupted))
  const failures = lost ? [lost] : []
  for (const task of invocation.tasks) task.onLeft?.(ending)

  async function closeAll(isWanted: (closer: Closer) => boolean): Promise<void> {
    for (;;) {
      const at = closers.findLastIndex((closer) => isWanted(closer) && isDue(closer, invocation, keepsFiles))
      if (at < 0) return
      const {owner, kind, close} = closers.splice(at, 1)[0]!
      const error = (kind === 'callback' ? errorOf(owner) : ending.error) ?? failures[0]
      try {
        await waitFor(close({...ending, error, hasFailed: ending.hasFailed || failures.length > 0}))
      } catch (failure) {
        failures.push(toError(failure))
      }
    }
  }
  // First, so that nothing can finish a file while another step waits.
  if (ending.hasFailed) await closeAll(({kind}) => kind === 'draft')
  await closeAll(() => true)
  return failures
}
