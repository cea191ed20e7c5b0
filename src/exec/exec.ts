import {currentCommand, currentInvocation} from '../commands/run.js'
import {SayerError} from '../system/errors.js'
import {currentFolder} from '../system/folders.js'
import {quote} from '../system/printable.js'

/** Options for {@link exec}. */
export interface ExecOptions<Capture extends boolean | 'bytes' = boolean> {
  /** The child process's working folder. Defaults to the current one. */
  readonly cwd?: string
  /** Environment variables to add. `undefined` unsets one. */
  readonly env?: Readonly<Record<string, string | undefined>>
  /** With `false`, the child process does not get the environment variables loaded from `envFiles`. */
  readonly envFiles?: boolean
  /** Data for the child process's stdin, which it otherwise inherits. */
  readonly input?: string | Uint8Array
  /** Capture the output instead of printing it. With `'bytes'`, `stdout` is a `Uint8Array`. */
  readonly capture?: Capture
  /** A prefix for each line of output, also used as the name in errors. A labelled child process gets no stdin. */
  readonly label?: string
  /** Called with each line of output as it arrives, without the newline. If it throws, the child process is stopped. */
  readonly onLine?: (line: string, stream: 'stdout' | 'stderr') => unknown
  /** With `false`, return a result instead of throwing on a non-zero exit code, or a stop by `signal` or `timeout`. */
  readonly check?: boolean
  /** Aborting this signal stops the child process and its descendants. */
  readonly signal?: AbortSignal
  /** Stop the child process and its descendants after this many milliseconds. */
  readonly timeout?: number
  /** How many milliseconds a child process that is being stopped has to exit before SIGKILL. Defaults to 3000. */
  readonly gracePeriod?: number
  /** Let it run alongside the command, like a server. It is stopped when the run ends, without a warning. */
  readonly background?: boolean
}

/** The result of a finished child process. */
export interface ExecResult<Stdout extends string | Uint8Array = string> {
  /** The exit code, or 128 plus the number of the signal that killed the process. */
  readonly exitCode: number
  /** The captured stdout. Empty without `capture`. */
  readonly stdout: Stdout
  /** The captured stderr. Empty without `capture`. */
  readonly stderr: string
}

/** Run a child process and capture stdout as bytes: `await exec('git', ['archive', 'HEAD'], {capture: 'bytes'})`. */
export function exec(
  program: string,
  args: readonly string[] | undefined,
  options: ExecOptions<'bytes'> & {readonly capture: 'bytes'},
): Promise<ExecResult<Uint8Array>>
/**
 * Run a child process, never through a shell: `await exec('tsc', ['--noEmit'])`. The project's `node_modules/.bin`
 * comes first on `PATH`. The process is stopped when the run ends. If it fails, the command exits with its exit code.
 */
export function exec(program: string, args?: readonly string[], options?: ExecOptions): Promise<ExecResult>
export async function exec(
  program: string,
  args: readonly string[] = [],
  options: ExecOptions<boolean | 'bytes'> = {},
): Promise<ExecResult<string | Uint8Array>> {
  const invocation = currentInvocation()
  const caller = {invocation, folder: currentFolder()}
  const start = async (): Promise<ExecResult<string | Uint8Array>> =>
    (await import('./program.js')).runProgram(program, args, options, caller)
  if (!invocation || options.background) return start()

  function onForgotten(): never {
    const advice = "Await it, or pass 'background: true'. Note that forEach() does not wait for an async function."
    throw new SayerError(`The command returned without waiting for exec() of ${quote(program)}. ${advice}`)
  }
  return invocation.track({command: currentCommand(), onForgotten}, start)
}
