import type {Run} from '../commands/run.js'
import {ClosedPipe, codeOf, exitCodeOf, isExit, toError} from '../terminal/errors.js'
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

/** Do the work of a run, clean up, and report what went wrong. It never throws. */
export function execute(outside: Interruption, work: (run: Run) => Promise<unknown>): Promise<Outcome> {
  const {run} = outside
  return run.enter(undefined, async () => {
    let returnValue: unknown
    let ending: Error | undefined
    try {
      returnValue = await Promise.race([work(run), outside.given])
      run.programOutput?.keep(returnValue)
    } catch (thrown) {
      ending = toError(thrown)
      // If the pipe that broke is stdout, the guard is about to hear of it.
      if (codeOf(ending) === 'EPIPE') await new Promise(setImmediate)
    }
    await outside.settle()
    const cause = causeOf(ending, outside.reason)
    run.isFailing = Boolean(ending ? exitCodeOf(ending) : process.exitCode)
    const isDeliberate = isExit(cause) && !(cause instanceof ClosedPipe)
    const failures = await run.close(isDeliberate && !outside.reason ? undefined : cause, (step) =>
      outside.waitFor(step),
    )
    await outside.settle()

    const errors = [...new Set([causeOf(ending, outside.reason), ...failures.map(toError)])]
      .filter((error) => error !== undefined)
      .filter((error) => !outside.reason || codeOf(error) !== 'EPIPE')
    // A closed pipe leaves the exit code that the command has set.
    const codes = errors.map((error) =>
      error instanceof ClosedPipe ? Number(process.exitCode ?? 0) : exitCodeOf(error),
    )
    const exitCode = errors.length === 0 ? undefined : (codes.find(Boolean) ?? 0)
    const error = errors.find((one) => !isExit(one))
    for (const one of errors) report(one, run, one === error && run.programOutput !== undefined)
    try {
      run.programOutput?.end(error ?? errors[0], exitCode)
    } catch (thrown) {
      // Whoever was to read it has gone.
      if (codeOf(thrown) !== 'EPIPE') throw thrown
    }
    return {exitCode, returnValue, error}
  })
}
