import {Run} from '../commands/run.js'
import {COMPLETE} from '../completion/word.js'
import {codeOf, toError} from '../terminal/errors.js'
import {warning} from '../terminal/messages.js'
import {complete} from './complete.js'
import {dispatch} from './dispatch.js'
import type {ProcessGuard} from './process-guard.js'
import {exitCodeOf, isExit, report} from './report.js'
import type {Sayer} from './sayer.js'
import {openSession} from './session.js'

/** How a run ended. */
export interface Outcome {
  readonly exitCode: number
  readonly returnValue: unknown
  /** What it failed with. A deliberate exit is no error. */
  readonly error: Error | undefined
}

/** Do the work of a run, clean up, and report what went wrong. It never throws. */
export function execute(run: Run, work: () => Promise<unknown>, guard?: ProcessGuard): Promise<Outcome> {
  return run.enter(undefined, async () => {
    let returnValue: unknown
    let ending: Error | undefined
    try {
      returnValue = await (guard ? Promise.race([work(), guard.interruption]) : work())
    } catch (thrown) {
      ending = toError(thrown)
      // If the pipe that broke is stdout, the guard is about to hear of it.
      if (codeOf(ending) === 'EPIPE') await new Promise(setImmediate)
    }
    const failures = await run.close(guard?.reason ?? (isExit(ending) ? undefined : ending))
    const errors = [...new Set([guard?.reason ?? ending, ...failures.map(toError)])]
      .filter((error) => error !== undefined)
      .filter((error) => !guard?.reason || codeOf(error) !== 'EPIPE')
    for (const error of errors) report(error, run)
    return {
      exitCode: errors.map(exitCodeOf).find(Boolean) ?? 0,
      returnValue,
      error: errors.find((error) => !isExit(error)),
    }
  })
}

/** Run one command line of an app. */
export function executeLine(
  app: Sayer,
  argv: readonly string[],
  run = new Run(),
  guard?: ProcessGuard,
): Promise<Outcome> {
  async function work(): Promise<unknown> {
    if (argv[0] === COMPLETE) return complete(app, run, argv.slice(1))
    const session = await openSession(app, run, argv)
    for (const message of session.host?.warnings ?? []) warning(message)
    return dispatch(session, argv)
  }
  return execute(run, work, guard)
}
