import {kebabCase} from '../system/names.js'
import {printableLine} from '../system/printable.js'
import {ask, confirm, type Question} from '../terminal/ask.js'
import {fromDefault, fromText} from './convert.js'
import type {ParamContext} from './param-context.js'
import {isBoolean, withoutValue} from './param-type.js'
import {showValue, type Parameter} from './parameter.js'

export {NoAnswer} from '../terminal/ask.js'

function questionText({key, settings}: Parameter): string {
  if (typeof settings.prompt === 'string') return settings.prompt
  const words = kebabCase(key).replaceAll('-', ' ')
  return words.charAt(0).toUpperCase() + words.slice(1)
}

function hintFor({shape, settings, secret}: Parameter, fallback: unknown): string {
  const choices = shape.form === 'scalar' && shape.choices ? ` (${shape.choices.join(', ')})` : ''
  const {showDefault} = settings
  if (typeof showDefault === 'string') return `${choices} [${showDefault}]`
  const shown = fallback === undefined || secret || showDefault === false ? '' : showValue(shape, fallback)
  return printableLine(shown ? `${choices} [${shown}]` : choices)
}

/** Ask for the value of `parameter` until it converts and `finish`, which returns the result, accepts it. */
export async function promptFor(
  parameter: Parameter,
  fallback: unknown,
  ctx: ParamContext,
  finish: (value: unknown, answer?: string) => unknown,
): Promise<unknown> {
  const {shape, settings, secret} = parameter
  const text = questionText(parameter)
  if (isBoolean(shape)) return finish(await confirm(text, {default: fallback === true}))

  const {confirmationPrompt} = settings
  const onEmpty: Question<unknown>['onEmpty'] = async () =>
    finish(fallback === undefined ? undefined : await fromDefault(parameter, fallback, ctx))
  return ask({
    text,
    hint: hintFor(parameter, fallback),
    hideInput: settings.hideInput,
    confirmation: confirmationPrompt === true ? 'Repeat for confirmation' : confirmationPrompt || undefined,
    onEmpty: fallback === undefined && settings.required !== false ? undefined : onEmpty,
    async accept(answer) {
      let value: unknown
      try {
        value = await fromText(parameter, answer, ctx)
      } catch (error) {
        throw secret ? withoutValue(error, shape) : error
      }
      return finish(value, answer)
    },
  })
}
