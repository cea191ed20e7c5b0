import {SayerError} from '../system/errors.js'
import {kebabCase} from '../system/names.js'
import {quote} from '../system/printable.js'
import {checkSettingNames} from './check-names.js'
import {Param, type Params} from './param.js'
import {spellings} from './param-info.js'
import {toParameter, type Parameter} from './parameter.js'
import type {Settings} from './settings.js'
import {shortFlag} from './switches.js'

const ARGUMENT_SETTINGS: readonly (keyof Settings)[] = [
  ...(['type', 'default', 'required', 'callback', 'eager', 'envvar', 'secret', 'complete'] as const),
  ...(['help', 'metavar', 'showDefault', 'hidden', 'deprecated', 'exposeValue'] as const),
]
const OPTION_SETTINGS: readonly (keyof Settings)[] = [
  ...ARGUMENT_SETTINGS,
  ...(['short', 'flags', 'offFlags', 'count', 'switches'] as const),
  ...(['global', 'section', 'delimiter', 'flagValue', 'requireEquals'] as const),
  ...(['prompt', 'hideInput', 'confirmationPrompt', 'exclusive', 'dependsOn', 'exactlyOne'] as const),
]
const LISTS = ['flags', 'offFlags', 'exclusive', 'dependsOn', 'exactlyOne'] as const

/** The parameter that a relation such as `exclusive` names, by its key or its flag. */
export function findRelated(name: string, parameters: readonly Parameter[]): Parameter | undefined {
  return parameters.find(({key, info}) => key === name || kebabCase(key) === name || info.flags.includes(name))
}

/** Whether `text` is spelt as a flag is. */
export function isFlag(text: string): boolean {
  return text !== '--' && /^[^\w\s=][^\s=]+$/.test(text)
}

/** Refuse the ways in which other parsers write their settings. */
function checkShape(settings: Settings): void {
  if (typeof settings !== 'object' || 0 in settings)
    throw new SayerError("its settings must be one object, such as {help: '…', short: 'n'}. Its key is its name.")
  if ([settings.envvar ?? []].flat().some((name) => typeof name === 'object'))
    throw new SayerError("an environment variable is given by its name, as in Env('TOKEN', {...}).")
  const single = LISTS.find((name) => typeof settings[name] === 'string')
  if (single) throw new SayerError(`'${single}' takes a list. Put its value in brackets.`)
}

function checkFlags({key, kind, info, settings}: Parameter, owners: Map<string, string>): void {
  if (kind === 'option' && info.flags.length === 0) throw new SayerError('an option needs a flag.')
  if (settings.offFlags && !info.offFlags) throw new SayerError("only a boolean can have 'offFlags'.")
  if (settings.delimiter === '') throw new SayerError("'delimiter' must not be empty.")
  if (settings.flagValue !== undefined && info.words.length > 1)
    throw new SayerError("a value of several arguments cannot be left out, so it can have no 'flagValue'.")
  for (const flag of spellings(info)) {
    if (!isFlag(flag)) {
      throw new SayerError(`${quote(flag)} is not a flag. Spell it in full, such as '--force' or '-f'.`)
    }
    if (/.[/|,]-/.test(flag))
      throw new SayerError(`${quote(flag)} is several flags. List each in 'flags', or in 'offFlags' if it means false.`)
    const owner = owners.get(flag)
    if (owner !== undefined) throw new SayerError(`the flag ${quote(flag)} is already declared by ${quote(owner)}.`)
    owners.set(flag, key)
  }
}

function checkRelations(parameter: Parameter, parameters: readonly Parameter[]): void {
  for (const relation of ['exclusive', 'dependsOn', 'exactlyOne'] as const) {
    for (const name of parameter.settings[relation] ?? []) {
      const other = findRelated(name, parameters)
      if (!other) throw new SayerError(`'${relation}' names ${quote(name)}, which is not a parameter.`)
      const needed = [parameter, other].find(({info}) => info.required)
      if (needed && relation !== 'dependsOn') {
        throw new SayerError(`'${relation}' cannot hold while ${quote(needed.key)} is required. Add 'required: false'.`)
      }
    }
  }
}

/** A `short` beside `switches` gives way to another option that has its letter. */
function withoutTakenShort(parameter: Parameter, all: readonly Parameter[]): Parameter {
  const {key, settings, switches} = parameter
  if (!switches || settings.short === undefined) return parameter
  const flag = shortFlag(settings.short)
  const owner = all.find((other) => other !== parameter && spellings(other.info).includes(flag))
  if (!owner) return parameter
  const warning = `'short' of ${quote(key)} has no effect, as ${quote(owner.key)} also has ${quote(flag)}.`
  return {...toParameter(key, {...parameter, settings: {...settings, short: undefined}}), warning}
}

function blaming<T>(key: string, check: () => T): T {
  try {
    return check()
  } catch (error) {
    throw error instanceof SayerError ? new SayerError(`parameter ${quote(key)}: ${error.message}`) : error
  }
}

/** Check a command's declarations, alone and together. An error names the key. */
export function toParameters(params: Params): Parameter[] {
  const owners = new Map<string, string>()
  let variadic: string | undefined
  const declared = Object.entries(params).map(([key, param]) =>
    blaming(key, () => {
      if (!(param instanceof Param)) throw new SayerError('declare it with Option(), Argument(), Env() or the like.')
      const {kind, settings} = param.declaration
      // `sayer bundle` has loaded the commands, so a bundle does without this advice.
      if (!SAYER_IS_BUNDLE) checkShape(settings)
      checkSettingNames(settings, kind === 'option' ? OPTION_SETTINGS : [...ARGUMENT_SETTINGS, 'passThrough'])
      return toParameter(key, param.declaration)
    }),
  )
  const parameters = declared.map((parameter) => withoutTakenShort(parameter, declared))
  for (const parameter of parameters) {
    blaming(parameter.key, () => {
      if (!parameter.state) checkFlags(parameter, owners)
      if (parameter.kind === 'argument' && parameter.info.repeats) {
        if (variadic) throw new SayerError(`only one argument can be variadic, and ${quote(variadic)} already is.`)
        variadic = parameter.key
      }
      checkRelations(parameter, parameters)
    })
  }
  return parameters
}
