import {quote} from '../system/printable.js'

/** What one argument of a value may be. */
export interface WordInfo {
  /** The name of its type. */
  readonly name: string
  readonly choices?: readonly string[]
  readonly range?: string
  readonly format?: string
  readonly path?: 'file' | 'directory'
  /** Its choices match in any case. */
  readonly ignoresCase?: boolean
  /** Its type has a `complete` callback. */
  readonly completes?: boolean
}

/** A parameter as plain data: all that scanning, help and completion know of it. It never holds a secret. */
export interface ParamInfo {
  readonly key: string
  readonly kind: 'option' | 'argument'
  /** The spellings of an option. Empty for an argument. */
  readonly flags: readonly string[]
  /** The spellings that turn a boolean off. */
  readonly offFlags?: readonly string[]
  /** The arguments that one value takes. Empty for a flag. */
  readonly words: readonly WordInfo[]
  /** What help calls the value, where that is not the name of its type. Always set for an argument. */
  readonly metavar?: string
  readonly help?: string
  /** A variadic argument, or an option whose repeats add up. */
  readonly repeats?: boolean
  /** Flags that each stand for a value of their own. */
  readonly switches?: readonly {readonly flags: readonly string[]; readonly help?: string}[]
  /**
   * Its value may be left out. If it is given, it may be the `'next'` argument, or it must be `'attached'` to the flag.
   */
  readonly optionalValue?: 'next' | 'attached'
  /** Where an argument splits into several items. */
  readonly delimiter?: string
  /** It takes all the arguments up to the next option. */
  readonly isGreedy?: boolean
  /** An argument that takes all that its command does not declare. */
  readonly passThrough?: boolean
  /** It is declared in oclif's way, in which `-n=a` gives `a`. */
  readonly isOclif?: boolean
  /** Of a plain oclif command's parameter: what its class says of the value. A manifest does not have this. */
  readonly oclifValue?: {
    readonly isInteger?: boolean
    readonly min?: number
    readonly max?: number
    /** It is a boolean that is on by default. */
    readonly isOn?: boolean
  }
  /** A group's option that the commands below it accept too. */
  readonly global?: boolean
  readonly section?: string
  readonly required?: boolean
  readonly hidden?: boolean
  readonly deprecated?: boolean | string
  /** The default, as help shows it. */
  readonly defaultText?: string
  /** No default of it is shown, wherever that comes from. */
  readonly hidesDefault?: boolean
  /** It takes no value from a config file or from a group's `defaults`. */
  readonly typedOnly?: boolean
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

/** `--no-x` for each long flag `--x`. */
export function negations(flags: readonly string[]): string[] {
  return flags.filter((flag) => flag.startsWith('--')).map((flag) => `--no-${flag.slice(2)}`)
}

/**
 * Whether it is a boolean that an environment variable or config could turn on, and that has no spelling to turn it
 * off.
 */
export function lacksOffFlag({envSuffix, words, repeats, switches, offFlags}: ParamInfo): boolean {
  return envSuffix !== undefined && words.length === 0 && !repeats && !switches && !offFlags
}

/** How messages name a parameter: by its flags, or as an argument in capitals. */
export function label(info: ParamInfo): string {
  return info.kind === 'argument' ? quote(info.metavar ?? info.key) : info.flags.map(quote).join(' / ')
}

/** The environment variables that can set a parameter, in the order in which they are read. */
export function variablesOf(info: ParamInfo, envPrefix: string | undefined): readonly string[] {
  const own = info.envvars ?? []
  return envPrefix && info.envSuffix ? [...own, `${envPrefix}_${info.envSuffix}`] : own
}
