/* eslint-disable no-control-regex -- control characters are this file's subject */

const NOT_PLAIN = /[^ -~]/
const COLOUR_CODES = /\x1b\[[\d;:]*m/g
// C0 and C1 controls but tab and line feed, and the marks that reorder text.
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g

function spellOut(character: string): string {
  const code = character.charCodeAt(0)
  return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`
}

/** Whether text is one line of printable ASCII, in which each character fills one column. */
export function isPlain(text: string): boolean {
  return !NOT_PLAIN.test(text)
}

/** Text without its colour codes. */
export function stripColour(text: string): string {
  return text.includes('\x1b') ? text.replace(COLOUR_CODES, '') : text
}

/** Text that cannot drive a terminal: its control characters are spelt out. Lines and tabs stay. */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(CONTROLS, spellOut)
}

/** As {@link printable}, but colour codes stay. */
export function printableInColour(text: string): string {
  const colours = text.match(COLOUR_CODES) ?? []
  return text
    .split(COLOUR_CODES)
    .map((part, index) => printable(part) + (colours[index] ?? ''))
    .join('')
}

/** As {@link printable}, on one line. */
export function printableLine(text: string): string {
  return text.replace(CONTROLS, spellOut).replaceAll('\n', '\\n').replaceAll('\t', '\\t')
}

/** A label that an author may have styled, as one line of plain text. */
export function plainLabel(text: string): string {
  return printableLine(stripColour(text))
}

/** A value as messages show it: in quotes, on one line, and cut if it is long. */
export function quote(text: string): string {
  const line = printableLine(text.length > 300 ? `${text.slice(0, 300)}…` : text)
  // These come with pasted text, and would look like a space or like nothing.
  return `'${line.replace(/[\xa0\u200b\ufeff]/g, spellOut)}'`
}
