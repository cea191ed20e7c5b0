import type {Command, Interfaces} from '@oclif/core'

import type {ParamInfo} from '../params/param-info.js'
import {constantCase} from '../system/names.js'
import type {Description} from './description.js'

function shownDefault(value: unknown): string | undefined {
  if (Array.isArray(value)) return value.join(', ')
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined
}

function valueOf(declared: object): ParamInfo['oclifValue'] {
  const {
    parse,
    min,
    max,
    default: fallback,
  } = declared as {parse?: unknown; min?: number; max?: number; default?: unknown}
  // Only its parser sets an integer apart, and each copy of oclif has its own. All have this message.
  if (String(parse).includes('Expected an integer')) return {isInteger: true, min, max}
  return fallback === true ? {isOn: true} : undefined
}

/** The flags and args of a plain oclif command, for our help and completion. oclif itself parses them. */
function fromOclif({flags = {}, args = {}, enableJsonFlag}: Partial<Command.Cached>): ParamInfo[] {
  const options = Object.entries(flags).map(([key, flag]): ParamInfo => {
    const valued = flag.type === 'option' ? (flag as Interfaces.OptionFlag<unknown>) : undefined
    return {
      key,
      kind: 'option',
      flags: [`--${key}`, ...(flag.char ? [`-${flag.char}`] : [])],
      offFlags: 'allowNo' in flag && flag.allowNo ? [`--no-${key}`] : undefined,
      words: valued ? [{name: 'value', choices: valued.options}] : [],
      metavar: valued?.helpValue === undefined ? undefined : [valued.helpValue].flat().join(' '),
      help: flag.summary ?? flag.description,
      repeats: valued?.multiple,
      required: flag.required,
      hidden: flag.hidden,
      deprecated: Boolean(flag.deprecated),
      defaultText: flag.noCacheDefault ? undefined : shownDefault(valued?.default),
      envvars: flag.env ? [flag.env] : undefined,
      typedOnly: (Boolean(enableJsonFlag) && key === 'json') || undefined,
      oclifValue: valueOf(flag),
    }
  })
  // The old `@oclif/command` has them in a list.
  const named = Object.entries(args).map(([key, arg]) => [Array.isArray(args) ? arg.name : key, arg] as const)
  const positionals = named.map(([key, arg]): ParamInfo => ({
    key,
    kind: 'argument',
    flags: [],
    words: [{name: 'value', choices: arg.options}],
    metavar: constantCase(key),
    help: arg.description,
    repeats: 'multiple' in arg && arg.multiple === true,
    required: arg.required,
    hidden: arg.hidden,
    defaultText: arg.noCacheDefault ? undefined : shownDefault(arg.default),
    oclifValue: valueOf(arg),
  }))
  return [...positionals, ...options]
}

/** oclif keeps a class's own statics in its manifest, so a plain command can have these too. */
function forAgents({effect, mcp}: Record<string, unknown>): Pick<Description, 'effect' | 'mcp'> {
  return {
    effect: (['read', 'write', 'destructive'] as const).find((one) => one === effect),
    mcp: mcp === false ? false : undefined,
  }
}

/** Describe a plain oclif command, from its class or from its entry in a manifest. */
export function describeOclif(command: Partial<Command.Cached>): Description {
  const {summary, description, examples, hidden, state, enableJsonFlag, baseFlags} = command
  const json = enableJsonFlag ? {json: {type: 'boolean', description: 'Format the output as JSON.'}} : {}
  const flags = {...json, ...(baseFlags as object), ...command.flags} as Command.Cached['flags']
  return {
    isOclif: true,
    ...forAgents(command),
    params: fromOclif({flags, args: command.args, enableJsonFlag}),
    help: [summary, description].filter(Boolean).join('\n\n'),
    shortHelp: (summary ?? description)?.split('\n', 1)[0],
    examples,
    hidden,
    deprecated: state === 'deprecated',
    aliases: [...(command.aliases ?? []), ...(command.hiddenAliases ?? [])],
    allowExtraArgs: command.strict === false,
  }
}
