import {basename, extname} from 'node:path'

import {SayerGroup, type AnyCommand} from '../commands/group.js'
import {Run} from '../commands/run.js'
import {Host} from '../host/host.js'
import {Interrupted} from '../system/errors.js'
import {CALL, COMPLETE, STARTING} from '../system/hidden-words.js'
import {warning} from '../terminal/messages.js'
import {builtInSource, chosenBuiltIns, type OwnBuiltIns} from './built-ins.js'
import {call, dispatch, runCommand} from './dispatch.js'
import {endProcess} from './end-process.js'
import {execute, type Outcome} from './execute.js'
import {readHostOptions} from './host-options.js'
import type {Interruption} from './interruption.js'
import {ProcessGuard} from './process-guard.js'

/** What a run needs to know of its app. */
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
  const host = new Host({name, version, root, builtIns, runCommand, call}, run)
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

/**
 * Run a command line as the process's own. If it `ownsProcess`, it ends the process as the `sayer` binary does. Otherwise
 * it only sets `process.exitCode`, unless the process could not go on.
 */
export async function executeInProcess(app: App, argv: readonly string[], ownsProcess: boolean): Promise<void> {
  // A helper process may want only to look at the app's files.
  if ((process as NodeJS.EventEmitter).emit(STARTING, app)) return
  const guard = new ProcessGuard(new Run())
  const {run} = guard
  process.exitCode = undefined
  const {exitCode, error} = await executeLine(app, argv, guard)
  guard.release()
  process.exitCode = exitCode ?? run.readExitCode()

  // An interrupted command may still be at work, and one that was loaded for a TAB may hold timers.
  const isUrgent = guard.reason !== undefined || (argv[0] === COMPLETE && process.argv[2] === COMPLETE)
  if (!ownsProcess && argv[0] !== CALL) {
    run.programOutput?.release()
    if (!isUrgent) return
  }
  // Only a command that has succeeded may leave a server running.
  const mayLiveOn = exitCode === undefined && run.hasRunCommand
  const signal = ownsProcess && error instanceof Interrupted ? error.signal : undefined
  run.isExiting = !mayLiveOn
  await endProcess({exitCode: mayLiveOn ? undefined : run.readExitCode(), isUrgent: isUrgent || !!signal, signal})
}
