import type {StandardSchemaV1} from '@standard-schema/spec'

import {configData, isConfigMap} from '../params/config-value.js'
import {issueKeys, pathText} from '../params/param-type.js'
import {SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import type {Layer} from './layer.js'

const MOST_ISSUES = 10

/** Maps are merged key by key. Any other value takes the place of the one below it. */
function mergeOver(below: unknown, above: unknown): unknown {
  if (!isConfigMap(below) || !isConfigMap(above)) return above
  const merged = new Map(Object.entries(below))
  for (const [key, value] of Object.entries(above)) merged.set(key, mergeOver(merged.get(key), value))
  return Object.fromEntries(merged)
}

function valueAt(data: unknown, keys: readonly PropertyKey[]): unknown {
  const step = (inner: unknown, key: PropertyKey): unknown =>
    typeof inner === 'object' && inner !== null && Object.hasOwn(inner, key) ? Reflect.get(inner, key) : undefined
  return keys.reduce(step, data)
}

/** The file that has the value at `keys`, or else the one in which it would go. */
function fileWith(layers: readonly Layer[], keys: readonly PropertyKey[]): string {
  const layer = layers.find(({settings}) => valueAt(settings, keys) !== undefined)
  return layer?.file ?? (keys.length > 0 ? fileWith(layers, keys.slice(0, -1)) : 'A config file')
}

/** `settings.<name>` of `layers`, which have the strongest first, merged and put through `schema`. */
export async function readSettings(layers: readonly Layer[], name: string, schema: StandardSchemaV1): Promise<unknown> {
  const values = layers
    .map(({settings}) => valueAt(settings, [name]))
    .filter((value) => value !== undefined && value !== null)
  const merged = configData(values.reduceRight(mergeOver, undefined))
  let result = await schema['~standard'].validate(merged)
  if (result.issues && merged === undefined) {
    // A map that is left out is an empty one: its keys may all have defaults, or be named as missing.
    const asEmpty = await schema['~standard'].validate({})
    if (!asEmpty.issues?.some((issue) => issueKeys(issue).length === 0)) result = asEmpty
  }
  if (!result.issues) return result.value
  const lines = Array.from(result.issues, (issue) => {
    const keys = [name, ...issueKeys(issue)]
    return `${fileWith(layers, keys)}: ${quote(pathText(['settings', ...keys]))}: ${issue.message}`
  })
  throw new SayerError(lines.slice(0, MOST_ISSUES).join('\n'))
}
