import type {Context} from '../commands/context.js'
import type {DefaultOf, ParamType, TypeLike, ValueOf} from './param-type.js'

/** A word that completion offers, with the description that some shells show beside it. */
export type Completion = string | {readonly value: string; readonly description?: string}

/** The settings of every declaration that have no bearing on its type. */
export interface CommonSettings {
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
  /** Gives the words that TAB offers for its value. */
  readonly complete?: (incomplete: string, ctx: Context) => Iterable<Completion> | Promise<Iterable<Completion>>
}

/** The settings that only a named parameter has. */
export interface FlagSettings {
  /** A one-letter spelling: `'f'` gives `-f`. */
  readonly short?: string
  /** Every spelling in full, in place of the one made from the key: `['--force', '-f']`. */
  readonly flags?: readonly string[]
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

/** Stands for a setting that was left out. */
export interface Unset {
  readonly '~unset': true
}

/** The settings that decide the type of a parameter. */
export interface TypedSettings<Default, Required, Value, Result, Computed = unknown> {
  /** The value when no source gives one. A function is called only then. */
  readonly default?: Default | ((ctx: Context) => (Default & Computed) | Promise<Default & Computed>)
  /** `false` lets a parameter with no default be left out. `true` wants a collection to have an item. */
  readonly required?: Required
  /** Checks or changes the value. Its result is the value, and its type the type. */
  readonly callback?: (value: Value, ctx: Context) => Result
}

/** The defaults that fit `Type`. */
export type AllowedDefault<Type> = ([Type] extends [TypeLike] ? DefaultOf<Type> : string | number | boolean) | undefined

/** What a default function may give. Without a type that is text: the parser cannot call it to learn the type. */
export type ComputedDefault<Type> = [Type] extends [undefined] ? string | undefined : unknown

type TypeFromDefault<Default> = [NonNullable<Default>] extends [never]
  ? string
  : NonNullable<Default> extends boolean
    ? boolean
    : NonNullable<Default> extends number
      ? number
      : string

type StartsFilled<Type> = Type extends {readonly form: 'collection'}
  ? true
  : Type extends ParamType<boolean, boolean>
    ? true
    : false

/** `Value`, with `undefined` if the parameter may be left out. */
export type OrMissing<Value, Required> = false extends Required ? Value | undefined : Value

/** The value of a parameter before its callback. */
export type ResolvedValue<Type, Default, Required> = [Type] extends [TypeLike]
  ? StartsFilled<Type> extends true
    ? ValueOf<Type>
    : OrMissing<ValueOf<Type>, Required>
  : [TypeFromDefault<Default>] extends [boolean]
    ? boolean
    : OrMissing<TypeFromDefault<Default>, Required>

/** The value of a parameter after its callback, if it has one. */
export type FinalValue<Value, Result> = [Result] extends [Unset]
  ? [Unset] extends [Result]
    ? Value
    : Awaited<Result>
  : Awaited<Result>

/** All the settings, as the code that reads them sees them. */
export interface Settings extends CommonSettings, FlagSettings, TypedSettings<unknown, boolean, unknown, unknown> {
  readonly type?: TypeLike
  readonly offFlags?: readonly string[]
  readonly count?: boolean
  readonly switches?: Readonly<Record<string, unknown>>
}
