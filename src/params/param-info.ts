import {quote} from '../terminal/printable.js'

/** What one word of a value may be. */
export interface WordInfo {
  /** The name of its type. */
  readonly name: string
  readonly choices?: readonly string[]
  readonly range?: string
  readonly path?: 'file' | 'directory'
}

/** A parameter as plain data: all that scanning, help and completion know of it. It never holds a secret. */
export interface ParamInfo {
  readonly key: string
  readonly kind: 'option' | 'argument'
  /** The spellings of an option. Empty for an argument. */
  readonly flags: readonly string[]
  /** The spellings that turn a boolean off. */
  readonly offFlags?: readonly string[]
  /** The words that one value takes. Empty for a flag. */
  readonly words: readonly WordInfo[]
  /** What help calls the value, where that is not the name of its type. Always set for an argument. */
  readonly metavar?: string
  readonly help?: string
  /** A variadic argument, or an option whose repeats add up. */
  readonly repeats?: boolean
  /** Each flag stands for its own value. */
  readonly switches?: boolean
  readonly required?: boolean
  readonly hidden?: boolean
  readonly deprecated?: boolean | string
  /** The default, as help shows it. */
  readonly defaultText?: string
  readonly envvars?: readonly string[]
  /** The name that follows the environment prefix, for an option that may be set that way. */
  readonly envSuffix?: string
  /** It has a `complete` callback. */
  readonly completes?: boolean
}

/** Every spelling of an option. */
export function spellings(info: ParamInfo): readonly string[] {
  return info.offFlags ? [...info.flags, ...info.offFlags] : info.flags
}

/** How messages name a parameter: by its flags, or as an argument in capitals. */
export function label(info: ParamInfo): string {
  return info.kind === 'argument' ? quote(info.metavar ?? info.key) : info.flags.map(quote).join(' / ')
}

/** The variables that can set a parameter, in the order in which they are read. */
export function variablesOf(info: ParamInfo, envPrefix: string | undefined): readonly string[] {
  const own = info.envvars ?? []
  return envPrefix && info.envSuffix ? [...own, `${envPrefix}_${info.envSuffix}`] : own
}
