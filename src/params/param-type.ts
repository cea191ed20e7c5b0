import {types} from 'node:util'

import type {StandardJSONSchemaV1, StandardSchemaV1} from '@standard-schema/spec'

import {BadParameter, SayerError, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import type {ParamContext} from './param-context.js'

/** Parses command-line arguments into a `Value`. A parameter of this type takes a default of type `Default`. */
export interface ParamType<Value = unknown, Default = Value> {
  /** The type's name, as shown in help. */
  readonly name: string
  /** Carries the two types for the compiler. Never set. */
  readonly '~types'?: {readonly value: Value; readonly default: Default}
}

/** What a function of `types` returns. The function itself has a `name` too, as `Number` has, but it also has `call`. */
interface CalledType extends ParamType {
  readonly '~standard'?: undefined
  readonly call?: undefined
}

/** What `type` accepts: an entry of `types`, or any Standard Schema. */
export type TypeLike = CalledType | StandardSchemaV1

/** The value that a type returns. */
export type ValueOf<T> = T extends StandardSchemaV1
  ? StandardSchemaV1.InferOutput<T>
  : T extends ParamType<infer Value, unknown>
    ? Value
    : never

/** The default that a type takes. */
export type DefaultOf<T> = T extends StandardSchemaV1
  ? StandardSchemaV1.InferOutput<T>
  : T extends ParamType<unknown, infer Default>
    ? Default
    : never

/** A JSON Schema, by the draft of 2020-12. */
export type JsonSchema = Readonly<Record<string, unknown>>

/** A type that takes one argument. Any of its functions may return a promise. */
export interface Scalar {
  readonly form: 'scalar'
  readonly name: string
  parse(text: string, ctx: ParamContext): unknown
  /** Checks and converts a declared default. Without it, a default is used as it is. */
  fromDefault?(value: unknown, ctx: ParamContext): unknown
  /** Converts a list or a map from a config file. */
  fromData?(data: unknown): unknown
  /** What a program may give for it, if that is not any text. */
  schema?(): JsonSchema
  /** Writes a default the way a user would type it. */
  show?(value: unknown): string
  /** Whether this argument makes stdin the value's data. */
  readsStdin?(text: string): boolean
  /** Returns tab-completion candidates. */
  complete?(this: void, incomplete: string, ctx: ParamContext): unknown
  /** Splits an environment variable that holds several values. */
  splitEnv?(text: string): readonly string[]
  readonly ignoresCase?: boolean
  /** An option of this type takes no argument. */
  readonly isBoolean?: boolean
  readonly choices?: readonly string[]
  readonly range?: string
  /** How a value is written, for help. */
  readonly format?: string
  /** Set for types that name something on disk. */
  readonly path?: 'file' | 'directory'
}

/** A type that takes a fixed number of arguments. */
export interface Tuple {
  readonly form: 'tuple'
  readonly name: string
  readonly items: readonly Scalar[]
}

/** A type that takes any number of items. */
export interface Collection {
  readonly form: 'collection'
  readonly name: string
  readonly item: Scalar | Tuple
  /** The types of key and value, if the items are `key=value` pairs. A default or a config file may give a map then. */
  readonly sides?: readonly Scalar[]
  collect(values: unknown[]): unknown
}

/** The inside of a {@link ParamType}. */
export type Shape = Scalar | Tuple | Collection

/** An argument that is invalid for its type. The reason is kept apart, to be shown alone if the value is a secret. */
export class BadValue extends BadParameter {
  constructor(
    text: string,
    readonly reason: string,
    advice = '',
  ) {
    super(`${quote(text)} ${reason}${advice}`)
  }
}

/** A type that takes one argument. */
export function scalar<Value, Default = Value>(shape: Omit<Scalar, 'form'>): ParamType<Value, Default> {
  const type: Scalar = {form: 'scalar', ...shape}
  return type
}

/** A type that takes one argument, and checks a default by reading it as if it had been typed. */
export function textual<Value, Default = Value>(shape: Omit<Scalar, 'form'>): ParamType<Value, Default> {
  return scalar({fromDefault: (value, ctx) => shape.parse(shape.show?.(value) ?? String(value), ctx), ...shape})
}

/** The keys that lead to the value that an issue is about. */
export function issueKeys(issue: StandardSchemaV1.Issue): PropertyKey[] {
  // Array.from, as arktype's path is a subclass of Array that map() cannot rebuild.
  return Array.from(issue.path ?? [], (step) => (typeof step === 'object' ? step.key : step))
}

/** Keys as a message writes them: `items[0].price`. */
export function pathText(keys: readonly PropertyKey[]): string {
  return keys
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .replace(/^\./, '')
}

/** The output of `schema` for `input`. Each issue is reported with its path inside the value. */
export async function validate(schema: StandardSchemaV1, input: unknown): Promise<unknown> {
  const result = await schema['~standard'].validate(input)
  if (!result.issues) return result.value
  const issues = Array.from(result.issues, (issue) =>
    [pathText(issueKeys(issue)), issue.message].filter(Boolean).join(': '),
  )
  const more = issues.length > 5 ? `; and ${issues.length - 5} more` : ''
  throw new BadParameter(issues.slice(0, 5).join('; ') + more)
}

/** What `schema` takes, if its library can report it. */
export function inputSchema(schema: StandardSchemaV1): JsonSchema | undefined {
  try {
    const {jsonSchema} = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>
    return jsonSchema && {...jsonSchema.input({target: 'draft-2020-12'}), $schema: undefined}
  } catch {
    // It has a part that JSON Schema has no words for.
    return undefined
  }
}

/** The inside of a type, or of a Standard Schema used as one. */
export function shapeOf(type: TypeLike): Shape {
  if (type?.['~standard']) {
    const check = (input: unknown): Promise<unknown> => validate(type, input)
    return {
      form: 'scalar',
      name: 'value',
      parse: check,
      fromData: check,
      schema: () => inputSchema(type) ?? {type: 'string'},
    }
  }
  if (typeof type === 'object' && type !== null && 'form' in type) return type as Shape
  throw new SayerError("a type must be a call such as 'types.int()', or a Standard Schema.")
}

/** Whether it is `types.boolean()`. */
export function isBoolean(shape: Shape): boolean {
  return shape.form === 'scalar' && shape.isBoolean === true
}

/** The type of each argument of one item. */
export function wordTypes(shape: Shape): readonly Scalar[] {
  if (shape.form === 'collection') return wordTypes(shape.item)
  return shape.form === 'tuple' ? shape.items : [shape]
}

/** Map in order, and wait only where a result is a promise: an `await` for each of 100,000 arguments is too slow. */
export function mapInOrder<T>(items: readonly T[], convert: (item: T, index: number) => unknown): unknown {
  // Made at its full size, since growing a large array costs more than filling it.
  const results: unknown[] = items.slice()
  async function finish(from: number): Promise<unknown[]> {
    results[from] = await results[from]
    for (let index = from + 1; index < items.length; index++) results[index] = await convert(items[index]!, index)
    return results
  }
  for (let index = 0; index < items.length; index++) {
    if (types.isPromise((results[index] = convert(items[index]!, index)))) return finish(index)
  }
  return results
}

/** Rethrow a conversion error without the value. Messages that we did not write may hold any part of it. */
export function withoutValue(error: unknown, shape: Shape): never {
  if (!(error instanceof UsageError)) throw error
  const types = wordTypes(shape).map((type) => type.name)
  throw new BadParameter(`the value ${error instanceof BadValue ? error.reason : `is not a valid ${types.join(' ')}.`}`)
}
