import type {ChildProcess} from 'node:child_process'
import {constants} from 'node:os'
import {isatty} from 'node:tty'

import type {Invocation} from '../commands/invocation.js'
import type {Run} from '../commands/run.js'
import {codeOf, messageOf, SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {printableLine, quote, stripColour} from '../system/printable.js'
import {statOf} from '../system/stat.js'
import {Family, GRACE, newMark} from './descendants.js'
import {environmentFor} from './environment.js'
import type {ExecOptions, ExecResult} from './exec.js'
import {supervise} from './supervise.js'
import {inputOfTest} from './test-input.js'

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

/** Feed a program, and wait until it has ended and its output is read. */
async function outcomeOf(child: ChildProcess, input: ExecOptions['input'], capture = false): Promise<ExecResult> {
  const chunks = {stdout: [] as Buffer[], stderr: [] as Buffer[]}
  for (const name of ['stdout', 'stderr'] as const) {
    if (capture) child[name]!.on('data', (chunk: Buffer) => chunks[name].push(chunk))
    else child[name]?.on('data', (chunk: Buffer) => process[name].write(chunk))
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

/** The work of `exec`. */
export async function runProgram(
  program: string,
  args: readonly string[],
  options: ExecOptions,
  {invocation, root, cwd}: {readonly invocation?: Invocation; readonly root: string; readonly cwd: string},
): Promise<ExecResult> {
  const run = invocation?.run
  if (run?.isExiting) return new Promise(() => {})
  const {input, gracePeriod = GRACE, background = false} = options
  if (typeof gracePeriod !== 'number' || !(gracePeriod >= 0))
    throw new TypeError("The 'gracePeriod' of exec() is a number of milliseconds, 0 or more.")
  if (!statOf(cwd)?.isDirectory())
    throw new SayerError(`Cannot run ${quote(program)} in ${cwd}: there is no such folder.`)
  const mark = newMark()
  const env = environmentFor(options.env ?? {}, [root, cwd], mark)
  // The streams of a test's invocation have no descriptors to hand down.
  const isTest = run?.isIsolated === true
  const stdin = input !== undefined ? 'pipe' : isTest ? inputOfTest(run) : 'inherit'
  const output = options.capture || isTest ? 'pipe' : 'inherit'
  const refuse = (error: unknown): never => {
    throw cannotRun(program, error)
  }

  let child: ChildProcess
  try {
    child = libraries.crossSpawn()(program, args, {
      cwd,
      env,
      stdio: [stdin, output === 'inherit' && run?.programOutput ? STDERR : output, output],
    })
  } catch (error) {
    return refuse(error)
  }
  const outcome = outcomeOf(child, input, options.capture).catch(refuse)
  const result = await supervise(new Family(child, mark), outcome, {
    ...{program, invocation, gracePeriod, background},
    hasTerminal: stdin === 'inherit' && isatty(0) && !background,
  })
  if (result.exitCode !== 0 && options.check !== false) throw failure(program, child, result, run)
  return result
}
