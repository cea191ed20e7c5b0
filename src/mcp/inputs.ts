import {detailsOf} from '../commands/details.js'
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
  readonly name: string
  readonly owner: Node
}

/** oclif's manifest tells no more of a value than whether it has choices. */
function oclifProperty({key, words: [word], repeats, help, required, defaultText}: ParamInfo): Property {
  const one = word ? {type: 'string', enum: word.choices} : {type: 'boolean'}
  const schema = {...(repeats ? {type: 'array', items: one} : {...one, default: defaultText}), description: help}
  return {key, schema, required: required && defaultText === undefined}
}

function propertiesAt(node: Node): readonly Property[] {
  const {isOclif, params, details} = node.description
  if (isOclif)
    return params.filter(({hidden, key, words}) => !hidden && (key !== 'json' || words.length > 0)).map(oclifProperty)
  return (node.isLoaded ? detailsOf(node.spec) : details)?.properties ?? []
}

/** What a program can give to a described command. A group's key that is taken gets the group's name before it. */
export function inputsOf(node: Node): Input[] {
  const inputs = new Map<string, Input>()
  for (const owner of node.levels.reverse()) {
    for (const property of propertiesAt(owner)) {
      let name = property.key
      while (inputs.has(name)) name = `${owner.role === 'root group' ? 'global' : owner.name}_${name}`
      inputs.set(name, {...property, name, owner})
    }
  }
  return [...inputs.values()]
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
  const info = owner.description.params.find((param) => param.key === key)!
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
