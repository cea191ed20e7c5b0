import {types} from 'node:util'

import {configuredIn, type Configured} from '../params/defaults.js'
import {variablesOf, type ParamInfo} from '../params/param-info.js'
import type {Sources} from '../params/sources.js'
import {quote} from '../system/printable.js'
import type {Node} from './node.js'

/** Whom a default is for: this user, with the config that is in force, or any reader of generated docs. */
export type Reader = 'user' | 'anyone'

/** A default that takes the place of the declared one. */
export interface Default extends Configured {
  /** The group whose `defaults` hold it, unless a config file does. */
  readonly group?: Node
}

/** Code may write a collection as what it becomes, which a config file cannot. */
function asData(value: unknown): unknown {
  if (types.isSet(value)) return [...value]
  return types.isMap(value) ? Object.fromEntries(value as Map<string, unknown>) : value
}

/**
 * The default of a parameter of `node`, for a run and for all that describes one. A config file wins over the groups,
 * and a nearer group over one further out. A group counts once it is loaded, and its function once it has been called.
 */
export function findDefault(node: Node, info: ParamInfo, reader: Reader = 'user'): Default | undefined {
  if (info.typedOnly || node.description.isOclif) return undefined
  const configured = reader === 'user' ? node.host.setup.configured(node.path, info.key) : undefined
  if (configured) return configured
  for (const group of node.lineage.reverse()) {
    const declared = group.isLoaded && node.isAtOrBelow(group) ? group.spec.settings.defaults : undefined
    const defaults = typeof declared === 'function' ? group.computedDefaults : declared
    const value = defaults && configuredIn(defaults, node.names.slice(group.names.length), info.key)
    if (value !== undefined)
      return {value: asData(value), place: `the defaults of ${quote(group.names.join(' '))}`, group}
  }
  return undefined
}

/** Whether an environment variable gives a parameter of `node` its value. */
export function isSetByEnvironment(node: Node, info: ParamInfo): boolean {
  return variablesOf(info, node.envPrefix).some((name) => process.env[name])
}

/** Where the values of a loaded node can come from, given what was typed for it. */
export function sourcesFor(node: Node, {typed}: Pick<Sources, 'typed'>): Sources {
  const early = [...node.resolvedEarly].filter(([key, text]) => text === JSON.stringify(typed.get(key)))
  return {
    typed,
    file: node.file,
    envPrefix: node.envPrefix,
    configured: (info) => findDefault(node, info),
    settled: new Set(early.map(([key]) => key)),
  }
}

/** Call the `defaults` of a loaded group, if they are a function, with its context as it is now. */
export async function computeDefaults(group: Node): Promise<void> {
  const {defaults} = group.spec.settings
  if (typeof defaults === 'function') group.computedDefaults = await defaults(group.ctx)
}
