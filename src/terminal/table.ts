import {inspect} from 'node:util'

import {echo} from './echo.js'
import {displayWidth, padEnd, terminalWidth, wrap} from './layout.js'
import {printableInColour} from './printable.js'
import {paint} from './style.js'

const GAP = '  '
// The narrowest column that can hold any one character.
const NARROWEST = 2

/** How {@link table} lays its rows out. */
export interface TableOptions {
  /** For objects, the keys to show, in order: by default all. For arrays, the headings: by default none. */
  readonly columns?: readonly string[]
  /** The widest that a line may be. By default the terminal's width, and no limit elsewhere. */
  readonly width?: number
}

function cellText(value: unknown): string {
  if (value === undefined || value === null) return ''
  const text =
    typeof value === 'string'
      ? value
      : typeof value === 'bigint'
        ? String(value)
        : inspect(value, {breakLength: Infinity})
  return printableInColour(text).replaceAll('\t', ' ')
}

/** Narrow the widest columns until all fit, so that short ones stay whole. */
function fit(natural: readonly number[], available: number): number[] {
  let left = available - GAP.length * (natural.length - 1)
  const widths = [...natural]
  const narrowestFirst = [...natural.keys()].sort((a, b) => natural[a]! - natural[b]!)
  for (const [rank, column] of narrowestFirst.entries()) {
    const share = Math.max(NARROWEST, Math.floor(left / (natural.length - rank)))
    left -= widths[column] = Math.min(natural[column]!, share)
  }
  return widths
}

/** Print objects or arrays as aligned columns. Numbers stand to the right, and a cell that is too wide is wrapped. */
export function table(rows: Iterable<object>, options: TableOptions = {}): void {
  const records = [...rows]
  const keys = options.columns ?? [...new Set(records.flatMap((row) => (Array.isArray(row) ? [] : Object.keys(row))))]
  const values = records.map((row): unknown[] =>
    Array.isArray(row) ? row : keys.map((key) => (row as Record<string, unknown>)[key]),
  )
  const count = values.reduce((most, row) => Math.max(most, row.length), keys.length)
  const columns = Array.from({length: count}, (_, column) => column)
  const cells = [...(keys.length > 0 ? [keys] : []), ...values].map((row) =>
    columns.map((column) => cellText(row[column])),
  )
  if (cells.length === 0) return

  const widestLine = (text: string): number =>
    text.split('\n').reduce((widest, line) => Math.max(widest, displayWidth(line)), 0)
  const natural = columns.map((column) => cells.reduce((widest, row) => Math.max(widest, widestLine(row[column]!)), 0))
  const widths = fit(natural, options.width ?? terminalWidth('stdout') ?? Infinity)
  const isNumeric = columns.map(
    (column) => values.length > 0 && values.every((row) => ['number', 'bigint'].includes(typeof (row[column] ?? 0))),
  )

  function layOut(row: readonly string[]): string[] {
    const wrapped = row.map((text, column) => wrap(text, widths[column]!))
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
