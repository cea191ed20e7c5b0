import type {Description} from '../commands/description.js'
import type {Node} from './node.js'
import {partsOf} from './source.js'

/** The nameless groups around the folders that the commands of `group` come from, and the errors of the broken ones. */
export async function describeWrappers(group: Node): Promise<{descriptions: Description[]; errors: unknown[]}> {
  const descriptions: Description[] = []
  const errors: unknown[] = []
  for (const source of partsOf(await group.source())) {
    try {
      const wrapper = await source.wrapper?.()
      if (wrapper) descriptions.push(await wrapper.describe!())
    } catch (error) {
      errors.push(error)
    }
  }
  return {descriptions, errors}
}

/** Put described commands in their nameless groups. Gives those whose group is not broken, and the errors of the others. */
export async function wrapAll(all: readonly Node[]): Promise<{nodes: Node[]; errors: unknown[]}> {
  const nodes: Node[] = []
  const errors = new Map<string, unknown>()
  for (const node of all) {
    try {
      await (await node.wrap())?.describe()
      nodes.push(node)
    } catch (error) {
      errors.set(String(error), error)
    }
  }
  return {nodes, errors: [...errors.values()]}
}
