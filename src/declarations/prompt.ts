import {currentContext} from '../commands/run.js'
import type {TypeLike} from '../params/param-type.js'
import {toParameter} from '../params/parameter.js'
import type {FlagSettings, Settings} from '../params/settings.js'
import {warnOfUnknownOptions} from '../terminal/unknown-options.js'
import type {AllowedDefault, CommonSettings, ResolvedValue} from './inference.js'

// The last three have no place in the types, but act as they do on an option.
const OPTIONS = ['type', 'default', 'showDefault', 'hideInput', 'confirmationPrompt', 'required', 'secret', 'delimiter']

/** Prompt until the answer is valid: `await prompt('Port', {default: 8080})`. Types work as they do for an option. */
export function prompt<
  Type extends TypeLike | undefined = undefined,
  const Default extends AllowedDefault<Type> = undefined,
>(
  text: string,
  options?: Pick<CommonSettings & FlagSettings, 'showDefault' | 'hideInput' | 'confirmationPrompt'> & {
    /** The type that parses and validates the answer. If omitted, it is inferred from `default`. */
    readonly type?: Type
    /** The value for an empty answer. Without a default, the question is asked again. */
    readonly default?: Default
  },
): Promise<NoInfer<ResolvedValue<Type, Default, true>>>
export async function prompt(text: string, options: Settings = {}): Promise<unknown> {
  warnOfUnknownOptions('prompt', options, OPTIONS)
  const parameter = toParameter('answer', {kind: 'option', settings: {...options, prompt: text}})
  // Outside a command there is no context, which only `types.file()` cannot do without.
  const ctx = currentContext()
  const {promptFor} = await import('../params/prompt.js')
  return promptFor(parameter, parameter.fallback, ctx!, (value, answer) => {
    if (parameter.secret && answer) ctx?.run.addSecret(answer)
    return value
  })
}
