// Describing many nodes at once, where a broken file must cost only its own command.

import type {Node} from './node.js'
import {place} from './place.js'

/** The children of a node, described. Those that could not be are left out, and their errors returned. */
export async function describeChildren(node: Node): Promise<{children: Node[]; errors: unknown[]}> {
  return describeEach(await node.children())
}

/** As {@link describeChildren}, for some of them. */
export async function describeEach(all: readonly Node[]): Promise<{children: Node[]; errors: unknown[]}> {
  const failures = new Map<Node, unknown>()
  // Asked for together, so that the index can build all that it lacks in one go.
  await Promise.all(all.map((child) => child.describe().catch((error: unknown) => failures.set(child, error))))
  const broken = all.filter((child) => failures.has(child))
  // A fault in the app's own code is its author's to see at once; a file breaks only itself.
  for (const child of broken) if (!child.mount.describe) throw failures.get(child)
  return {children: all.filter((child) => !failures.has(child)), errors: broken.map((child) => failures.get(child))}
}

/** All the nodes below `root`, described, each group before its commands, and the errors of the broken ones. */
export async function describeAll(root: Node): Promise<{nodes: Node[]; errors: unknown[]}> {
  await root.describe()
  const {children, errors} = await describeChildren(root)
  const below = await Promise.all(children.map(describeAll))
  return {
    nodes: children.flatMap((child, index) => [child, ...below[index]!.nodes]),
    errors: [...errors, ...below.flatMap((found) => found.errors)],
  }
}

/** Described nodes as a run would place them. Those in a broken group are left out, and its error is returned once. */
export async function placeAll(all: readonly Node[]): Promise<{nodes: Node[]; errors: unknown[]}> {
  const nodes: Node[] = []
  const errors = new Map<string, unknown>()
  for (const node of all) {
    try {
      nodes.push(await place(node, 'describe'))
    } catch (error) {
      errors.set(String(error), error)
    }
  }
  return {nodes, errors: [...errors.values()]}
}

/** Load those of the described nodes, and of their groups, whose descriptions are brief. */
export async function describeInFull(nodes: readonly Node[]): Promise<void> {
  for (const node of nodes.flatMap(({lineage}) => lineage)) if (node.description.isBrief) await node.load()
}
