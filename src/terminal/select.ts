import * as libraries from '../system/libraries.js'
import {unattended} from './answers.js'
import {ask} from './ask.js'
import {echo} from './echo.js'
import {BadParameter, Interrupted, SayerError} from './errors.js'
import {plainLabel} from './printable.js'
import {inRawMode, restoring} from './read-input.js'
import {canRedraw, clearStatus} from './status-line.js'

/** One of the choices of {@link select}: text, or a value with the text that stands for it. */
export type Choice<Value> = (Value & string) | {readonly value: Value; readonly label: string}

/** The work of `select`. */
export async function select<const Value>(
  text: string,
  choices: readonly Choice<Value>[],
  options: {/** The value that Enter alone picks. */ readonly default?: NoInfer<Value>} = {},
): Promise<Value> {
  if (choices.length === 0) throw new SayerError('select() needs at least one choice.')
  const entries = choices.map((choice) =>
    typeof choice === 'string'
      ? {value: choice, name: plainLabel(choice)}
      : {value: choice.value, name: plainLabel(choice.label)},
  )
  if (!unattended() && process.stdin.isTTY && canRedraw()) {
    clearStatus()
    const {default: selectWithKeys} = libraries.inquirerSelect()
    const question = {message: text, choices: entries, default: options.default}
    const showCursor = (): unknown => process.stderr.write('\x1b[?25h')
    const pick = (): Promise<Value> => selectWithKeys<Value>(question, {output: process.stderr})
    return inRawMode(process.stdin, () => restoring(showCursor, pick)).catch((error: Error) => {
      throw error.name === 'ExitPromptError' ? new Interrupted() : error
    })
  }

  const preset = entries.find(({value}) => value === options.default)
  if (!unattended()) echo(entries.map(({name}, index) => `${index + 1}) ${name}`).join('\n'), {err: true})
  return ask({
    text,
    hint: preset ? ` [${preset.name}]` : '',
    onEmpty: preset && (() => preset.value),
    accept(answer) {
      const picked =
        entries.find(({name}) => name === answer.trim()) ??
        entries.find((_, index) => String(index + 1) === answer.trim())
      if (!picked) throw new BadParameter(`Answer with a choice, or its number from 1 to ${entries.length}.`)
      return picked.value
    },
  })
}
