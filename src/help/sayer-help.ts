import type {Command, Help, Interfaces} from '@oclif/core'

import {lazyBase} from '../system/lazy-base.js'
import * as libraries from '../system/libraries.js'
import {echo} from '../terminal/echo.js'
import {terminalWidth} from '../terminal/layout.js'
import {usesColour} from '../terminal/print.js'
import type {HelpLayout} from './help-layout.js'
import type {HelpPage, HelpSection} from './page.js'

const WIDEST_PAGE = 120

const layoutCode = (): typeof import('./help-layout.js') => libraries.helpLayout() as ReturnType<typeof layoutCode>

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
    const layout = this.#layout
    const commandWidth = layout.termWidth(page.commands.flatMap(({rows, compact}) => (compact ? [] : rows)))
    const parameters = page.parameters.map(layoutCode().lineUpFlags)
    const blocks = [
      this.formatUsage(page.usage),
      layout.prose(page.help),
      ...parameters.map((section) => this.formatSection(section, layout.termWidth(section.rows))),
      ...page.commands.map((section) =>
        section.compact ? layout.names(section) : this.formatSection(section, commandWidth),
      ),
      layout.examples(page),
      layout.prose(page.epilog),
    ]
    return blocks.filter(Boolean).join('\n\n')
  }

  /** The usage line. */
  protected formatUsage(usage: string): string {
    return this.#layout.usage(usage)
  }

  /** A titled list. A term that is wider than `termWidth` gets a line of its own. */
  protected formatSection({title, rows}: HelpSection, termWidth: number): string {
    return this.#layout.section({title, rows}, termWidth)
  }

  get #layout(): HelpLayout {
    return new (layoutCode().HelpLayout)(this.width, this.#inColour)
  }
}
