import type {ParamContext} from './param-context.js'
import type {TypeLike} from './param-type.js'

/** A word that completion offers, with the description that some shells show beside it. */
export type Completion = string | {readonly value: string; readonly description?: string}

/** What a callback is told of its parameter. */
export interface CallbackParam {
  /** Its key in `params`. */
  readonly key: string
  /** The spellings of an option. An argument has none. */
  readonly flags: readonly string[]
}

/** The settings of every declaration that are plain data. */
export interface PlainSettings {
  /** What help says about the parameter. */
  readonly help?: string
  /** What help calls its value. */
  readonly metavar?: string
  /** `false` keeps the default out of help, and text describes it there. */
  readonly showDefault?: boolean | string
  /** Leave it out of help and completion. */
  readonly hidden?: boolean
  /** Warn when it is used. Text says what to do instead. */
  readonly deprecated?: boolean | string
  /** Keep its value out of help, errors, caches and docs. */
  readonly secret?: boolean
  /** The variables to read when it is not on the command line. The first that is set wins. */
  readonly envvar?: string | readonly string[]
  /** Resolve it before the other parameters. */
  readonly eager?: boolean
}

/** The settings that only a named parameter has. */
export interface FlagSettings {
  /** A one-letter spelling: `'f'` gives `-f`. */
  readonly short?: string
  /** Every spelling in full, in place of the one made from the key: `['--force', '-f']`. */
  readonly flags?: readonly string[]
  /** On an app or group: accept it after the names of the commands below, too. */
  readonly global?: boolean
  /** The title of its list in help. */
  readonly section?: string
  /** Split a collection's words, and its variable, at this text too: `','`. */
  readonly delimiter?: string
  /** Ask for a value that no other source gave. Text is the question. */
  readonly prompt?: boolean | string
  /** Do not show the answer as it is typed. This makes the value a secret. */
  readonly hideInput?: boolean
  /** Ask twice. Text is the second question. */
  readonly confirmationPrompt?: boolean | string
  /** The keys of options that must not be given with this one. */
  readonly exclusive?: readonly string[]
  /** The keys of options that must be given with this one. */
  readonly dependsOn?: readonly string[]
  /** The keys of options of which, counting this one, exactly one must be given. */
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
