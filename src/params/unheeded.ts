import {quote} from '../system/printable.js'
import type {Parameter} from './parameter.js'
import type {Settings} from './settings.js'
import {shortFlag} from './switches.js'

/** A sentence for each setting of a parameter that has no effect. They do no harm, so only `doctor` reports them. */
export function unheededSettings(parameter: Parameter, isOfGroup: boolean): string[] {
  const {key, info, settings, shape, switches, warning} = parameter
  const sentences = warning ? [warning] : []
  function unless(isHeeded: unknown, why: string, ...names: (keyof Settings)[]): void {
    for (const name of isHeeded ? [] : names) {
      if ((settings[name] ?? false) !== false) sentences.push(`'${name}' of ${quote(key)} has no effect ${why}.`)
    }
  }
  unless(!switches, "beside 'switches'", 'flags', 'type')
  unless(
    !settings.short || info.flags.includes(shortFlag(settings.short)),
    'unless one switch starts with that letter',
    'short',
  )
  unless(!settings.count || settings.type === shape, "beside 'count', unless it is a number", 'type')
  unless(!settings.count, "beside 'count'", 'switches')
  unless(info.words.length > 0, 'on a flag that takes no value', 'metavar', 'complete', 'flagValue')
  unless(settings.flagValue !== undefined, "without 'flagValue'", 'requireEquals')
  unless(shape.form === 'collection', 'without a collection such as types.list()', 'delimiter')
  unless(settings.prompt, "without 'prompt'", 'confirmationPrompt')
  unless(isOfGroup, 'on a command, only on an app or group', 'global')
  unless(settings.default === undefined || shape.form === 'collection', "beside 'default'", 'required')
  return sentences
}
