import type {Run} from '../commands/run.js'
import {ClosedPipe, codeOf, exitCodeOf, isExit, isSuccess, keepsExitCode, toError} from '../system/errors.js'
import {nextTurn} from '../system/turns.js'
import {endInvocation} from './end-invocation.js'
import type {Interruption} from './interruption.js'
import {report} from './report.js'

/** How a run ended. */
export interface Outcome {
  /** Undefined if it simply came to its end, and then what it has set `process.exitCode` to stands. */
  readonly exitCode: number | undefined
  readonly returnValue: unknown
  /** What it failed with. A deliberate exit is no error. */
  readonly error: Error | undefined
}

/** Why a run ends: what has `interrupted` it, unless that is only a closed pipe and it was failing anyway. */
function causeOf(thrown: Error | undefined, interrupted: Error | undefined): Error | undefined {
  const isOwnFailure = thrown !== undefined && codeOf(thrown) !== 'EPIPE' && exitCodeOf(thrown) !== 0
  return interrupted instanceof ClosedPipe && isOwnFailure ? thrown : (interrupted ?? thrown)
}

/** Report all that went wrong in a run, and write its result if a program reads it. */
function conclude(run: Run, errors: readonly Error[]): Omit<Outcome, 'returnValue'> {
  const codes = errors.map((error) => (keepsExitCode(error) ? run.readExitCode() : exitCodeOf(error)))
  const exitCode = errors.length === 0 ? undefined : (codes.find(Boolean) ?? 0)
  const error = errors.find((one) => !isExit(one))
  for (const one of errors) report(one, run, one === error && run.programOutput !== undefined)
  try {
    run.programOutput?.end(error ?? errors[0], exitCode)
  } catch (thrown) {
    // After EPIPE, whoever was to read it has gone.
    if (codeOf(thrown) === 'EPIPE') return {exitCode, error}
    for (const one of [error ?? [], thrown].flat()) report(one, run)
    return {exitCode: exitCode || 1, error: error ?? toError(thrown)}
  }
  return {exitCode, error}
}

/** Do the work of a run, clean up, and report what went wrong. It never throws. */
export function execute(outside: Interruption, work: (run: Run) => Promise<unknown>): Promise<Outcome> {
  const {run} = outside
  return run.enter(undefined, async () => {
    let returnValue: unknown
    let thrown: Error | undefined
    try {
      try {
        returnValue = await Promise.race([work(run), outside.given])
      } catch (error) {
        if (!isSuccess(error)) throw error
        thrown = error as Error
        returnValue = run.top.resultSoFar
      }
      run.programOutput?.keep(returnValue)
    } catch (error) {
      thrown = toError(error)
      // If the pipe that broke is stdout, the guard is about to hear of it.
      if (codeOf(thrown) === 'EPIPE') await nextTurn()
    }
    await outside.settle()
    const failures = await endInvocation(run.top, causeOf(thrown, outside.reason), {
      isInterrupted: outside.reason !== undefined,
      waitFor: (step) => outside.waitFor(step),
    })
    await outside.settle()

    const errors = [...new Set([causeOf(thrown, outside.reason), ...failures])]
      .filter((error) => error !== undefined)
      .filter((error) => !outside.reason || codeOf(error) !== 'EPIPE')
    return {...conclude(run, errors), returnValue}
  })
}
