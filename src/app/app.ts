import {basename, extname} from 'node:path'

import {SayerGroup, type AnyCommand} from '../commands/group.js'
import {Run} from '../commands/run.js'
import {Host} from '../host/host.js'
import {CALL, COMPLETE, STARTING} from '../system/hidden-words.js'
import {warning} from '../terminal/messages.js'
import {flushOutput} from '../terminal/standard-streams.js'
import {builtInSource, chosenBuiltIns, type OwnBuiltIns} from './built-ins.js'
import {call, dispatch, dispatchNested} from './dispatch.js'
import {execute, type Outcome} from './execute.js'
import {readHostOptions} from './host-options.js'
import type {Interruption} from './interruption.js'
import {ProcessGuard} from './process-guard.js'

/** What a run needs to know of its program. */
export interface App {
  readonly name: string
  readonly version?: string
  /** The app itself, or a group or command that stands for one. */
  readonly root: AnyCommand
  readonly isHost?: boolean
  readonly builtins?: boolean | readonly string[]
  readonly ownBuiltIns?: OwnBuiltIns
}

/** The name of the script that Node runs. */
export function scriptName(): string {
  const script = process.argv[1] ?? 'app'
  return basename(script, extname(script))
}

async function openHost(app: App, run: Run, argv: readonly string[], completing: boolean): Promise<Host> {
  const {name, version, root, isHost, builtins, ownBuiltIns} = app
  // Any app with commands answers `completion`, as it does `help`. Choosing it only adds it to the list.
  const hasCommands = root instanceof SayerGroup && !root.isSingleCommand
  const builtIns = builtInSource(chosenBuiltIns(builtins, isHost), hasCommands ? ['completion'] : [], ownBuiltIns)
  const host = new Host({name, version, root, builtIns, runLine: dispatchNested, call}, run)
  run.host = host
  if (isHost) await host.readSetup({...readHostOptions(root, name, argv), completing})
  return host
}

/** Run a command line of an app, and say how it ended. */
export function executeLine(app: App, argv: readonly string[], outside: Interruption): Promise<Outcome> {
  return execute(outside, async (run) => {
    if (argv[0] === COMPLETE) {
      const {complete} = await import('./complete.js')
      return complete(argv.slice(1), (words) => openHost(app, run, words, true))
    }
    if (argv[0] === CALL) {
      const {answerCall} = await import('./answer-call.js')
      return answerCall(run, (words) => openHost(app, run, words, false))
    }
    return dispatch(argv, async () => {
      const host = await openHost(app, run, argv, false)
      for (const message of host.setup.warnings) warning(message)
      return host
    })
  })
}

/** Run a command line as the process's own. Gives nothing in a helper process that only looks at the app's files. */
export async function executeInProcess(
  app: App,
  argv: readonly string[],
): Promise<(Outcome & {guard: ProcessGuard}) | undefined> {
  if ((process as NodeJS.EventEmitter).emit(STARTING, app)) return undefined
  const guard = new ProcessGuard(new Run())
  process.exitCode = undefined
  const outcome = await executeLine(app, argv, guard)
  // The server has its answer, and whatever the command has left running would keep it waiting.
  if (argv[0] === CALL) await flushOutput().then(() => process.exit(outcome.exitCode))
  guard.release()
  process.exitCode = outcome.exitCode ?? process.exitCode ?? 0
  return {...outcome, guard}
}
