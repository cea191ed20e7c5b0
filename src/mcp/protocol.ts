// The MCP server runs `APP __call` for each request. That process reads a `Request` on one descriptor of its own, and
// writes a `Reply` a line on another.

import type {JsonSchema} from '../params/param-type.js'
import type {Typed} from '../params/scan.js'

export const REQUEST_FD = 3
export const REPLY_FD = 4

/** Which commands are served, and how. */
export interface Serving {
  /** Only the commands and groups of these names. */
  readonly only?: readonly string[]
  /** Only the commands whose `effect` is `'read'`. */
  readonly readOnly?: boolean
  /** Agree to every confirmation. */
  readonly yes?: boolean
}

/** With a `call` it runs a tool, and else it lists them. */
export interface Request extends Serving {
  /** The options that decide which config is read. */
  readonly words: readonly string[]
  /** What was typed for each of the app's own parameters, anywhere on the command line that started the server. */
  readonly typed: readonly (readonly [key: string, typed: Omit<Typed, 'omitted'> & {omitted: readonly number[]}])[]
  readonly call?: {readonly name: string; readonly values: Readonly<Record<string, unknown>>}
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

/** A step of progress, or how the run has ended. */
export interface Reply {
  readonly progress?: Progress
  readonly result?: unknown
  /** What the model should know besides. */
  readonly note?: string
  readonly error?: {readonly message: string; readonly code: string; readonly exitCode: number}
}

/** The code of the error for a tool that is not served. */
export const NO_SUCH_TOOL = 'NO_SUCH_TOOL'
