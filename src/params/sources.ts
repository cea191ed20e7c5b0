import {configText} from './config-value.js'
import {fromConfig, fromText, fromTyped} from './convert.js'
import type {Configured} from './defaults.js'
import type {ParamContext, ParameterSource} from './param-context.js'
import {variablesOf, type ParamInfo} from './param-info.js'
import type {Parameter} from './parameter.js'
import type {Typed} from './scan.js'

/** What a command's values can be taken from, without asking anyone. */
export interface Sources {
  readonly typed: ReadonlyMap<string, Typed>
  /** The prefix of the environment variables that are named after options. */
  readonly envPrefix?: string
  /** The `defaults` entry for a parameter. */
  readonly configured?: (info: ParamInfo) => Configured | undefined
  /** To be called before the first parameter for which no source holds a value. After it, one may. */
  readonly lookFurther?: () => Promise<void>
  /** The file that declares the command, for messages. */
  readonly file?: string
  /** The keys that have been resolved already. */
  readonly settled?: ReadonlySet<string>
}

/** A value that a source holds, not yet converted. */
export interface Offer {
  readonly source: ParameterSource
  /** The environment variable or file, for messages. */
  readonly place?: string
  /** The text as the user gave it. */
  readonly texts: readonly string[]
  convert(ctx: ParamContext): unknown
}

/** The first of command line, environment and config that holds a value for `parameter`. */
export function findOffer(parameter: Parameter, sources: Sources): Offer | undefined {
  const {key, info} = parameter
  const typed = sources.typed.get(key)
  if (typed)
    return {
      source: 'commandline',
      texts: typed.words,
      convert: typed.convert ?? ((ctx) => fromTyped(parameter, typed, ctx)),
    }
  if (parameter.typedOnly) return undefined

  for (const variable of variablesOf(info, sources.envPrefix)) {
    const text = process.env[variable]
    if (text)
      return {source: 'environment', place: variable, texts: [text], convert: (ctx) => fromText(parameter, text, ctx)}
  }

  const entry = sources.configured?.(info)
  if (!entry) return undefined
  const texts = [entry.value].flat(2).flatMap((item) => configText(item) ?? [])
  return {source: 'config', place: entry.place, texts, convert: (ctx) => fromConfig(parameter, entry, ctx)}
}
