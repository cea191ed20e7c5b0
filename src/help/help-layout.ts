// The text of the parts of a help page. It is loaded only when help is printed.

import {isPlain, printable, stripColour} from '../system/printable.js'
import {displayWidth, wrap} from '../terminal/layout.js'
import {paint} from '../terminal/paint.js'
import type {HelpPage, HelpRow, HelpSection} from './page.js'
import {fill} from './prose.js'

const WIDEST_TERM = 30
const NARROWEST_TEXT = 20
// The brackets at the end of a row, such as `[default: 3]`. A default may hold brackets of its own.
const NOTES = /(?<=\s)\[(?:[^[\]]|\[[^[\]]*])*]$/

const clean = (text: string): string => printable(stripColour(text))
const indent = (lines: readonly string[], by: number): string[] => lines.map((line) => line && ' '.repeat(by) + line)

/** A flag without a short form is indented, so that its name stands under the other long names. */
export function lineUpFlags(section: HelpSection): HelpSection {
  if (!section.rows.some(({term}) => /^-[^-], /.test(term))) return section
  const rows = section.rows.map((row) => (row.term.startsWith('--') ? {...row, term: `    ${row.term}`} : row))
  return {...section, rows}
}

/** Put `$` before the command lines of an example. One of several lines may also hold prose or output. */
function withPrompts(lines: readonly string[], app: string): string[] {
  const isCommand = (line: string): boolean => (lines.length > 1 ? line.startsWith(`${app} `) : !/^[$#]/.test(line))
  return lines.map((line) => (isCommand(line) ? `$ ${line}` : line))
}

/** Lays out text in lines of at most `width` columns. */
export class HelpLayout {
  constructor(
    readonly width: number,
    readonly inColour: boolean,
  ) {}

  /** The usage line. */
  usage(usage: string): string {
    const [first, ...rest] = wrap(clean(usage), this.width - 'Usage: '.length)
    return [`${this.#paint('Usage:', 'bold')} ${first}`, ...indent(rest, 'Usage: '.length)].join('\n')
  }

  /** A titled list. A term that is wider than `termWidth` gets a line of its own. */
  section({title, rows}: HelpSection, termWidth: number): string {
    const margin = termWidth + 4
    const newLine = `\n${' '.repeat(margin)}`
    const asTerm = (line: string): string => `  ${this.#paint(line, 'cyan')}`
    const lines = rows.map((row) => {
      // Most rows are plain and short, and there may be a thousand.
      if (row.term.length <= termWidth && row.text.length <= this.width - margin && isPlain(row.term + row.text)) {
        return asTerm(row.term) + (row.text && ' '.repeat(termWidth + 2 - row.term.length) + row.text)
      }
      const term = clean(row.term)
      const width = displayWidth(term)
      const text =
        row.text &&
        indent(fill(clean(row.text), this.width - margin), margin)
          .join('\n')
          .trimStart()
      if (text && width <= termWidth) return asTerm(term) + ' '.repeat(termWidth + 2 - width) + text
      return (
        wrap(term, this.width - 2)
          .map(asTerm)
          .join('\n') + (text && newLine + text)
      )
    })
    const dimNotes = (line: string): string => line.replace(NOTES, (notes) => paint(notes, 'dim'))
    return [this.#title(title), ...(this.inColour ? lines.map(dimNotes) : lines)].join('\n')
  }

  /** A titled list of the terms alone. */
  names({title, rows}: HelpSection): string {
    const names = wrap(clean(rows.map(({term}) => term).join(', ')), this.width - 2)
    return [this.#title(title), ...names.map((line) => `  ${this.#paint(line, 'cyan')}`)].join('\n')
  }

  /** The width of the left column for these rows. */
  termWidth(rows: readonly HelpRow[]): number {
    const limit = Math.min(WIDEST_TERM, this.width - 4 - NARROWEST_TEXT)
    return rows.reduce((widest, {term}) => {
      const width = isPlain(term) ? term.length : displayWidth(clean(term))
      return width <= limit ? Math.max(widest, width) : widest
    }, 2)
  }

  /** Paragraphs, indented and filled. */
  prose(text: string): string {
    return indent(fill(clean(text), this.width - 2), 2).join('\n')
  }

  /** A command line is never wrapped, so that it can be copied. */
  examples({examples, path}: HelpPage): string {
    if (examples.length === 0) return ''
    const lines = examples.flatMap(({term, text}) => {
      const remark = text ? wrap(clean(text), this.width - 4, true).map((line) => this.#paint(`# ${line}`, 'dim')) : []
      return indent([...remark, ...withPrompts(clean(term).split('\n'), path[0]!)], 2)
    })
    return [this.#title('Examples'), ...lines].join('\n')
  }

  #title(title: string): string {
    return this.#paint(`${clean(title).replace(/:$/, '')}:`, 'bold')
  }

  #paint(text: string, look: 'bold' | 'cyan' | 'dim'): string {
    return this.inColour ? paint(text, look) : text
  }
}
