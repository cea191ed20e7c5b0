import {inspect, types} from 'node:util'

import {printableInColour} from '../system/printable.js'
import {echo} from './echo.js'
import {displayWidth, padEnd, terminalWidth, truncate, wrap} from './layout.js'
import {paint} from './paint.js'
import {warnOfUnknownOptions} from './unknown-options.js'

const GAP = '  '
// The narrowest column that can hold any one character.
const NARROWEST = 2
// Chinese, Japanese and Thai have no spaces, and a line of them may end anywhere.
const BETWEEN_WORDS = /[\s\u0e00-\u0e7f\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef]+/

/** Options for {@link table}. */
export interface TableOptions {
  /** For objects, the keys to show, in order: by default all. For arrays, the headings: by default none. */
  readonly columns?: readonly string[]
  /** The maximum line width. Defaults to the terminal's width, or to no limit without a terminal. */
  readonly width?: number
  /** How to fit a cell that is too wide: wrap it (the default), or truncate it with an ellipsis. */
  readonly overflow?: 'wrap' | 'truncate'
}

function itemText(value: unknown): string {
  if (value === undefined || value === null) return ''
  return typeof value === 'string' || typeof value === 'bigint'
    ? String(value)
    : inspect(value, {breakLength: Infinity})
}

function cellText(value: unknown): string {
  const items = Array.isArray(value) || types.isSet(value) ? [...(value as Iterable<unknown>)] : [value]
  return printableInColour(items.map(itemText).join(', ')).replaceAll('\t', ' ')
}

/** The width of the widest part of `texts`, where `separator` parts them. */
function widest(texts: readonly string[], separator: RegExp): number {
  let width = 0
  for (const text of texts) for (const part of text.split(separator)) width = Math.max(width, displayWidth(part))
  return width
}

/** The width of each column. The widest gives way first: down to its longest word, then further, and numbers last. */
function fit(columns: readonly (readonly string[])[], isNumeric: readonly boolean[], available: number): number[] {
  const widths = columns.map((texts) => Math.min(widest(texts, /\n/), Math.max(NARROWEST, available)))
  let excess = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) - available
  if (excess <= 0) return widths
  // A word such as a URL must not take the room of all the other columns.
  const wholeWords = columns.map((texts) => Math.min(widest(texts, BETWEEN_WORDS), available / 2))
  const wholeNumbers = widths.map((width, column) => (isNumeric[column] ? width : 0))
  for (const floors of [wholeWords, wholeNumbers, []]) {
    for (; excess > 0; excess--) {
      const narrowable = [...widths.keys()].filter(
        (column) => widths[column]! > Math.max(NARROWEST, floors[column] ?? 0),
      )
      if (narrowable.length === 0) break
      widths[narrowable.reduce((one, other) => (widths[other]! >= widths[one]! ? other : one))]!--
    }
  }
  return widths
}

/** The work of `table`. */
export function table(rows: Iterable<object>, options: TableOptions = {}): void {
  warnOfUnknownOptions('table', options, ['columns', 'width', 'overflow'])
  const records = [...rows]
  const keys = options.columns ?? [...new Set(records.flatMap((row) => (Array.isArray(row) ? [] : Object.keys(row))))]
  const values = records.map((row): unknown[] =>
    Array.isArray(row) ? row : keys.map((key) => (row as Record<string, unknown>)[key]),
  )
  const count = values.reduce((most, row) => Math.max(most, row.length), keys.length)
  const columns = Array.from({length: count}, (_, column) => column)
  const truncates = options.overflow === 'truncate'
  const textOf = (value: unknown): string => (truncates ? cellText(value).replace(/\s*\n\s*/g, ' ') : cellText(value))
  const cells = [...(keys.length > 0 ? [keys] : []), ...values].map((row) =>
    columns.map((column) => textOf(row[column])),
  )
  if (cells.length === 0) return

  const isNumeric = columns.map(
    (column) => values.length > 0 && values.every((row) => ['number', 'bigint'].includes(typeof (row[column] ?? 0))),
  )
  const byColumn = columns.map((column) => cells.map((row) => row[column]!))
  const widths = fit(byColumn, isNumeric, options.width ?? terminalWidth('stdout') ?? Infinity)

  function layOut(row: readonly string[]): string[] {
    const wrapped = row.map((text, column) =>
      truncates ? [truncate(text, widths[column]!)] : wrap(text, widths[column]!),
    )
    const height = wrapped.reduce((most, lines) => Math.max(most, lines.length), 1)
    return Array.from({length: height}, (_, line) => {
      const parts = wrapped.map((lines, column) => {
        // A colour that a cell leaves on must not run into the next.
        const text = lines[line]?.includes('\x1b') ? `${lines[line]}\x1b[0m` : (lines[line] ?? '')
        return isNumeric[column]
          ? padEnd('', widths[column]! - displayWidth(text)) + text
          : padEnd(text, widths[column]!)
      })
      return parts.join(GAP).trimEnd()
    })
  }
  const blocks = cells.map(layOut)
  if (keys.length > 0) {
    const heading = blocks[0]!.map((line) => paint(line, 'bold'))
    blocks[0] = [...heading, widths.map((width) => '-'.repeat(width)).join(GAP)]
  }
  echo(blocks.flat().join('\n'))
}
