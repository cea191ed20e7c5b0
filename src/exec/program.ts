import type {ChildProcess} from 'node:child_process'
import {constants} from 'node:os'
import {resolve} from 'node:path'
import {setImmediate as nextTurn} from 'node:timers/promises'
import {isatty} from 'node:tty'

import type {Run} from '../commands/run.js'
import * as libraries from '../system/libraries.js'
import {statOf} from '../system/stat.js'
import {codeOf, Interrupted, messageOf, SayerError, SIGNAL_CODES} from '../terminal/errors.js'
import {printableLine, quote, stripColour} from '../terminal/printable.js'
import {Family, newMark} from './descendants.js'
import {environmentFor} from './environment.js'
import type {ExecOptions, ExecResult} from './exec.js'

// The exit codes that a shell gives for these.
const NOT_RUNNABLE = 126
const NOT_FOUND = 127

const STDERR = 2

function cannotRun(program: string, error: unknown): SayerError {
  const code = codeOf(error)
  let why = code === 'EACCES' ? 'it is not executable.' : messageOf(error)
  // Node's message quotes the argument, which may be a secret.
  if (code === 'ERR_INVALID_ARG_VALUE') why = 'its name is empty, or an argument or a variable holds a NUL character.'
  if (code === 'ENOENT' && /\s/.test(program))
    why = "it was not found. Give its arguments apart: exec('git', ['status'])."
  else if (code === 'ENOENT' && /[/\\]/.test(program))
    why = "there is no such file, or none of the name on its '#!' line."
  else if (code === 'ENOENT') why = 'it was not found in node_modules/.bin or on the path.'
  return new SayerError(`Cannot run ${quote(program)}: ${why}`, {
    exitCode: code === 'ENOENT' ? NOT_FOUND : NOT_RUNNABLE,
  })
}

/** It names no argument, since any may be a secret. */
function failure(program: string, {signalCode}: ChildProcess, result: ExecResult, run: Run | undefined): SayerError {
  const ending = signalCode ? `was ended by ${signalCode}` : `failed with exit code ${result.exitCode}`
  const lastWords = stripColour(run?.redact(result.stderr) ?? result.stderr)
    .trim()
    .split(/[\r\n]/)
    .at(-1)!
  const message = `${quote(program)} ${ending}${lastWords ? `: ${printableLine(lastWords.slice(0, 500))}` : '.'}`
  // Whoever catches it may want the output, which an inspected error is not to show.
  return Object.defineProperties(new SayerError(message, {exitCode: result.exitCode}), {
    stdout: {value: result.stdout},
    stderr: {value: result.stderr},
  })
}

/** What a test has given as input. It is left in place for a later prompt, as most programs read none. */
function inputOfTest(): Uint8Array {
  const data = process.stdin.read() as Buffer | null
  if (data) process.stdin.unshift(data)
  return data ?? new Uint8Array()
}

/** Feed a program, and wait until it has ended and its output is read. */
async function outcomeOf(child: ChildProcess, input: ExecOptions['input'], capture = false): Promise<ExecResult> {
  const chunks = {stdout: [] as Buffer[], stderr: [] as Buffer[]}
  for (const name of ['stdout', 'stderr'] as const) {
    if (capture) child[name]!.on('data', (chunk: Buffer) => chunks[name].push(chunk))
    else child[name]?.pipe(process[name], {end: false})
  }
  // It need not read all its input.
  child.stdin?.on('error', () => {}).end(input)
  await new Promise((done, fail) => child.on('error', fail).on('close', done))
  return {
    exitCode: child.exitCode ?? 128 + constants.signals[child.signalCode!],
    stdout: Buffer.concat(chunks.stdout).toString(),
    stderr: Buffer.concat(chunks.stderr).toString(),
  }
}

/**
 * Wait for `outcome`, and leave none of `family` behind if the run or the process ends first. A program that has the
 * terminal gets Ctrl-C from there. As in a shell, that ends the run only if it ends the program.
 */
async function supervise(
  family: Family,
  outcome: Promise<ExecResult>,
  hasTerminal: boolean,
  run: Run | undefined,
): Promise<ExecResult> {
  let stopping: Promise<void> | undefined
  let isOver = false
  let sawCtrlC = false
  const onCtrlC = (): void => void (sawCtrlC = true)
  function stop(): Promise<void> {
    const reason: unknown = run?.signal.reason
    return (stopping ??= family.stop(reason instanceof Interrupted ? reason.signal : 'SIGTERM'))
  }
  const onAbort = (): void => void stop()

  run?.signal.addEventListener('abort', onAbort)
  run?.onClose(() => (isOver ? undefined : stop()))
  const stopWatchingExit = libraries.signalExit().onExit(() => family.kill())
  if (hasTerminal) process.on('SIGINT', onCtrlC)
  // What it has left behind may hold its output open.
  family.child.on('exit', () => void nextTurn().then(() => (sawCtrlC ? stop() : undefined)))
  try {
    const result = await outcome
    // Our own signal may come just after the program's end.
    await nextTurn().then(nextTurn)
    if (!stopping && !sawCtrlC) return result
    if (sawCtrlC && result.exitCode === SIGNAL_CODES.SIGINT) run?.abort(new Interrupted())
    await stop()
    run?.throwIfAborted()
    // If the run has simply ended, nobody waits for the program, and its failure would only be an unhandled one.
    return sawCtrlC ? result : await new Promise<never>(() => {})
  } finally {
    isOver = true
    process.off('SIGINT', onCtrlC)
    stopWatchingExit()
    run?.signal.removeEventListener('abort', onAbort)
  }
}

/** The work of `exec`. */
export async function runProgram(
  program: string,
  args: readonly string[],
  options: ExecOptions,
  {run, root}: {readonly run?: Run; readonly root: string},
): Promise<ExecResult> {
  const cwd = resolve(options.cwd ?? '.')
  if (!statOf(cwd)?.isDirectory())
    throw new SayerError(`Cannot run ${quote(program)} in ${cwd}: there is no such folder.`)
  const mark = newMark()
  const env = environmentFor(options.env ?? {}, [root, cwd], mark)
  // The streams of a test's invocation have no descriptors to hand down.
  const isTest = run?.isIsolated === true
  const input = options.input ?? (isTest ? inputOfTest() : undefined)
  const output = options.capture || isTest ? 'pipe' : 'inherit'
  const refuse = (error: unknown): never => {
    throw cannotRun(program, error)
  }

  let child: ChildProcess
  try {
    child = libraries.crossSpawn()(program, args, {
      cwd,
      env,
      stdio: [
        input === undefined ? 'inherit' : 'pipe',
        output === 'inherit' && run?.programOutput ? STDERR : output,
        output,
      ],
    })
  } catch (error) {
    return refuse(error)
  }
  const outcome = outcomeOf(child, input, options.capture).catch(refuse)
  const result = await supervise(new Family(child, mark), outcome, input === undefined && isatty(0), run)
  if (result.exitCode !== 0 && options.check !== false) throw failure(program, child, result, run)
  return result
}
