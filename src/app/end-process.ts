import {flushOutput} from '../system/standard-streams.js'
import {finishFileOperations} from '../system/waiting.js'
import {warning} from '../terminal/messages.js'

/** How the process is to end. */
export interface ProcessEnding {
  /** Without one, the process lives for as long as its timers and sockets do, and `process.exitCode` stands. */
  readonly exitCode: number | undefined
  /** The command may still be at work, and must not get any further. */
  readonly isUrgent?: boolean
  /** The signal to die by. */
  readonly signal?: NodeJS.Signals
}

/** The first failure counts, as another may come while files are waited for. */
let finalCode = 0

/** End by a signal, as a process without a handler would, so that a shell stops the script that ran us. */
function dieBy(signal: NodeJS.Signals): void {
  // Windows cannot end a process that way.
  if (process.platform === 'win32') return
  process.emit('exit', finalCode)
  process.removeAllListeners('exit').removeAllListeners(signal)
  process.kill(process.pid, signal)
}

/** Left to itself, Node would first take its heap apart, which is 4 to 8% of a warm run. */
function exitWhenIdle(): void {
  // First in line, where a listener that was added with `once` is still to be seen. It may have more to do.
  process.prependListener('beforeExit', () => process.listenerCount('beforeExit') === 1 && process.exit())
}

/** End the process, once its file operations have finished and its output is written. */
export async function endProcess({exitCode, isUrgent, signal}: ProcessEnding): Promise<void> {
  if (exitCode === undefined) return exitWhenIdle()
  process.exitCode = finalCode ||= exitCode
  // Code that still runs meanwhile must not turn a failure into a success.
  process.prependListener('exit', () => (process.exitCode ||= finalCode))
  // Node does not call these on `process.exit()` either.
  process.removeAllListeners('beforeExit')
  if (!isUrgent && !(await finishFileOperations(true)))
    warning('Stopped waiting for file operations that the command had not awaited. A file may be incomplete.')
  await flushOutput()
  if (signal) dieBy(signal)
  process.exit(finalCode)
}
