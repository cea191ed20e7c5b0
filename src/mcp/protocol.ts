// The MCP server runs `APP __call` for each request. That process reads a `Request` on one descriptor of its own, and
// writes a `Reply` a line on another. On a third, it reads `true` or `false` for each question that it has asked.

import type {JsonSchema} from '../params/param-type.js'
import type {Typed} from '../params/scan.js'
import type {Named, Path} from './names.js'

export const REQUEST_FD = 3
export const REPLY_FD = 4
export const ANSWER_FD = 5

/** Which commands are served, and how. */
export interface Serving {
  /** Only the commands and groups of these names. */
  readonly only?: readonly string[]
  /** Only the commands whose `effect` is `'read'`. */
  readonly readOnly?: boolean
  /** Agree to every confirmation. */
  readonly yes?: boolean
  /** Put each confirmation to the client's user. */
  readonly ask?: boolean
  /** Offer four tools that find and run the commands, in place of one for each. */
  readonly search?: boolean
  /** Leave structured content out of results. */
  readonly textOnly?: boolean
}

/** A call of one tool. */
export interface Call {
  readonly name: string
  readonly path: Path
  readonly values: Readonly<Record<string, unknown>>
  /** It is to run only if its effect is `'read'`. */
  readonly mustRead?: boolean
  /** The client can put a confirmation to its user. */
  readonly mayAsk?: boolean
}

/** What a child process is started for. A list is told the names that are in use already. */
export type Task =
  | ({readonly kind: 'call'} & Call)
  | {readonly kind: 'list'; readonly known: readonly Named[]}
  | {readonly kind: 'sources'}

/** The result of a list. Its names include those of the commands that are broken or not served. */
export interface Listing {
  readonly names: readonly Named[]
  readonly tools: readonly Tool[]
}

/** What the server sends to a child process. */
export interface Request extends Serving {
  /** The options that decide which config is read. */
  readonly words: readonly string[]
  /** What was typed for each of the app's own parameters, anywhere on the command line that started the server. */
  readonly typed: readonly (readonly [key: string, typed: Omit<Typed, 'omitted'> & {omitted: readonly number[]}])[]
  readonly task: Task
}

/** A tool, as MCP lists it. */
export interface Tool {
  readonly name: string
  readonly description: string
  readonly inputSchema: JsonSchema & {type: 'object'}
  readonly annotations?: {readonly readOnlyHint: boolean; readonly destructiveHint: boolean}
}

/** How far a command has come. */
export interface Progress {
  readonly progress: number
  readonly total?: number
  readonly message?: string
}

/** A step of progress, a question, or how the run has ended. */
export interface Reply {
  readonly progress?: Progress
  readonly question?: string
  readonly result?: unknown
  /** What the model should know besides. */
  readonly note?: string
  readonly error?: {
    readonly message: string
    readonly code: string
    readonly exitCode: number
    readonly suggestions?: readonly string[]
    readonly ref?: string
  }
}

/** The code of the error for a tool that is not served. */
export const NO_SUCH_TOOL = 'NO_SUCH_TOOL'
