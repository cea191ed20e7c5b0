import type {ParamContext} from './param-context.js'
import type {TypeLike} from './param-type.js'

/** A tab-completion candidate, optionally with a description that some shells show beside it. */
export type Completion = string | {readonly value: string; readonly description?: string}

/** The parameter that a callback is called for. */
export interface CallbackParam {
  /** Its key in `params`. */
  readonly key: string
  /** An option's flags. Empty for a positional argument. */
  readonly flags: readonly string[]
}

/** The settings of every declaration that are plain data. */
export interface PlainSettings {
  /** The description shown in help. */
  readonly help?: string
  /** The placeholder for the value in help. */
  readonly metavar?: string
  /** `false` hides the default in help. A string is shown in its place. */
  readonly showDefault?: boolean | string
  /** Hide the parameter from help and shell completion. */
  readonly hidden?: boolean
  /** Warn when the parameter is used. A string says what to do instead. */
  readonly deprecated?: boolean | string
  /** Keep its value out of help, errors, caches and docs. */
  readonly secret?: boolean
  /** The environment variables to read when the value is not on the command line. The first that is set wins. */
  readonly envvar?: string | readonly string[]
  /** Resolve it before the other parameters. */
  readonly eager?: boolean
}

/** The settings that only options have. */
export interface FlagSettings {
  /** A one-letter alias: `'f'` adds `-f`. */
  readonly short?: string
  /** All the option's flags, in place of the one derived from its key: `['--force', '-f']`. */
  readonly flags?: readonly string[]
  /** On an app or group: also accept the option after the names of its subcommands. */
  readonly global?: boolean
  /** The heading under which help lists the option. */
  readonly section?: string
  /** A separator, such as `','`, that also splits a collection's arguments and its environment variable into items. */
  readonly delimiter?: string
  /** Prompt for the value if no other source supplies it. A string is the question to ask. */
  readonly prompt?: boolean | string
  /** Do not show the answer as it is typed. This makes the value a secret. */
  readonly hideInput?: boolean
  /** Prompt twice, to confirm the answer. A string is the second question. */
  readonly confirmationPrompt?: boolean | string
  /** The keys of options that are mutually exclusive with this one. */
  readonly exclusive?: readonly string[]
  /** The keys of options that must be given with this one. */
  readonly dependsOn?: readonly string[]
  /** The keys of alternative options. Exactly one of them, or this option, must be given. */
  readonly exactlyOne?: readonly string[]
}

/** All the settings, as the code that reads them sees them. */
export interface Settings extends PlainSettings, FlagSettings {
  readonly default?: unknown
  readonly required?: boolean
  callback?(this: void, value: unknown, ctx: ParamContext, param: CallbackParam): unknown
  complete?(this: void, incomplete: string, ctx: ParamContext): Iterable<Completion> | Promise<Iterable<Completion>>
  readonly type?: TypeLike
  readonly offFlags?: readonly string[]
  readonly count?: boolean
  readonly flagValue?: unknown
  readonly requireEquals?: boolean
  readonly exposeValue?: boolean
  readonly passThrough?: boolean
  readonly switches?: Readonly<Record<string, unknown>>
}
