import {formatFilename, type HelpPage} from 'sayer'

/** A kind of page that `docs generate` writes. */
export interface Format {
  /** Where the pages go, unless the user says. */
  readonly folder: string
  /** The first line of every page. A file that starts with it is ours to replace. */
  readonly mark: string
  /** The texts of the pages, by their paths within the folder. In `pages`, each group comes before its commands. */
  write(pages: readonly HelpPage[]): Map<string, string>
  /** Whether a file in the folder may be a page of this app. */
  isPage(name: string, app: string): boolean
}

/** `wanted`, or with a number after it if that is `taken`. Windows and macOS take names that differ in case for one. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${wanted}-${count}`
  taken.add(name.toLowerCase())
  return name
}

/** Text without colours, and with other control characters spelt out. Its lines stay. */
function plain(text: string): string {
  // eslint-disable-next-line no-control-regex -- a colour starts with one
  const lines = text.replace(/\x1b\[[\d;:]*m/g, '').split(/\r?\n/)
  return lines.map((line) => formatFilename(line.replaceAll('\t', '    '))).join('\n')
}

/** A page in which no text can drive the terminal that it is read on. */
export function withPlainText(page: HelpPage): HelpPage {
  const cleanText = (_key: string, value: unknown): unknown => (typeof value === 'string' ? plain(value) : value)
  return JSON.parse(JSON.stringify(page), cleanText) as HelpPage
}
