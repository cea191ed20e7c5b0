import * as libraries from '../system/libraries.js'
import {isPlain, stripColour} from '../system/printable.js'
import {terminalAt, type StreamName} from '../system/standard-streams.js'

/** How many columns a line of text fills. */
export function displayWidth(text: string): number {
  const bare = stripColour(text)
  // Measuring other text needs Intl.Segmenter, which takes about 20 ms to start.
  return isPlain(bare) ? bare.length : libraries.wideText().stringWidth(bare)
}

/** Text padded with spaces to `width` columns. */
export function padEnd(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - displayWidth(text)))
}

/** The width of the terminal behind `stream`, else of the `COLUMNS` environment variable, if either is known. */
export function terminalWidth(stream: StreamName): number | undefined {
  const columns = terminalAt(stream)?.columns || Number(process.env.COLUMNS)
  return columns > 0 ? Math.floor(columns) : undefined
}

/** Returns the terminal size of stdout or stderr. Without a TTY, uses `COLUMNS` and `LINES`, or else 80 by 24. */
export function terminalSize(): {columns: number; rows: number} {
  const stream = terminalAt('stdout') ? 'stdout' : 'stderr'
  const rows = terminalAt(stream)?.rows || Number(process.env.LINES)
  return {columns: terminalWidth(stream) ?? 80, rows: rows > 0 ? Math.floor(rows) : 24}
}

/** Whether the terminal can show blocks and arrows. */
export function hasUnicode(): boolean {
  const {LC_ALL, LC_CTYPE, LANG, WT_SESSION, TERM_PROGRAM, TERM} = process.env
  if (process.platform === 'win32') return Boolean(WT_SESSION ?? TERM_PROGRAM)
  return TERM !== 'linux' && /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '')
}

function wrapPlain(line: string, width: number, keepsUrls: boolean): string[] {
  const lines: string[] = []
  let rest = line
  while (rest.length > width) {
    const space = rest.lastIndexOf(' ', width)
    const url = keepsUrls ? /^\S*:\/\/\S*/.exec(rest)?.[0] : undefined
    const end = space > 0 ? space : (url?.length ?? width)
    if (end === rest.length) break
    lines.push(rest.slice(0, end).trimEnd())
    rest = rest.slice(end).trimStart()
  }
  return [...lines, rest]
}

/** Break text into lines of at most `width` columns, at spaces where it can. */
export function wrap(text: string, width: number, keepsUrls = false): string[] {
  const columns = Math.max(1, width)
  return text.split('\n').flatMap((line) => {
    if (isPlain(line)) return wrapPlain(line, columns, keepsUrls)
    if (displayWidth(line) <= columns) return line
    const {wrapAnsi} = libraries.wideText()
    return wrapAnsi(line, columns, {hard: !(keepsUrls && line.includes('://'))}).split('\n')
  })
}

/** Text cut to at most `width` columns, with an ellipsis where it was cut. */
export function truncate(text: string, width: number): string {
  if (displayWidth(text) <= width) return text
  let kept = ''
  // eslint-disable-next-line no-control-regex -- a colour code is kept whole
  for (const [piece] of text.matchAll(/\x1b\[[\d;:]*m|./gsu)) {
    if (displayWidth(kept + piece) >= width) break
    kept += piece
  }
  return width > 0 ? `${kept}…` : ''
}

/** A message for stderr, broken at spaces if that is a terminal. A long word, such as a path, stays whole. */
export function fitMessage(text: string): string {
  const width = terminalAt('stderr') && terminalWidth('stderr')
  if (width === undefined) return text
  const fitLine = (line: string): string => {
    const lines: string[] = []
    for (const word of line.split(/(?<=\S) /)) {
      const joined = `${lines.at(-1)} ${word}`
      if (lines.length === 0) lines.push(word)
      else if (displayWidth(joined) <= width) lines[lines.length - 1] = joined
      else lines.push(`  ${word}`)
    }
    return lines.join('\n')
  }
  return text.split('\n').map(fitLine).join('\n')
}
