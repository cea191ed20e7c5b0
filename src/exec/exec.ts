import {resolve} from 'node:path'

import {currentCommand, currentContext, currentInvocation} from '../commands/run.js'
import {SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {warnOfUnknownOptions} from '../terminal/unknown-options.js'

/** How {@link exec} runs a program. */
export interface ExecOptions {
  /** The folder to run it in. By default the working folder. */
  readonly cwd?: string
  /** Variables to add to its environment. `undefined` takes one out. */
  readonly env?: Readonly<Record<string, string | undefined>>
  /** What it reads, in place of stdin. */
  readonly input?: string | Uint8Array
  /** Collect its output, instead of letting it through. */
  readonly capture?: boolean
  /** With `false`, an exit code other than 0 is a result and no failure. */
  readonly check?: boolean
  /** The milliseconds that it has to end by itself when it is stopped, before SIGKILL. By default 3000. */
  readonly gracePeriod?: number
  /** It is meant to run on beside the command, as a server is. It is stopped when the run ends, with no warning. */
  readonly background?: boolean
}

const OPTIONS: (keyof ExecOptions)[] = ['cwd', 'env', 'input', 'capture', 'check', 'gracePeriod', 'background']

/** How a program has ended. */
export interface ExecResult {
  /** Its exit code, or 128 and the number of the signal that ended it. */
  readonly exitCode: number
  /** Its output, with `capture`. Else it is empty. */
  readonly stdout: string
  /** Its messages, with `capture`. Else it is empty. */
  readonly stderr: string
}

/**
 * Run a program, never through a shell: `await exec('tsc', ['--noEmit'])`. The project's own tools come first on the
 * path. It stops with the run, and if it fails, the command ends with its exit code.
 */
export async function exec(
  program: string,
  args: readonly string[] = [],
  options: ExecOptions = {},
): Promise<ExecResult> {
  if (!Array.isArray(args)) throw new TypeError("exec() takes the arguments as an array: exec('git', ['status']).")
  warnOfUnknownOptions('exec', options, OPTIONS)
  const invocation = currentInvocation()
  const caller = {invocation, root: currentContext()?.projectRoot ?? process.cwd(), cwd: resolve(options.cwd ?? '.')}
  const start = async (): Promise<ExecResult> =>
    (await import('./program.js')).runProgram(program, args, options, caller)
  if (!invocation || options.background) return start()

  function onForgotten(): never {
    const advice = "Await it, or pass 'background: true'. Note that forEach() does not wait for an async function."
    throw new SayerError(`The command returned without waiting for exec() of ${quote(program)}. ${advice}`)
  }
  return invocation.track({command: currentCommand(), onForgotten}, start)
}
