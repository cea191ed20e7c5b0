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
      help: [flag.summary, flag.description].filter(Boolean).join('\n\n') || undefined,
      section: flag.helpGroup && flag.helpGroup !== 'GLOBAL' ? `${flag.helpGroup} options` : undefined,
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

/** What oclif's help shows of a flag or an arg. Defaults are left out, as they may come from the environment. */
const SHOWN = ['summary', 'description', 'helpGroup', 'helpLabel', 'helpValue', 'aliases', 'required'].concat([
  'exclusive',
  'dependsOn',
  'combinable',
])

function textsOf(declared: object = {}): Record<string, object> {
  const shownOf = (one: object): object => Object.fromEntries(SHOWN.map((name) => [name, Reflect.get(one, name)]))
  return Object.fromEntries(Object.entries(declared).map(([key, one]) => [key, shownOf(one as object)]))
}

/** What a deprecated command says of what follows it, or `true`. */
function deprecationOf({state, deprecationOptions}: Partial<Command.Cached>): boolean | string {
  if (state !== 'deprecated') return false
  const {message, to} = deprecationOptions ?? {}
  return message ?? (to ? `use '${to.replaceAll(':', ' ')}'` : true)
}

/** Describe a plain oclif command, from its class or from its entry in a manifest. */
export function describeOclif(command: Partial<Command.Cached>): Description {
  const {summary, description, hidden, state, usage, strict, enableJsonFlag, baseFlags, args} = command
  const {aliases = [], hiddenAliases = [], deprecateAliases, deprecationOptions} = command
  const examples = command.examples ?? (command.example as Command.Example[] | undefined)
  const json = {type: 'boolean', description: 'Format output as json.', helpGroup: 'GLOBAL'}
  const flags = {
    ...(enableJsonFlag ? {json} : {}),
    ...(baseFlags as object),
    ...command.flags,
  } as Command.Cached['flags']
  return {
    isOclif: true,
    ...forAgents(command),
    params: fromOclif({flags, args, enableJsonFlag}),
    help: [summary, description].filter(Boolean).join('\n\n'),
    shortHelp: (summary ?? description)?.split('\n', 1)[0],
    examples,
    hidden,
    deprecated: deprecationOf(command),
    aliases: [...aliases, ...hiddenAliases],
    hiddenAliases,
    allowExtraArgs: strict === false,
    oclif: {
      ...{summary, description, examples, state, usage, strict, enableJsonFlag, deprecateAliases, deprecationOptions},
      flags: textsOf(flags),
      args: textsOf(args),
    },
  }
}
