import {innerNode, losersAt, staysInside} from './inner-groups.js'
import type {Node} from './node.js'
import {homeOf} from './place.js'
import {partsOf} from './source.js'

/**
 * The root groups and inner groups that may be around a command of `group`, described, strongest first, and the errors
 * of the broken ones. Which of them is shows only when the command is found.
 */
export async function unnamedGroupsAt(group: Node): Promise<{nodes: Node[]; errors: unknown[]}> {
  const candidates = losersAt(group).map((mount) => innerNode(group, mount))
  for (const source of partsOf(await group.source())) {
    const mount = await source.rootGroup?.()
    if (mount) candidates.push(group.below(mount, 'root group', homeOf(mount.origin, group)))
  }

  const nodes: Node[] = []
  const errors: unknown[] = []
  for (const node of new Set(candidates)) {
    try {
      await node.describe()
      if (node.role === 'root group' || staysInside(group, node)) nodes.push(node)
    } catch (error) {
      if (node.role === 'root group') errors.push(error)
    }
  }
  return {nodes, errors}
}

/** Those of them that are mounted at `group` itself, so that their options are typed after its name. */
export async function mountedAt(group: Node): Promise<Node[]> {
  return (await unnamedGroupsAt(group)).nodes.filter(({names}) => names.length === group.names.length)
}

/** The name of the default command of `group`: its own, or else that of a group which is mounted there. */
export async function defaultCommandOf(group: Node): Promise<string | undefined> {
  const owners = group.description.defaultCommand === undefined ? await mountedAt(group) : [group]
  return owners.map(({description}) => description.defaultCommand).find((name) => name !== undefined)
}
