import stringWidth from 'string-width'
import wrapAnsi from 'wrap-ansi'

import {stripColour} from './printable.js'

// Measuring other text needs Intl.Segmenter, which takes about 20 ms to start.
const PLAIN_ASCII = /^[ -~]*$/

/** How many columns a line of text fills. */
export function displayWidth(text: string): number {
  const bare = stripColour(text)
  return PLAIN_ASCII.test(bare) ? bare.length : stringWidth(bare)
}

/** Text padded with spaces to `width` columns. */
export function padEnd(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - displayWidth(text)))
}

/** The width of the terminal behind `stream`, else of the `COLUMNS` variable, if either is known. */
export function terminalWidth(stream: NodeJS.WriteStream = process.stdout): number | undefined {
  const columns = (stream.isTTY && stream.columns) || Number(process.env.COLUMNS)
  return columns > 0 ? Math.floor(columns) : undefined
}

function wrapPlain(line: string, width: number): string[] {
  const lines: string[] = []
  let rest = line
  while (rest.length > width) {
    const space = rest.lastIndexOf(' ', width)
    const end = space > 0 ? space : width
    lines.push(rest.slice(0, end).trimEnd())
    rest = rest.slice(end).trimStart()
  }
  return [...lines, rest]
}

/** Break text into lines of at most `width` columns, at spaces where it can. */
export function wrap(text: string, width: number): string[] {
  const columns = Math.max(1, width)
  return text.split('\n').flatMap((line) => {
    if (PLAIN_ASCII.test(line)) return wrapPlain(line, columns)
    return displayWidth(line) <= columns ? line : wrapAnsi(line, columns, {hard: true}).split('\n')
  })
}
