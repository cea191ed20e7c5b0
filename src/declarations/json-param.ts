import type {StandardSchemaV1} from '@standard-schema/spec'

import {Param} from '../params/param.js'
import type {FlagSettings} from '../params/settings.js'
import {json, type JsonInput, type JsonOutput} from '../params/types/json.js'
import type {CommonSettings, FinalValue, OrMissing, TypedSettings, Unset} from './inference.js'

/** JSON text, `@file` or `-` for stdin, checked and typed by a Standard Schema: `JsonParam({schema: Order})`. */
export function JsonParam<
  Schema extends StandardSchemaV1 | undefined = undefined,
  Default extends JsonInput<Schema> | undefined = undefined,
  Required extends boolean = true,
  Result = Unset,
>(
  settings?: CommonSettings &
    FlagSettings &
    TypedSettings<Default, Required, OrMissing<JsonOutput<Schema>, Required>, Result> & {
      /** Checks the data. The value is its output. */
      readonly schema?: Schema
      /** Take it as an argument instead of an option. */
      readonly positional?: boolean
    },
): NoInfer<Param<FinalValue<OrMissing<JsonOutput<Schema>, Required>, Result>>>
export function JsonParam(settings: {schema?: StandardSchemaV1; positional?: boolean} = {}): Param {
  const {schema, positional, ...rest} = settings
  return new Param({kind: positional ? 'argument' : 'option', settings: {...rest, type: json(schema)}})
}
