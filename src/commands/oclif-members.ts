// The members of oclif's `Command` that most classes use. With these, a command need not load oclif, which takes longer
// than all else in a run, and a bundle need not hold it.

import {format} from 'node:util'

import {explanationOf} from '../system/errors.js'
import {stripColour} from '../system/printable.js'
import {echo} from '../terminal/echo.js'
import {error as printError, warning} from '../terminal/messages.js'

/** What oclif's conventions add to an error. */
export interface OclifError {
  readonly oclif?: {readonly exit?: number | false}
  readonly code?: string
  /** Where to read more. */
  readonly ref?: string
  readonly suggestions?: readonly string[]
  readonly skipOclifErrorHandling?: boolean
}

/** The message of such an error, with all that goes with it. */
export function describeOclifError(error: OclifError): string {
  const {code, suggestions = [], ref} = error
  const lines = [explanationOf(error), code && `Code: ${code}`, ...suggestions, ref && `Reference: ${ref}`]
  // oclif's plugins colour their messages.
  return stripColour(lines.filter(Boolean).join('\n'))
}

function error(input: string | Error, options: Omit<OclifError, 'oclif'> & {exit?: number | false} = {}): void {
  const {exit = 2, ...more} = options
  const failure = typeof input === 'string' ? new Error(input) : input
  for (const key of ['code', 'ref', 'suggestions'] as const) {
    if (more[key] && !(key in failure)) Reflect.set(failure, key, more[key])
  }
  const marked = Object.assign(failure, {oclif: {exit}})
  if (exit !== false) throw marked
  printError(describeOclifError(marked))
}

function exit(code = 0): never {
  throw Object.assign(new Error(`EEXIT: ${code}`), {code: 'EEXIT', oclif: {exit: code}})
}

function warn(input: string | Error): string | Error {
  warning(typeof input === 'string' ? stripColour(input) : describeOclifError(input as OclifError))
  return input
}

function logToStderr(message = '', ...args: unknown[]): void {
  echo(format(message, ...args), {err: true})
}

/** They do what oclif's do, and their messages look like ours. */
export const EVERYDAY_MEMBERS = {error, exit, warn, logToStderr}
