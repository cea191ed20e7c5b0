// A command in the terms of oclif's help, manifest and parser. Most runs need none of it, so it is loaded on first use.

import type {Command, Interfaces} from '@oclif/core'

import type {ParamInfo} from '../params/param-info.js'
import type {Parameter} from '../params/parameter.js'
import type {Context} from './context.js'
import {DERIVED, hasOtherUse, ownDeclared} from './own-flags.js'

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

/**
 * Our text for oclif's help, which takes it for a template, and fills it in once or twice as the place has it. No escape
 * survives both, so an unseen character parts each `<%` and `%>`, but for the two placeholders that we fill in too.
 */
function asTemplate<Text extends string | undefined>(text: Text): Text {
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
    // oclif would refuse a command line that an environment variable completes.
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

/** An example may be meant as a template, as oclif's are. One that is none must not break oclif's help. */
function exampleAsTemplate(example: Command.Example): Command.Example {
  const escape = (text: string): string => (/<%[=-][^<]*%>/.test(text) ? text : asTemplate(text))
  if (typeof example === 'string') return escape(example)
  return {command: escape(example.command), description: escape(example.description)}
}

/** The settings of a command class that oclif has other names or forms for. */
interface Statics extends Pick<Command.Class, 'description' | 'summary' | 'examples'> {
  readonly help?: string
  readonly shortHelp?: string
  readonly json?: unknown
}

/** The statics from which oclif builds the help of a class with these `params`. */
export function staticsForOclif(command: Statics, params: readonly OclifParam[]): Record<string, unknown> {
  const {description = asTemplate(command.help), summary = asTemplate(command.shortHelp), examples, json} = command
  const statics: Record<string, unknown> = {}
  if (!hasOtherUse(command, 'flags')) statics.flags = {...ownDeclared(command, 'flags'), ...toOclifFlags(params)}
  if (!hasOtherUse(command, 'args')) statics.args = {...ownDeclared(command, 'args'), ...toOclifArgs(params)}
  Object.assign(statics, {description, summary})
  if (examples) statics.examples = [examples].flat().map(exampleAsTemplate)
  if (typeof json === 'boolean') statics.enableJsonFlag = json
  return statics
}
