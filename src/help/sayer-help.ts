import type {Command, Help, Interfaces} from '@oclif/core'

import {lazyBase} from '../system/lazy-base.js'
import * as libraries from '../system/libraries.js'
import {isPlain, printable, stripColour} from '../system/printable.js'
import {echo} from '../terminal/echo.js'
import {displayWidth, terminalWidth, wrap} from '../terminal/layout.js'
import {paint} from '../terminal/paint.js'
import {usesColour} from '../terminal/print.js'
import type {HelpPage, HelpRow, HelpSection} from './page.js'
import {fill} from './prose.js'

const WIDEST_PAGE = 120
const WIDEST_TERM = 30
const NARROWEST_TEXT = 20
// The brackets at the end of a row, such as `[default: 3]`. A default may hold brackets of its own.
const NOTES = /(?<=\s)\[(?:[^[\]]|\[[^[\]]*])*]$/

const clean = (text: string): string => printable(stripColour(text))
const indent = (lines: readonly string[], by: number): string[] => lines.map((line) => line && ' '.repeat(by) + line)

/** A flag without a short form is indented, so that its name stands under the other long names. */
function lineUpFlags(section: HelpSection): HelpSection {
  if (!section.rows.some(({term}) => /^-[^-], /.test(term))) return section
  const rows = section.rows.map((row) => (row.term.startsWith('--') ? {...row, term: `    ${row.term}`} : row))
  return {...section, rows}
}

/** Put `$` before the command lines of an example. One of several lines may also hold prose or output. */
function withPrompts(lines: readonly string[], app: string): string[] {
  const isCommand = (line: string): boolean => (lines.length > 1 ? line.startsWith(`${app} `) : !/^[$#]/.test(line))
  return lines.map((line) => (isCommand(line) ? `$ ${line}` : line))
}

const OclifHelp: typeof Help = lazyBase(
  () => libraries.oclifHelp().Help,
  (config, opts) => ({config, opts}),
)

/**
 * Prints help. Subclass it and name the subclass as a group's `helpClass` to change any part.
 * It follows oclif's flow: `showHelp` calls `showRootHelp`, `showTopicHelp` or `showCommandHelp`, which print what
 * `formatRoot`, `formatTopic` or `formatCommand` return. Without a page, as in a stock oclif CLI, it is oclif's help.
 */
export class SayerHelp extends OclifHelp {
  /** The page to print. */
  protected readonly page?: HelpPage
  /** The columns that a line may fill. */
  protected readonly width: number
  readonly #inColour = usesColour('stdout')

  constructor(config: Interfaces.Config, options: Partial<Interfaces.HelpOptions> & {page?: HelpPage} = {}) {
    const width = options.maxWidth ?? Math.min(terminalWidth('stdout') ?? 80, WIDEST_PAGE)
    super(config, {...options, maxWidth: width})
    this.page = options.page
    this.width = width
  }

  /** Print the page. */
  override async showHelp(argv: string[]): Promise<void> {
    if (!this.page) return super.showHelp(argv)
    const {path, help, commands} = this.page
    const id = path.slice(1).join(':')
    if (id === '') return this.showRootHelp()
    if (commands.length > 0) return this.showTopicHelp({name: id, description: help})
    return this.showCommandHelp({id, description: help} as Command.Loadable)
  }

  /** Print the page of a command. */
  override async showCommandHelp(command: Command.Loadable): Promise<void> {
    return this.page ? this.log(this.formatCommand(command)) : super.showCommandHelp(command)
  }

  /** Print the page of the app. */
  protected override async showRootHelp(): Promise<void> {
    return this.page ? this.log(this.formatRoot()) : super.showRootHelp()
  }

  /** Print the page of a group. */
  protected override async showTopicHelp(topic: Interfaces.Topic): Promise<void> {
    return this.page ? this.log(this.formatTopic(topic)) : super.showTopicHelp(topic)
  }

  /** The text of the app's page. */
  override formatRoot(): string {
    return this.page ? this.formatPage(this.page) : super.formatRoot()
  }

  /** The text of a group's page. */
  protected override formatTopic(topic: Interfaces.Topic): string {
    return this.page ? this.formatPage(this.page) : super.formatTopic(topic)
  }

  /** The text of a command's page. */
  protected override formatCommand(command: Command.Loadable): string {
    return this.page ? this.formatPage(this.page) : super.formatCommand(command)
  }

  /** Write to stdout. */
  protected override log(...texts: string[]): void {
    echo(texts.join(' '), {err: this.opts.sendToStderr})
  }

  /** The text of any page. */
  protected formatPage(page: HelpPage): string {
    const commandWidth = this.#termWidth(page.commands.flatMap(({rows, compact}) => (compact ? [] : rows)))
    const blocks = [
      this.formatUsage(page.usage),
      this.#prose(page.help),
      ...page.parameters.map(lineUpFlags).map((section) => this.formatSection(section, this.#termWidth(section.rows))),
      ...page.commands.map((section) =>
        section.compact ? this.#names(section) : this.formatSection(section, commandWidth),
      ),
      this.#examples(page),
      this.#prose(page.epilog),
    ]
    return blocks.filter(Boolean).join('\n\n')
  }

  /** The usage line. */
  protected formatUsage(usage: string): string {
    const [first, ...rest] = wrap(clean(usage), this.width - 'Usage: '.length)
    return [`${this.#paint('Usage:', 'bold')} ${first}`, ...indent(rest, 'Usage: '.length)].join('\n')
  }

  /** A titled list. A term that is wider than `termWidth` gets a line of its own. */
  protected formatSection({title, rows}: HelpSection, termWidth: number): string {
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
    return [this.#title(title), ...(this.#inColour ? lines.map(dimNotes) : lines)].join('\n')
  }

  #names({title, rows}: HelpSection): string {
    const names = wrap(clean(rows.map(({term}) => term).join(', ')), this.width - 2)
    return [this.#title(title), ...names.map((line) => `  ${this.#paint(line, 'cyan')}`)].join('\n')
  }

  #termWidth(rows: readonly HelpRow[]): number {
    const limit = Math.min(WIDEST_TERM, this.width - 4 - NARROWEST_TEXT)
    return rows.reduce((widest, {term}) => {
      const width = isPlain(term) ? term.length : displayWidth(clean(term))
      return width <= limit ? Math.max(widest, width) : widest
    }, 2)
  }

  #prose(text: string): string {
    return indent(fill(clean(text), this.width - 2), 2).join('\n')
  }

  /** A command line is never wrapped, so that it can be copied. */
  #examples({examples, path}: HelpPage): string {
    if (examples.length === 0) return ''
    const lines = examples.flatMap(({term, text}) => {
      const example = withPrompts(clean(term).split('\n'), path[0]!)
      return text ? [...indent(wrap(clean(text), this.width - 2, true), 2), ...indent(example, 4)] : indent(example, 2)
    })
    return [this.#title('Examples'), ...lines].join('\n')
  }

  #title(title: string): string {
    return this.#paint(`${clean(title).replace(/:$/, '')}:`, 'bold')
  }

  #paint(text: string, look: 'bold' | 'cyan'): string {
    return this.#inColour ? paint(text, look) : text
  }
}
