import type {StandardSchemaV1} from '@standard-schema/spec'

import {Param} from '../params/param.js'
import type {FlagSettings} from '../params/settings.js'
import {json, type JsonInput, type JsonOutput} from '../params/types/json.js'
import type {CommonSettings, FinalValue, OrMissing, TypedSettings, Unset} from './inference.js'

interface JsonParamSettings<Schema, Default, Required, Result>
  extends
    CommonSettings,
    FlagSettings,
    TypedSettings<Default, Required, OrMissing<JsonOutput<Schema>, Required>, Result> {
  /** Validates the data. The parameter's value is the schema's output. */
  readonly schema?: Schema
  /** Make it a positional argument instead of an option. */
  readonly positional?: boolean
}

/**
 * Declare a parameter that takes JSON text, `@file` or `-` for stdin, validated and typed by a Standard Schema:
 * `JsonParam({schema: Order})`.
 */
export function JsonParam<
  Schema extends StandardSchemaV1 | undefined = undefined,
  Default extends JsonInput<Schema> | undefined = undefined,
  Required extends boolean = true,
  Result = Unset,
>(
  settings?: JsonParamSettings<Schema, Default, Required, Result>,
): NoInfer<Param<FinalValue<OrMissing<JsonOutput<Schema>, Required>, Result>>>
export function JsonParam(settings: {schema?: StandardSchemaV1; positional?: boolean} = {}): Param {
  const {schema, positional, ...rest} = settings
  return new Param({kind: positional ? 'argument' : 'option', settings: {...rest, type: json(schema)}})
}
