import type {Command, Interfaces} from '@oclif/core'

import {constantCase} from './names.js'
import type {ParamInfo} from './param-info.js'

const isShort = (flag: string): boolean => /^-[^-]$/.test(flag)
const bare = (flag: string): string => flag.replace(/^\W+/, '')

function common({help, hidden, required, envvars, defaultText, repeats, words}: ParamInfo): object {
  return {
    description: help,
    hidden,
    // oclif would refuse a command line that a variable completes.
    required: required && !envvars,
    ...(words.length > 0 && {
      type: 'option',
      input: [],
      parse: (input: string) => Promise.resolve(input),
      multiple: repeats === true || words.length > 1,
      options: words.length === 1 ? words[0]?.choices : undefined,
      default: defaultText,
    }),
  }
}

function toFlag(info: ParamInfo, flags: readonly string[]): [string, object] {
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
    helpValue: info.metavar,
    allowNo: info.offFlags?.includes(`--no-${name}`) ?? false,
    deprecated: typeof info.deprecated === 'string' ? {message: info.deprecated} : info.deprecated,
  }
  return [name, flag]
}

/** Options as oclif flags. A switch, or an off-spelling other than `--no-name`, becomes a flag of its own. */
export function toOclifFlags(params: readonly ParamInfo[]): Interfaces.FlagInput {
  const entries = params.flatMap((info) => {
    if (info.kind !== 'option') return []
    if (info.switches) return info.flags.map((flag) => toFlag({...info, required: false}, [flag]))
    const off = info.offFlags?.filter((flag) => !info.flags.includes(flag.replace('--no-', '--'))) ?? []
    return [
      toFlag(info, info.flags),
      ...(off.length > 0 ? [toFlag({...info, help: `Opposite of ${info.flags[0]}.`}, off)] : []),
    ]
  })
  return Object.fromEntries(entries) as Interfaces.FlagInput
}

/** Arguments as oclif args. */
export function toOclifArgs(params: readonly ParamInfo[]): Interfaces.ArgInput {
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
  const positionals = Object.entries(args).map(([key, arg]): ParamInfo => ({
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
