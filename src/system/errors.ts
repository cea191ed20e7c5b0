import {types} from 'node:util'

/** Set a field, unless a subclass has an accessor of that name. */
function setUnlessOwned(error: Error, key: string, value: unknown): void {
  if (!(key in error)) Reflect.set(error, key, value)
}

// A member that an interface declares can be overridden by a getter, which one of a class cannot.
/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging */

export interface SayerError {
  /**
   * The error code in `--json` output. Defaults to `'USAGE'` for a usage error and `'ERROR'` for others.
   * A subclass may declare its own, also as a number or a getter.
   */
  code?: string | number
}

/** An error for the user to fix. Its message is printed without a stack trace. */
export class SayerError extends Error {
  override name = 'SayerError'
  /** The code that the process exits with. */
  readonly exitCode: number

  constructor(message: string, options: {exitCode?: number; code?: string; cause?: unknown} = {}) {
    super(message, options)
    setUnlessOwned(this, 'code', options.code ?? 'ERROR')
    this.exitCode = options.exitCode ?? 1
  }
}

/** An invalid command line. The message is printed under the command's usage line, and the exit code is 2. */
export class UsageError extends SayerError {
  override name = 'UsageError'

  constructor(message: string, options: {code?: string; cause?: unknown} = {}) {
    super(message, {...options, code: options.code ?? 'USAGE', exitCode: 2})
  }
}

export interface BadParameter {
  /** The key of the parameter at fault, if one was passed. This works from anywhere in a command. */
  readonly param?: string
}

/** An invalid parameter value. When thrown from a type or a callback, it is reported with the parameter's name. */
export class BadParameter extends UsageError {
  override name = 'BadParameter'

  constructor(message: string, options: {param?: string; code?: string; cause?: unknown} = {}) {
    super(message, options)
    setUnlessOwned(this, 'param', options.param)
  }
}

/** An argument that names no command of a group. */
export class NoSuchCommand extends UsageError {
  /** The sentence of its message that offers similar names, if there are any. */
  declare advice?: string
  /** What oclif's hooks are told was sought, where that is more than one name below a group. */
  declare sought?: {readonly id: string; readonly argv: readonly string[]}
}

/** The user cancelled. Prints `Aborted!` and exits with code 1. */
export class Abort extends SayerError {
  override name = 'Abort'

  constructor(message = 'Aborted!', options: {exitCode?: number} = {}) {
    super(message, options)
  }
}

/** Unwinds to the dispatcher, which ends the run and prints nothing. Without a code, `process.exitCode` stands. */
export class Exit extends SayerError {
  override name = 'Exit'
  readonly hasCode: boolean

  constructor(exitCode?: number) {
    super(`Exit ${exitCode ?? 0}`, {exitCode: exitCode ?? 0})
    this.hasCode = exitCode !== undefined
  }
}

/** The reader of stdout has gone. That ends the run, but is no failure of it. */
export class ClosedPipe extends Exit {}

/** The signals that end a run in good order, with the exit codes that a shell reports for them. */
export const SIGNAL_CODES = {SIGHUP: 129, SIGINT: 130, SIGTERM: 143} as const

/** A signal has come, or Ctrl-C where the terminal hands it over as a key. */
export class Interrupted extends Abort {
  constructor(readonly signal: keyof typeof SIGNAL_CODES = 'SIGINT') {
    super(signal === 'SIGINT' ? undefined : 'Terminated.', {exitCode: SIGNAL_CODES[signal]})
  }
}

/** The message of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown === 'string') return thrown
  if (typeof thrown !== 'object' || thrown === null) return `${String(thrown)} was thrown`
  if ('message' in thrown && typeof thrown.message === 'string' && thrown.message !== '') {
    // V8 quotes the code that failed. Compiled to CommonJS, an imported name is a member of its module there.
    return thrown.message.replace(/\(0 ?, import_\w+\.([\w$]+)\)/g, '$1')
  }
  if (thrown instanceof Error) return thrown.name
  try {
    return `${JSON.stringify(thrown)} was thrown`
  } catch {
    return 'An object was thrown'
  }
}

const MOST_REASONS = 20

/** An error's message with every reason that it holds: its causes after a colon, and the errors in it as a list. */
export function explanationOf(thrown: unknown, seen = new Set<unknown>()): string {
  if (typeof thrown !== 'object' || thrown === null || thrown instanceof SayerError) return messageOf(thrown)
  if (seen.has(thrown) || seen.size > 1000) return ''
  seen.add(thrown)
  const {cause, errors, error, suppressed, syscall} = thrown as Record<string, unknown>
  // A `using` that fails while another error is on its way holds both.
  const inner: unknown[] = Array.isArray(errors) ? errors : suppressed === undefined ? [] : [suppressed, error]

  if (syscall === 'uv_cwd' && codeOf(thrown) === 'ENOENT')
    return "The working folder has been deleted. Change to another with 'cd'."
  let text = messageOf(thrown).trim()
  const reason = cause === undefined || cause === null ? '' : explanationOf(cause, seen)
  if (!text.includes(reason)) {
    const [first = ''] = reason.split(/: |\n/, 1)
    // A message often ends in that of its cause already.
    text += text.endsWith(first) ? reason.slice(first.length) : `: ${reason}`
  }
  const reasons = inner.map((item) => explanationOf(item, seen)).filter((line) => !text.includes(line))
  const listed = reasons.slice(0, MOST_REASONS).map((line) => `\n  - ${line.replaceAll('\n', '\n    ')}`)
  if (reasons.length > MOST_REASONS) listed.push(`\n  and ${reasons.length - MOST_REASONS} more`)
  return text + listed.join('')
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(thrown: unknown): string | undefined {
  const code = (thrown as {code?: unknown} | undefined)?.code
  return typeof code === 'string' ? code : undefined
}

/** The cause of a system error in words, without the call and path that Node adds. */
export function reasonOf(thrown: unknown): string {
  const message = messageOf(thrown)
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message
}

/** `thrown` if it is an error, and else an error that says what it was. */
export function toError(thrown: unknown): Error {
  // Under jest, the errors of Node and of loaded files are of another realm.
  return thrown instanceof Error || types.isNativeError(thrown) ? thrown : new SayerError(messageOf(thrown))
}

/** `code` if a shell would see it as it is meant, and else 1. A shell sees only the lowest byte, so 256 would be 0. */
export function toExitCode(code: unknown): number {
  const number = Number(code)
  const isLost = number !== 0 && number % 256 === 0 && process.platform !== 'win32'
  return Number.isInteger(number) && !isLost ? number : 1
}

/** The exit code that a thrown value stands for. */
export function exitCodeOf(error: unknown): number {
  if (error instanceof SayerError) return toExitCode(error.exitCode)
  const exit = (error as {oclif?: {exit?: unknown}} | undefined)?.oclif?.exit
  return typeof exit === 'number' ? toExitCode(exit) : 1
}

/** Whether `error` ends a command early, but as a plain return would. */
export function isSuccess(error: unknown): boolean {
  return isExit(error) && exitCodeOf(error) === 0
}

/** Whether `error` ends the run with the code that `process.exitCode` has. */
export function keepsExitCode(error: unknown): boolean {
  return error instanceof Exit && !error.hasCode
}

/** Whether `error` is only a way to end the run, as `ctx.exit()` and oclif's `this.exit()` throw. */
export function isExit(error: unknown): boolean {
  return error instanceof Exit || codeOf(error) === 'EEXIT'
}
