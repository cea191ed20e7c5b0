import type {AnyCommand} from '../commands/group.js'
import {Interrupted} from '../terminal/errors.js'
import {flushOutput} from '../terminal/standard-streams.js'
import {executeInProcess} from './app.js'
import {appOf} from './sayer.js'

/** End by a signal, as a program without a handler would, so that a shell stops the script that ran us. */
function dieBy(signal: NodeJS.Signals): void {
  // Windows has no such ending.
  if (process.platform === 'win32') return
  process.emit('exit', Number(process.exitCode))
  process.removeAllListeners('exit').removeAllListeners(signal)
  process.kill(process.pid, signal)
}

/** Left to itself, Node would first take its heap apart, which is 4 to 8% of a warm run. */
function exitWhenIdle(): void {
  // First in line, where a listener that was added with `once` is still to be seen. It may have more to do.
  process.prependListener('beforeExit', () => process.listenerCount('beforeExit') === 1 && process.exit())
}

/**
 * Run the process's own command line, and end the process as the `sayer` binary does: at once after a failure or
 * `ctx.exit()`, and by the signal after one. A command that succeeds may leave a server running.
 */
export async function main(root: AnyCommand): Promise<void> {
  const outcome = await executeInProcess(appOf(root), process.argv.slice(2))
  if (!outcome) return
  if (outcome.exitCode === undefined && outcome.guard.run.hasRunCommand) return exitWhenIdle()
  await flushOutput()
  if (outcome.error instanceof Interrupted) dieBy(outcome.error.signal)
  process.exit()
}
