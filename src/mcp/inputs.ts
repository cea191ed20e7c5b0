import {detailsOf, type Details} from '../commands/details.js'
import {tidy} from '../help/prose.js'
import {configData, configText} from '../params/config-value.js'
import type {ParamInfo} from '../params/param-info.js'
import type {JsonSchema} from '../params/param-type.js'
import type {Property} from '../params/schema.js'
import {findDefault, isSetByEnvironment} from '../tree/defaults.js'
import type {Node} from '../tree/node.js'
import {isSpeltOut, mayPublish} from '../tree/preview.js'

/** A property of a command's input: one of its parameters, or of a group above it. */
export interface Input extends Property {
  /** Its key in a schema, which every model's API accepts. */
  readonly name: string
  /** The same before it was made so. A call may use either. */
  readonly rawName: string
  readonly owner: Node
}

/** The key under which a command that takes further arguments is given them. No parameter can have it. */
export const EXTRA = '...'

// What the APIs of models accept as a key.
const LONGEST_KEY = 64

function oclifProperty({
  key,
  words: [word],
  repeats,
  help,
  required,
  defaultText,
  deprecated,
  offFlags,
  oclifValue,
}: ParamInfo): Property {
  const {isInteger, min, max, isOn} = oclifValue ?? {}
  let one: JsonSchema = {type: 'string', enum: word?.choices, default: defaultText}
  if (!word) one = {type: 'boolean', default: isOn, enum: isOn && !offFlags ? [true] : undefined}
  else if (isInteger)
    one = {
      type: 'integer',
      minimum: min,
      maximum: max,
      enum: word.choices?.map(Number),
      default: defaultText && Number(defaultText),
    }
  const schema = repeats ? {type: 'array', items: {...one, default: undefined}} : one
  return {
    key,
    schema: {...schema, description: help, deprecated: deprecated ? true : undefined},
    required: required && defaultText === undefined,
  }
}

const detailsAt = (node: Node): Details | undefined => (node.isLoaded ? detailsOf(node.spec) : node.description.details)

function propertiesAt(node: Node): readonly Property[] {
  const {isOclif, isGroup, params, allowExtraArgs} = node.description
  const own = isOclif
    ? params.filter(({hidden, typedOnly}) => !hidden && !typedOnly).map(oclifProperty)
    : (detailsAt(node)?.properties ?? [])
  if (!allowExtraArgs || isGroup || params.some(({kind, repeats}) => kind === 'argument' && repeats)) return own
  return [...own, {key: EXTRA, schema: {type: 'array', items: {type: 'string'}, description: 'Further arguments.'}}]
}

/** The parameters of a described command or group that need a value, which a program cannot give. */
export function withheldAt(node: Node): Details['withheld'] {
  return detailsAt(node)?.withheld ?? []
}

/** A key like `name` that is valid and not `taken`. */
function validKey(name: string, taken: ReadonlySet<string>): string {
  const valid = name.replace(/[^\w.-]/gu, '_').slice(0, LONGEST_KEY) || '_'
  let key = valid
  for (let count = 2; taken.has(key); count++) key = `${valid.slice(0, LONGEST_KEY - `_${count}`.length)}_${count}`
  return key
}

/** What a program can give to a described command. A group's key that is taken gets the group's name before it. */
export function inputsOf(node: Node): Input[] {
  const inputs = new Map<string, Omit<Input, 'name'>>()
  for (const owner of node.levels.reverse()) {
    for (const property of propertiesAt(owner)) {
      let rawName = property.key
      while (inputs.has(rawName)) rawName = `${owner.role === 'root group' ? 'global' : owner.name}_${rawName}`
      inputs.set(rawName, {...property, rawName, owner})
    }
  }
  const taken = new Set(inputs.keys())
  return [...inputs.values()].map((input) => {
    const {rawName, key} = input
    const isValid = key !== EXTRA && validKey(rawName, new Set()) === rawName
    const name = isValid ? rawName : validKey(key === EXTRA ? 'args' : rawName, taken)
    taken.add(name)
    return {...input, name}
  })
}

/** A library's schema refers to its parts from its own root, which is now at `path`. */
function moved(schema: unknown, path: string, isRoot = true): unknown {
  if (typeof schema !== 'object' || schema === null) return schema
  if (Array.isArray(schema)) return schema.map((item) => moved(item, path, false))
  const entries = Object.entries(schema as JsonSchema).map(([key, value]) => {
    if (key === '$ref' && typeof value === 'string') return [key, value.replace(/^#(?=\/|$)/, () => path)] as const
    if (key === 'description' && typeof value === 'string' && isRoot) return [key, tidy(value)] as const
    return [key, key === 'default' && isRoot ? value : moved(value, path, false)] as const
  })
  return Object.fromEntries(entries)
}

/** A group's default as a program would give it, if it has the type that the schema says. */
function asJson(value: unknown, {type, enum: choices}: JsonSchema): unknown {
  const data = type === 'string' ? configText(value) : configData(value)
  if (Array.isArray(choices)) return choices.find((choice) => String(choice) === configText(value))
  const kind = Array.isArray(data) ? 'array' : typeof data
  return type === undefined || kind === (type === 'integer' ? 'number' : type) ? data : undefined
}

/** Whether a parameter has a value without the program's giving one, and the default that a schema may show for it. */
function defaultOf({owner, key, schema}: Input): {isPreset: boolean; shown?: unknown} {
  const info = owner.description.params.find((param) => param.key === key)
  if (!info) return {isPreset: false}
  // Such a value is the user's own, and is not shown.
  if (owner.typed?.has(key) || isSetByEnvironment(owner, info)) return {isPreset: true}
  const found = findDefault(owner, info)
  if (found)
    return {isPreset: true, shown: !info.hidesDefault && mayPublish(found) ? asJson(found.value, schema) : undefined}
  return {
    isPreset: false,
    shown: isSpeltOut(schema.default, owner.indexed?.readsEnvironmentIn) ? schema.default : undefined,
  }
}

/** The JSON Schema of an object with these inputs. */
export function inputSchemaOf(inputs: readonly Input[]): JsonSchema & {type: 'object'} {
  const properties: [string, unknown][] = []
  const required: string[] = []
  for (const input of inputs) {
    const {isPreset, shown} = defaultOf(input)
    const inForce = shown === input.schema.default ? input.schema : {...input.schema, default: shown}
    properties.push([input.name, moved(inForce, `#/properties/${encodeURIComponent(input.name)}`)])
    if (input.required && !isPreset) required.push(input.name)
  }
  return {type: 'object', properties: Object.fromEntries(properties), required, additionalProperties: false}
}
