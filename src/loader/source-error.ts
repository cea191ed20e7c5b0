import {readFileSync} from 'node:fs'

import {messageOf} from '../system/errors.js'
import {printableLine} from '../system/printable.js'
import {decode} from '../system/text-file.js'

const WIDEST_EXCERPT = 100

/** Where in a file a fault is. */
export interface Position {
  /** From 1. */
  readonly line: number
  /** From 0. */
  readonly column: number
  readonly lineText: string
}

function excerpt({line, column, lineText}: Position): string {
  const start = Math.max(0, column - WIDEST_EXCERPT / 2)
  const show = (text: string): string => printableLine(text.replaceAll('\t', ' '))
  const margin = ' '.repeat(String(line).length)
  const indent = ' '.repeat(show(lineText.slice(start, column)).length)
  return `\n  ${line} | ${show(lineText.slice(start, start + WIDEST_EXCERPT))}\n  ${margin} | ${indent}^`
}

/** A file that cannot be compiled. It stays so until it is changed. */
export class SourceError extends SyntaxError {
  /** The file, and the line if that is known. */
  readonly place: string
  /** What is wrong, with the source that shows it. */
  readonly reason: string

  constructor(file: string, reason: string, position?: Position) {
    const place = position ? `${file}:${position.line}` : file
    const told = position ? reason + excerpt(position) : reason
    super(`${place}: ${told}`)
    this.place = place
    this.reason = told
  }
}

/** The text of a file, however it was saved. */
export function readSource(file: string): string {
  const bytes = readFileSync(file)
  try {
    return decode(bytes)
  } catch (error) {
    throw new SourceError(file, messageOf(error))
  }
}
