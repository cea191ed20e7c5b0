import {types} from 'node:util'

import {sectionFor, valueFor, type Configured} from '../params/defaults.js'
import {variablesOf, type ParamInfo} from '../params/param-info.js'
import {quote} from '../terminal/printable.js'
import type {Node} from './node.js'

/** Code may write a collection as what it becomes, which a config file cannot. */
function asData(value: unknown): unknown {
  if (types.isSet(value)) return [...value]
  return types.isMap(value) ? Object.fromEntries(value as Map<string, unknown>) : value
}

/** What the `defaults` of the nearest group say of a parameter of `node`. */
export function groupDefaultAt(node: Node, key: string): Configured | undefined {
  for (const group of node.lineage.reverse()) {
    const declared = group.isLoaded ? group.spec.settings.defaults : undefined
    const defaults = typeof declared === 'function' ? group.computedDefaults : declared
    if (!defaults) continue
    const value = valueFor(sectionFor(defaults, node.ctx.path.slice(group.ctx.path.length)), key)
    if (value !== undefined && value !== null)
      return {value: asData(value), place: `the defaults of ${quote(group.ctx.commandPath)}`}
  }
  return undefined
}

/** The configured default of a parameter of `node`. A config file wins over the groups. */
export function configuredAt(node: Node, key: string): Configured | undefined {
  return node.run.host.setup.configured(node.ctx.path, key) ?? groupDefaultAt(node, key)
}

/** Whether a variable or a config gives a parameter of `node` its value. A plain oclif command reads no config. */
export function isPreset(node: Node, info: ParamInfo): boolean {
  if (variablesOf(info, node.envPrefix).some((name) => process.env[name])) return true
  return !node.description.isOclif && configuredAt(node, info.key) !== undefined
}

/** Call the `defaults` of a loaded group, if they are a function, with its context as it is now. */
export async function computeDefaults(group: Node): Promise<void> {
  const {defaults} = group.spec.settings
  if (typeof defaults === 'function') group.computedDefaults = await defaults(group.ctx)
}
