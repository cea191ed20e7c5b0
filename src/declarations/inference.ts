import type {Context} from '../commands/context.js'
import type {DefaultOf, ParamType, TypeLike, ValueOf} from '../params/param-type.js'
import type {CallbackParam, Completion, PlainSettings} from '../params/settings.js'

/** The settings of every declaration that have no bearing on its type. */
export interface CommonSettings extends PlainSettings {
  /** Returns tab-completion candidates for the value. */
  readonly complete?: (incomplete: string, ctx: Context) => Iterable<Completion> | Promise<Iterable<Completion>>
}

/** Stands for a setting that was left out. */
export interface Unset {
  readonly '~unset': true
}

/** The settings that decide the type of a parameter. */
export interface TypedSettings<Default, Required, Value, Result, Computed = unknown> {
  /** The value to use when none is supplied. A function is called only in that case. */
  readonly default?: Default | ((ctx: Context) => (Default & Computed) | Promise<Default & Computed>)
  /** `false` makes a parameter without a default optional. `true` makes a collection require at least one item. */
  readonly required?: Required
  /** Validates or transforms the value. Its return value, and its return type, become the parameter's. */
  readonly callback?: (value: Value, ctx: Context, param: CallbackParam) => Result
}

/** The defaults that fit `Type`. */
export type AllowedDefault<Type> = ([Type] extends [TypeLike] ? DefaultOf<Type> : string | number | boolean) | undefined

/** What a default function may return. Without a type that is a string: the parser cannot call it to learn the type. */
export type ComputedDefault<Type> = [Type] extends [undefined] ? string | undefined : unknown

/** What may stand for a value that is left out: a default of its type, or for a collection also one item. */
export type AllowedFlagValue<Type, Default> =
  | ([Type] extends [TypeLike]
      ? DefaultOf<Type> | (Type extends {readonly form: 'collection'} ? ItemOf<DefaultOf<Type>> : never)
      : [Default] extends [undefined]
        ? string | number | boolean
        : TypeFromDefault<Default>)
  | undefined

type ItemOf<List> = List extends readonly (infer Item)[] ? Item : never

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
