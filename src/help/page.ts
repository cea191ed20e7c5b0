/** A line of a list in help: a flag, an argument or a command, and what it is for. */
export interface HelpRow {
  /** The left column. */
  readonly term: string
  /** The right column. */
  readonly text: string
}

/** A titled list in help. */
export interface HelpSection {
  /** Its heading, without the colon. */
  readonly title: string
  /** Its lines. */
  readonly rows: readonly HelpRow[]
  /** A terminal shows only the terms, on as few lines as they need. */
  readonly compact?: boolean
}

/** The help of one command or group, before it is laid out. */
export interface HelpPage {
  /** The names from the app down to the command. */
  readonly path: readonly string[]
  /** How it is called, without the word `Usage:`. */
  readonly usage: string
  /** What it does, in paragraphs. */
  readonly help: string
  /** Its arguments and options. */
  readonly parameters: readonly HelpSection[]
  /** Its commands, by section. */
  readonly commands: readonly HelpSection[]
  /** Command lines, each with what it does if that is known. */
  readonly examples: readonly HelpRow[]
  /** The text that ends the page. */
  readonly epilog: string
}
