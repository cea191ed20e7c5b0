import type {JsonSchema, Scalar, Shape} from './param-type.js'
import {itemsOf, type Parameter} from './parameter.js'

/** What a program may give for one parameter. */
export interface Property {
  readonly key: string
  readonly schema: JsonSchema
  readonly required?: boolean
}

const ofScalar = (type: Scalar): JsonSchema => type.schema?.() ?? {type: 'string'}

function ofShape(shape: Shape): JsonSchema {
  if (shape.form === 'scalar') return ofScalar(shape)
  if (shape.form === 'tuple') {
    const {length} = shape.items
    return {type: 'array', prefixItems: shape.items.map(ofScalar), items: {}, minItems: length, maxItems: length}
  }
  if (!shape.sides)
    return {type: 'array', items: ofShape(shape.item), ...(shape.name !== 'list' && {uniqueItems: true})}
  const [key, value] = shape.sides.map(ofScalar) as [JsonSchema, JsonSchema]
  // A key is text in JSON, whatever it stands for.
  let names: JsonSchema | undefined = key.type === 'string' ? key : undefined
  if (Array.isArray(key.enum)) names = {enum: key.enum.map(String)}
  else if (key.type === 'integer') names = {pattern: '^-?\\d{1,15}$'}
  return {type: 'object', propertyNames: names, additionalProperties: value}
}

function scalarDefault(type: Scalar, value: unknown): unknown {
  const {type: jsonType, enum: choices} = ofScalar(type)
  if (type.fromData || (jsonType !== 'string' && !choices) || (choices as unknown[] | undefined)?.includes(value))
    return value
  return type.show?.(value) ?? String(value)
}

/** A declared default as a program would give it. */
function defaultOf(shape: Shape, value: unknown): unknown {
  if (shape.form === 'scalar') return scalarDefault(shape, value)
  if (shape.form === 'tuple') return shape.items.map((type, at) => scalarDefault(type, (value as unknown[])[at]))
  const {sides, item} = shape
  if (!sides) return itemsOf(value).map((one) => defaultOf(item, one))
  const pairs = itemsOf(value) as [unknown, unknown][]
  return Object.fromEntries(
    pairs.map(([key, one]) => [String(scalarDefault(sides[0]!, key)), scalarDefault(sides[1]!, one)]),
  )
}

function propertyOf({key, info, shape, settings, required, fallback}: Parameter): Property {
  const {default: declared, showDefault} = settings
  const isShown =
    declared !== null &&
    !['undefined', 'function'].includes(typeof declared) &&
    showDefault !== false &&
    typeof showDefault !== 'string'
  const value = isShown ? defaultOf(shape, declared) : undefined
  const least = shape.form === 'collection' && required && {[shape.sides ? 'minProperties' : 'minItems']: 1}
  const schema = {
    ...ofShape(shape),
    ...least,
    ...(info.help && {description: info.help}),
    ...(info.deprecated && {deprecated: true}),
    ...(value !== undefined && value !== Infinity && value !== -Infinity && {default: value}),
  }
  return {key, schema: asPlainData(schema), required: required && fallback === undefined}
}

function asPlainData(schema: JsonSchema): JsonSchema {
  return JSON.parse(
    JSON.stringify(schema, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value)),
  ) as JsonSchema
}

/** Whether a program is offered a parameter. Secrets are not for it to give, and neither is consent. */
export function isOffered({info, secret, state, typedOnly, confirms}: Parameter): boolean {
  return !(info.hidden || secret || state || typedOnly || confirms)
}

/** The parameters that a program is offered. */
export function propertiesOf(parameters: readonly Parameter[]): Property[] {
  return parameters.filter(isOffered).map(propertyOf)
}
