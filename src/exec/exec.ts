import {currentCommand, currentInvocation} from '../commands/run.js'
import {SayerError} from '../system/errors.js'
import {currentFolder} from '../system/folders.js'
import {quote} from '../system/printable.js'

/** How {@link exec} runs a program. */
export interface ExecOptions<Capture extends boolean | 'bytes' = boolean> {
  /** The folder to run it in. By default the working folder. */
  readonly cwd?: string
  /** Environment variables to add. `undefined` takes one out. */
  readonly env?: Readonly<Record<string, string | undefined>>
  /** With `false`, it does not get the values that came from `envFiles`. */
  readonly envFiles?: boolean
  /** What it reads, in place of stdin. */
  readonly input?: string | Uint8Array
  /** Collect its output, instead of letting it through. With `'bytes'`, `stdout` is a `Uint8Array`. */
  readonly capture?: Capture
  /** Put this before each line of its output, and name it in errors. It then gets no stdin. */
  readonly label?: string
  /** Gets each line of its output as it comes, without the line break. If it throws, the child process is stopped. */
  readonly onLine?: (line: string, stream: 'stdout' | 'stderr') => unknown
  /** With `false`, an exit code other than 0 is a result and no failure. So is being stopped by `signal` or `timeout`. */
  readonly check?: boolean
  /** Stops it and its descendants when it is aborted. */
  readonly signal?: AbortSignal
  /** Stops it and its descendants after this many milliseconds. */
  readonly timeout?: number
  /** The milliseconds that it has to end by itself when it is stopped, before SIGKILL. By default 3000. */
  readonly gracePeriod?: number
  /** It is meant to run on beside the command, as a server is. It is stopped when the run ends, with no warning. */
  readonly background?: boolean
}

/** How a program has ended. */
export interface ExecResult<Stdout extends string | Uint8Array = string> {
  /** Its exit code, or 128 and the number of the signal that ended it. */
  readonly exitCode: number
  /** Its output, with `capture`. Else it is empty. */
  readonly stdout: Stdout
  /** Its messages, with `capture`. Else it is empty. */
  readonly stderr: string
}

/** Run a program, and collect its output as bytes: `await exec('git', ['archive', 'HEAD'], {capture: 'bytes'})`. */
export function exec(
  program: string,
  args: readonly string[] | undefined,
  options: ExecOptions<'bytes'> & {readonly capture: 'bytes'},
): Promise<ExecResult<Uint8Array>>
/**
 * Run a program, never through a shell: `await exec('tsc', ['--noEmit'])`. The project's own tools come first on the
 * path. It stops with the run, and if it fails, the command ends with its exit code.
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
