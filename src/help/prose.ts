import {wrap} from '../terminal/layout.js'

const LIST_ITEM = /^\s*(?:[-*\u2022]|\d+[.)]) /
// As in Markdown, two spaces at the end of a line keep the break there.
const KEPT_BREAK = '  '

/** Take out the indentation that text gets from the source code around it. */
function dedent(text: string): string {
  const [first = '', ...rest] = text.trimEnd().split(/\r?\n/)
  const indents = rest.filter((line) => line.trim()).map((line) => line.search(/\S/))
  // After a first line with a colon at its end, the indentation is the author's own.
  const margin = first.endsWith(':') ? 0 : Math.min(...indents)
  return [first, ...rest.map((line) => line.slice(margin))].join('\n').trim()
}

/** An author's text for a page. As in Click, it ends at `\f`, and the paragraph after a line `\b` keeps its lines. */
export function tidy(text: string): string {
  const keepLines = (_: string, paragraph: string): string => paragraph.trimEnd().replace(/ *$/gm, KEPT_BREAK)
  return dedent(text.split('\f', 1)[0]!)
    .replace(/^ *[\b] *\n((?: *\S.*(?:\n(?= *\S))?)+)/gm, keepLines)
    .replaceAll('\b', '')
}

/** Whether a text is more than one paragraph to be filled. */
export function hasStructure(text: string): boolean {
  return text.includes('\n') && joinLines(text).length > 1
}

/** The lines of `text`, with each paragraph on one. An indented line or a list item starts a line of its own. */
function joinLines(text: string): string[] {
  const lines: string[] = []
  for (const line of text.split('\n')) {
    const last = lines.at(-1) ?? ''
    const continues = /^\S/.test(last) && !last.endsWith(KEPT_BREAK) && /^\S/.test(line) && !LIST_ITEM.test(line)
    if (continues) lines[lines.length - 1] = `${last} ${line}`
    else lines.push(line)
  }
  return lines
}

/** Fill `text` to `width` columns. A URL stays whole, so that it can be clicked. */
export function fill(text: string, width: number): string[] {
  return joinLines(text).flatMap((line) => {
    if (line.endsWith(KEPT_BREAK) || line.trim() === '') return line.trimEnd()
    const lead = LIST_ITEM.exec(line)?.[0] ?? /^\s*/.exec(line)![0]
    const margin = ' '.repeat(lead.length)
    const lines = wrap(line.slice(lead.length).trim(), width - lead.length, true)
    return lines.map((part, index) => (index === 0 ? lead.replace(/\s/g, ' ') : margin) + part)
  })
}
