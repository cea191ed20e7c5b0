// Questions on a terminal. All of them go through Inquirer, and have the look that is given here.

import {PassThrough} from 'node:stream'
import {StringDecoder} from 'node:string_decoder'

import {Interrupted} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {printableInColour, printableLine, stripColour} from '../system/printable.js'
import {displayWidth, hasUnicode, terminalWidth, wrap} from './layout.js'
import {paint} from './paint.js'
import {usesColour} from './print.js'
import {inRawMode, readUntil, restoring} from './read-input.js'
import {withoutStatus} from './status-line.js'

const HIDE_CURSOR = '\x1b[?25l'
const SHOW_CURSOR = '\x1b[?25h'
// So many characters at once, with no key among them, have been pasted.
const PASTED = /(\P{Cc}{32,})/u

type Prompt<Value> = (streams: {input: NodeJS.ReadableStream; output: NodeJS.WritableStream}) => Promise<Value>

const look: typeof paint = (text, ...looks) => (usesColour('stderr') ? paint(text, ...looks) : text)

/** Text that starts `indent` columns in, broken between words so that each line does. */
export function indented(text: string, indent: number): string {
  return wrap(text, (terminalWidth('stderr') ?? 80) - indent - 1).join(`\n${' '.repeat(indent)}`)
}

/** A question as it stands before its answer. */
export function heading(text: string, hint = ''): string {
  const shown = usesColour('stderr') ? printableInColour(text) : stripColour(printableInColour(text))
  const question = `${look(shown, 'bold')}${hint && look(hint, 'dim')}:`
  return `${look('?', 'green', 'bold')} ${indented(question, 2)}`
}

/** The look of a list, for a `question` that is a {@link heading} already. `keys` says how to pick, in 38 columns. */
export function listTheme(question: string, keys: string): object {
  const [cursor, checked, unchecked] = hasUnicode() ? ['❯', '◉', '◯'] : ['>', '[x]', '[ ]']
  const cyan = (text: string): string => look(text, 'cyan')
  const room = (terminalWidth('stderr') ?? 80) - displayWidth(question.split('\n').at(-1)!) - 1
  return {
    prefix: '',
    icon: {cursor, checked: ` ${look(checked, 'green')}`, unchecked: ` ${unchecked}`},
    style: {
      message: (text: string) => text,
      answer: (text: string) => cyan(displayWidth(text) < room ? text : `\n  ${indented(text, 2)}`),
      highlight: cyan,
      keysHelpTip: () => look(`  ${keys}`, 'dim'),
    },
  }
}

/** Hand `input` the keys up to the next Enter. What was typed ahead of that stays for the next question. */
async function feed(terminal: NodeJS.ReadStream, input: PassThrough, signal: AbortSignal): Promise<void> {
  const decoder = new StringDecoder()
  function take(chunk: Buffer): number | undefined {
    const enter = /\r\n?|\n/.exec(chunk.toString('latin1'))
    const used = enter ? enter.index + enter[0].length : undefined
    for (const [index, text] of decoder.write(chunk.subarray(0, used)).split(PASTED).entries()) {
      // The line is drawn anew for each key, which for a long paste would take minutes.
      if (index % 2 === 1) input.emit('keypress', text, {})
      // Of keys that come together, Node's readline would put the letters at the end, wherever the cursor is.
      else for (const character of text) input.emit('data', character)
    }
    return used
  }
  // Inquirer drops what comes in its first turn of the event loop.
  await new Promise(setImmediate)
  if (!(await readUntil(terminal, take, signal))) input.emit('end')
}

/** Show a prompt of Inquirer's on stderr. Returns undefined if the input ends, as by Ctrl-D. */
export async function interview<Value>(
  terminal: NodeJS.ReadStream,
  prompt: Prompt<Value>,
): Promise<{value: Value} | undefined> {
  const input = Object.assign(new PassThrough(), {isTTY: true, setRawMode: (on: boolean) => terminal.setRawMode(on)})
  const over = new AbortController()
  async function converse(): Promise<{value: Value}> {
    const answer = prompt({input, output: process.stderr})
    const [value] = await Promise.all([answer.finally(() => over.abort()), feed(terminal, input, over.signal)])
    return {value}
  }
  try {
    const showCursor = (): unknown => process.stderr.write(SHOW_CURSOR)
    return await withoutStatus(() => inRawMode(terminal, () => restoring(showCursor, converse)))
  } catch (error) {
    if ((error as Error).name !== 'ExitPromptError') throw error
    if ((error as Error).message.endsWith('EOF')) return undefined
    throw new Interrupted()
  }
}

/** Ask for a line, with the usual keys for editing it. One prompt serves for text, secrets and confirmations. */
export async function askLine(
  terminal: NodeJS.ReadStream,
  question: string,
  isHidden: boolean,
): Promise<string | undefined> {
  const {createPrompt, useEffect, useKeypress, useState} = libraries.inquirer()
  const prompt = createPrompt<string, object>((_, done) => {
    const [typed, setTyped] = useState('')
    const [answer, setAnswer] = useState<string>()
    useKeypress((_key, reader) => {
      // No one can see where the cursor is in a secret, so it stays at the end.
      if (isHidden) Object.assign(reader, {cursor: reader.line.length})
      setTyped(reader.line)
    })
    useEffect((reader) => {
      reader.on('line', (line) => {
        setAnswer(line as string)
        done(line as string)
      })
    }, [])
    if (isHidden) return question + HIDE_CURSOR
    return `${question} ${answer === undefined ? typed : look(printableLine(answer), 'cyan')}`
  })
  return (await interview(terminal, (streams) => prompt({}, streams)))?.value
}
