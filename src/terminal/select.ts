import {BadParameter, SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {plainLabel} from '../system/printable.js'
import {openAnswers, unattended} from './answers.js'
import {ask, NoAnswer} from './ask.js'
import {echo} from './echo.js'
import {heading, indented, interview, listTheme} from './interview.js'
import {hasUnicode} from './layout.js'
import {canRedraw} from './status-line.js'

/** A choice for {@link select}: a string, or a value with a label to show for it. */
export type Choice<Value> = (Value & string) | {readonly value: Value; readonly label: string}

interface Entry<Value> {
  readonly value: Value
  readonly name: string
}

function entriesOf<Value>(choices: readonly Choice<Value>[]): Entry<Value>[] {
  return choices.map((choice) =>
    typeof choice === 'string'
      ? {value: choice, name: plainLabel(choice)}
      : {value: choice.value, name: plainLabel(choice.label)},
  )
}

/** The entries as a list shows them, after marks that take `indent` columns. */
function fitted<Value>(entries: readonly Entry<Value>[], indent: number): (Entry<Value> & {short: string})[] {
  return entries.map((entry) => ({...entry, name: indented(entry.name, indent), short: entry.name}))
}

/** Ask with the arrow keys, if there is a terminal for that. */
async function byKeys<Value>(
  text: string,
  prompt: Parameters<typeof interview<Value>>[1],
): Promise<{value: Value} | undefined> {
  const terminal = !unattended() && canRedraw() ? openAnswers() : undefined
  if (!terminal?.isTTY) return undefined
  try {
    const answer = await interview(terminal, prompt)
    if (!answer) throw new NoAnswer(text)
    return answer
  } finally {
    if (terminal !== process.stdin) terminal.destroy()
  }
}

function showNumbered(entries: readonly Entry<unknown>[]): void {
  if (!unattended()) echo(entries.map(({name}, index) => `${index + 1}) ${name}`).join('\n'), {err: true})
}

function entryFor<Value>(answer: string, entries: readonly Entry<Value>[]): Entry<Value> | undefined {
  const word = answer.trim()
  return entries.find(({name}) => name === word) ?? entries.find((_, index) => String(index + 1) === word)
}

/** The work of `select`. */
export async function select<Value>(text: string, choices: readonly Choice<Value>[], fallback?: Value): Promise<Value> {
  if (choices.length === 0) throw new SayerError('select() needs at least one choice.')
  const entries = entriesOf(choices)
  const picked = await byKeys<Value>(text, (streams) => {
    const message = heading(text)
    const theme = listTheme(message, 'Arrows move, Enter picks')
    return libraries
      .inquirerSelect()
      .default<Value>({message, choices: fitted(entries, 2), default: fallback, theme}, streams)
  })
  if (picked) return picked.value

  const preset = entries.find(({value}) => value === fallback)
  showNumbered(entries)
  return ask({
    text,
    hint: preset ? ` [${preset.name}]` : '',
    onEmpty: preset && (() => preset.value),
    accept(answer) {
      const entry = entryFor(answer, entries)
      if (!entry) throw new BadParameter(`Answer with a choice, or its number from 1 to ${entries.length}.`)
      return entry.value
    },
  })
}

/** The work of `multiselect`. */
export async function multiselect<Value>(
  text: string,
  choices: readonly Choice<Value>[],
  fallback?: readonly Value[],
): Promise<Value[]> {
  if (choices.length === 0) return []
  const entries = entriesOf(choices).map((entry) => ({...entry, checked: fallback?.includes(entry.value) ?? false}))
  const picked = await byKeys<Value[]>(text, (streams) => {
    const message = heading(text)
    const theme = listTheme(message, 'Arrows move, Space picks, Enter ends')
    return libraries
      .inquirerCheckbox()
      .default<Value>({message, choices: fitted(entries, hasUnicode() ? 4 : 6), theme}, streams)
  })
  if (picked) return picked.value

  const preset = entries.filter(({checked}) => checked)
  showNumbered(entries)
  return ask({
    text,
    hint: preset.length > 0 ? ` [${preset.map(({name}) => name).join(', ')}]` : '',
    // With nobody there, only a default can stand for an answer.
    onEmpty: fallback || !unattended() ? () => preset.map(({value}) => value) : undefined,
    accept(answer) {
      // A choice may have a comma or a space in its own text.
      const split = (part: string, at: RegExp): string[] => (entryFor(part, entries) ? [part] : part.split(at))
      const words = split(answer, /,/).flatMap((part) => split(part, /\s+/))
      const named = words.filter((word) => word.trim()).map((word) => entryFor(word, entries))
      if (named.includes(undefined))
        throw new BadParameter(
          `Answer with choices, or their numbers from 1 to ${entries.length}, separated by commas.`,
        )
      return entries.filter((entry) => named.includes(entry)).map(({value}) => value)
    },
  })
}
