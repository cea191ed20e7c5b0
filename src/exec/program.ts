import {spawn as spawnPlainly, type ChildProcess} from 'node:child_process'
import {once} from 'node:events'
import {constants} from 'node:os'
import {resolve} from 'node:path'
import {isatty} from 'node:tty'

import type {Invocation} from '../commands/invocation.js'
import {unprinted} from '../commands/print-result.js'
import type {Run} from '../commands/run.js'
import {codeOf, messageOf, SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {printableLine, quote, stripColour} from '../system/printable.js'
import {statOf} from '../system/stat.js'
import {warnOfUnknownOptions, warnOnce} from '../terminal/unknown-options.js'
import {Family, GRACE, newMark} from './descendants.js'
import {environmentFor} from './environment.js'
import type {ExecOptions, ExecResult} from './exec.js'
import {forcesColour, readOutput} from './output.js'
import {supervise} from './supervise.js'
import {inputOfTest} from './test-input.js'
import {shadowedTool} from './tools.js'

type Options = ExecOptions<boolean | 'bytes'>
type Result = ExecResult<string | Uint8Array>
type Place = {readonly cwd: string; readonly env: NodeJS.ProcessEnv}

/** Why the caller has stopped a child process. An error is one that `onLine` has thrown. */
type Stop = 'signal' | 'timeout' | {readonly error: unknown}

/** Where and for whom a child process is started. */
export interface Start {
  readonly invocation?: Invocation
  readonly cwd: string
  /** The folders whose installed tools come first on its path. */
  readonly toolsOf: readonly string[]
  /** What messages call it. */
  readonly name: string
}

interface Ended {
  readonly exitCode: number
  readonly signalCode: NodeJS.Signals | null
  readonly stdout: Buffer[]
  readonly stderr: Buffer[]
}

const OPTIONS: (keyof Options)[] = [
  ...(['cwd', 'env', 'envFiles', 'input', 'capture', 'label', 'onLine'] as const),
  ...(['check', 'signal', 'timeout', 'gracePeriod', 'background'] as const),
]

// The exit codes that a shell, and the `timeout` program, return for these.
const TIMED_OUT = 124
const NOT_RUNNABLE = 126
const NOT_FOUND = 127
const STOPPED = 143

const STDERR = 2
const LONGEST_TIMER = 2 ** 31 - 1

function cannotRun(program: string, name: string, error: unknown): SayerError {
  const code = codeOf(error)
  let why = code === 'EACCES' ? 'it is not executable.' : messageOf(error)
  // Node's message quotes the argument, which may be a secret.
  if (code === 'ERR_INVALID_ARG_VALUE') why = 'its name is empty, or an argument or a variable holds a NUL character.'
  if (code === 'ENOENT' && /\s/.test(program))
    why = "it was not found. Pass its arguments separately: exec('git', ['status'])."
  else if (code === 'ENOENT' && /[/\\]/.test(program))
    why = "there is no such file, or its '#!' interpreter is missing."
  else if (code === 'ENOENT') why = 'it was not found in node_modules/.bin or on the path.'
  return new SayerError(`Cannot run ${name}: ${why}`, {
    exitCode: code === 'ENOENT' ? NOT_FOUND : NOT_RUNNABLE,
  })
}

/** It names no argument, since any may be a secret. */
function failure(what: string, result: Result, exitCode: number, run: Run | undefined): SayerError {
  const lastWords = stripColour(run?.redact(result.stderr) ?? result.stderr)
    .trim()
    .split(/[\r\n]/)
    .at(-1)!
  const message = `${what}${lastWords ? `: ${printableLine(lastWords.slice(0, 500))}` : '.'}`
  // Whoever catches it may want the output, which an inspected error is not to show.
  return Object.defineProperties(new SayerError(message, {exitCode}), {
    stdout: {value: result.stdout},
    stderr: {value: result.stderr},
  })
}

function checkCall(args: unknown, options: Options): void {
  if (!Array.isArray(args)) throw new TypeError("exec() takes the arguments as an array: exec('git', ['status']).")
  warnOfUnknownOptions('exec', options, OPTIONS)
  for (const name of ['gracePeriod', 'timeout'] as const) {
    const value = options[name] ?? 0
    if (typeof value !== 'number' || !(value >= 0))
      throw new TypeError(`The '${name}' of exec() is a number of milliseconds, 0 or more.`)
  }
}

/** The environment variables that a child process in `cwd` gets in place of ours. */
function changesFor(options: Options, cwd: string, run: Run | undefined): NodeJS.ProcessEnv {
  const changes: NodeJS.ProcessEnv = {}
  for (const [name, value] of options.envFiles === false ? (run?.host.setup.fromEnvFiles ?? []) : [])
    if (process.env[name] === value) changes[name] = undefined
  // A shell's value may lead through a link, and is kept as long as it is right.
  const [named, real] = [statOf(process.env.PWD ?? ''), statOf(cwd)]
  if (named?.ino !== real?.ino || named?.dev !== real?.dev) changes.PWD = cwd
  if (forcesColour(options)) changes.FORCE_COLOR = '1'
  return {...changes, ...options.env}
}

function spawn(program: string, args: readonly string[], options: Options, place: Place, run?: Run): ChildProcess {
  const {input, capture, label, onLine} = options
  // The streams of a test's invocation have no descriptors to hand down.
  const isTest = run?.isIsolated === true
  const stdin = input !== undefined ? 'pipe' : label !== undefined ? 'ignore' : isTest ? inputOfTest(run) : 'inherit'
  const output = capture || label !== undefined || onLine || isTest ? 'pipe' : 'inherit'
  const stdout = output === 'inherit' && run?.programOutput ? STDERR : output
  // cross-spawn changes nothing elsewhere, and takes 5 ms to load.
  const launch = process.platform === 'win32' ? libraries.crossSpawn() : spawnPlainly
  const child = launch(program, args, {...place, stdio: [stdin, stdout, output]})
  // It need not read all its input.
  child.stdin?.on('error', () => {}).end(input)
  return child
}

/** Start a child process, and wait until it has ended and its output is read. */
async function runChild(
  program: string,
  args: readonly string[],
  options: Options,
  {invocation, toolsOf, cwd, name}: Start,
  stop: AbortController,
): Promise<Ended> {
  const run = invocation?.run
  const {input, label, gracePeriod = GRACE, background = false} = options
  const mark = newMark()
  const refuse = (error: unknown): never => {
    throw cannotRun(program, name, error)
  }
  let child: ChildProcess
  try {
    child = spawn(program, args, options, {cwd, env: environmentFor(changesFor(options, cwd, run), toolsOf, mark)}, run)
  } catch (error) {
    return refuse(error)
  }
  const output = readOutput(child, options, (error) => stop.abort({error}))
  await supervise(new Family(child, mark), once(child, 'close').catch(refuse), {
    ...{name, invocation, gracePeriod, background},
    stopSignal: stop.signal,
    hasTerminal: input === undefined && label === undefined && !run?.isIsolated && isatty(0) && !background,
  })
  const {exitCode, signalCode} = child
  return {...output, signalCode, exitCode: exitCode ?? 128 + constants.signals[signalCode!]}
}

/** Run a child process in a known folder, with the tools of known folders. */
export async function start(program: string, args: readonly string[], options: Options, how: Start): Promise<Result> {
  const {signal, timeout, capture} = options
  const run = how.invocation?.run
  if (run?.isExiting) return new Promise(() => {})
  if (!statOf(how.cwd)?.isDirectory())
    throw new SayerError(`Cannot run ${how.name} in ${how.cwd}: there is no such folder.`)

  const stop = new AbortController()
  const onAbort = (): void => stop.abort('signal' satisfies Stop)
  signal?.addEventListener('abort', onAbort)
  const timer = timeout
    ? setTimeout(() => stop.abort('timeout' satisfies Stop), Math.min(timeout, LONGEST_TIMER))
    : undefined
  let ended: Ended = {exitCode: STOPPED, signalCode: null, stdout: [], stderr: []}
  try {
    if (signal?.aborted) onAbort()
    else ended = await runChild(program, args, options, how, stop)
  } finally {
    clearTimeout(timer)
    signal?.removeEventListener('abort', onAbort)
  }

  const why = stop.signal.reason as Stop | undefined
  if (typeof why === 'object') throw why.error
  // One that ends tidily when it is asked to has still not done its work in time.
  const exitCode = ended.exitCode || (why === 'timeout' ? TIMED_OUT : 0)
  const stdout = Buffer.concat(ended.stdout)
  const result = {
    exitCode,
    stdout: capture === 'bytes' ? stdout : stdout.toString(),
    stderr: Buffer.concat(ended.stderr).toString(),
  }
  if (exitCode === 0 && !capture) unprinted.add(result)
  if (options.check === false || (exitCode === 0 && !why)) return result
  if (why === 'timeout') throw failure(`${how.name} timed out after ${timeout} ms`, result, TIMED_OUT, run)
  if (why === 'signal') {
    run?.throwIfAborted()
    throw failure(`${how.name} was stopped, as its signal was aborted`, result, exitCode || STOPPED, run)
  }
  const ending = ended.signalCode ? `was ended by ${ended.signalCode}` : `failed with exit code ${exitCode}`
  throw failure(`${how.name} ${ending}`, result, exitCode, run)
}

/** The work of `exec`. `folder` was the working folder when it was called. */
export async function runProgram(
  program: string,
  args: readonly string[],
  options: Options,
  {invocation, folder}: {readonly invocation?: Invocation; readonly folder?: string},
): Promise<Result> {
  checkCall(args, options)
  // A working folder that has been deleted is an error only if it is needed.
  const cwd = resolve(folder ?? '', options.cwd ?? '')
  const root = invocation?.run.host.setup.projectFolder ?? folder ?? cwd
  const shadowed = root === cwd ? undefined : shadowedTool(program, root, cwd)
  if (shadowed) warnOnce(shadowed)
  const name =
    options.label === undefined ? quote(program) : `${quote(String(options.label))} (${printableLine(program)})`
  return start(program, args, options, {invocation, toolsOf: [root, cwd], cwd, name})
}
