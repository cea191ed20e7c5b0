import type {Command, Interfaces} from '@oclif/core'

import type {ParamInfo} from '../params/param-info.js'
import type {Parameter} from '../params/parameter.js'
import {constantCase} from '../system/names.js'
import type {Context} from './context.js'

const isShort = (flag: string): boolean => /^-[^-]$/.test(flag)
const bare = (flag: string): string => flag.replace(/^\W+/, '')

/** A parameter, with what oclif's own parser needs of it where its command is loaded. */
export interface OclifParam extends ParamInfo {
  readonly default?: unknown
  readonly parse?: (word: string, ctx: Context) => unknown
}

/** A parameter for oclif. A default that is secret, or more than a plain value, is left to its text in help. */
export function toOclifParam({info, shape, secret, settings: {default: value}}: Parameter): OclifParam {
  const isPlain = ['string', 'number', 'boolean'].includes(typeof value)
  const type = shape.form === 'collection' ? shape.item : shape
  return {
    ...info,
    default: isPlain && !secret && info.defaultText !== undefined ? value : undefined,
    parse: type.form === 'scalar' ? (word, ctx) => type.parse(word, ctx) : undefined,
  }
}

const DERIVED = Symbol('derived')

/** Whether an oclif flag or arg is one that we have made from a parameter. */
export const isDerived = (declared: object): boolean => DERIVED in declared

/**
 * Our text for oclif's help, which takes it for a template, and fills it in once or twice as the place has it. No escape
 * survives both, so an unseen character parts each `<%` and `%>`, but for the two placeholders that we fill in too.
 */
export function asTemplate<Text extends string | undefined>(text: Text): Text {
  const marks = /(<%[=-]\s*(?:config\.bin|command\.id)\s*%>)|<(?=%)|%(?=>)/g
  return text?.replace(marks, (mark, placeholder?: string) => placeholder ?? `${mark}\u200b`) as Text
}

function common(param: OclifParam): object {
  const {help, hidden, required, envvars, repeats, words, parse} = param
  const defaultText = asTemplate(param.defaultText)
  return {
    [DERIVED]: true,
    description: asTemplate(help),
    defaultHelp: defaultText === param.defaultText ? undefined : () => Promise.resolve(defaultText),
    hidden,
    // oclif would refuse a command line that a variable completes.
    required: Boolean(required && !envvars),
    default: param.default ?? (words.length > 0 ? defaultText : undefined),
    ...(words.length > 0 && {
      type: 'option',
      input: [],
      parse: async (word: string, command: {ctx: Context}) => (parse ? parse(word, command?.ctx) : word),
      multiple: repeats === true || words.length > 1,
      options: words.length === 1 ? words[0]?.choices : undefined,
    }),
  }
}

function toFlag(info: OclifParam, flags: readonly string[]): [string, object] {
  const [name = bare(flags[0]!), ...aliases] = flags.filter((flag) => !isShort(flag)).map(bare)
  const [char, ...charAliases] = flags.filter(isShort).map(bare)
  const flag = {
    type: 'boolean',
    parse: (input: boolean) => Promise.resolve(input),
    ...common(info),
    name,
    char,
    aliases,
    charAliases,
    env: info.envvars?.[0],
    helpValue: info.optionalValue ? `[${info.metavar ?? info.words[0]!.choices?.join('|') ?? 'value'}]` : info.metavar,
    helpGroup: info.section,
    delimiter: info.delimiter,
    allowNo: info.offFlags?.includes(`--no-${name}`) ?? false,
    deprecated: typeof info.deprecated === 'string' ? {message: info.deprecated} : info.deprecated,
  }
  return [name, flag]
}

/** Options as oclif flags. A switch, or an off-spelling other than `--no-name`, becomes a flag of its own. */
export function toOclifFlags(params: readonly OclifParam[]): Interfaces.FlagInput {
  const entries = params.flatMap((info) => {
    if (info.kind !== 'option') return []
    if (info.switches)
      return info.switches.map(({flags, help = info.help}) =>
        toFlag({...info, help, required: false, default: undefined}, flags),
      )
    const off = info.offFlags?.filter((flag) => !info.flags.includes(flag.replace('--no-', '--'))) ?? []
    return [
      toFlag(info, info.flags),
      ...(off.length > 0 ? [toFlag({...info, default: undefined, help: `Opposite of ${info.flags[0]}.`}, off)] : []),
    ]
  })
  return Object.fromEntries(entries) as Interfaces.FlagInput
}

/** Arguments as oclif args. */
export function toOclifArgs(params: readonly OclifParam[]): Interfaces.ArgInput {
  const args = params.filter((info) => info.kind === 'argument')
  return Object.fromEntries(args.map((info) => [info.key, {...common(info), name: info.key}])) as Interfaces.ArgInput
}

function shownDefault(value: unknown): string | undefined {
  if (Array.isArray(value)) return value.join(', ')
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined
}

/** The flags and args of a plain oclif command, for our help and completion. oclif itself parses them. */
export function fromOclif({flags = {}, args = {}}: Partial<Pick<Command.Cached, 'flags' | 'args'>>): ParamInfo[] {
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
  }))
  return [...positionals, ...options]
}
