import type {StandardSchemaV1} from '@standard-schema/spec'

import {isStdin} from '../../terminal/answers.js'
import {inputSchema, scalar, validate, type ParamType} from '../param-type.js'

/** The type of the parsed JSON: the output of `Schema`, if there is one. */
export type JsonOutput<Schema> = Schema extends StandardSchemaV1 ? StandardSchemaV1.InferOutput<Schema> : unknown

/** The JSON that `Schema` takes. */
export type JsonInput<Schema> = Schema extends StandardSchemaV1 ? StandardSchemaV1.InferInput<Schema> : unknown

/** JSON text, `@file` or `-` for stdin. With a Standard Schema, the value is that schema's output. */
export function json<Schema extends StandardSchemaV1 | undefined = undefined>(
  schema?: Schema,
): ParamType<JsonOutput<Schema>, JsonInput<Schema>> {
  const check = (data: unknown): unknown => (schema ? validate(schema, data) : data)
  return scalar({
    name: 'json',
    readsStdin: (text) => text === '-' || (text.startsWith('@') && isStdin(text.slice(1))),
    parse: async (text) => check(await (await import('../read-json.js')).readJson(text)),
    fromDefault: check,
    fromData: check,
    schema: () => (schema && inputSchema(schema)) ?? {},
    show: (value) => JSON.stringify(value),
  })
}
