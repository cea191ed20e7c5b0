import {summaryOf, type Description} from '../commands/description.js'
import {describeEach} from './describe.js'
import type {Node} from './node.js'
import {fillIn, isForOclif} from './placeholders.js'
import {byRankAndName, partsOf, type Mount, type Origin} from './source.js'

/** What a list of commands needs to know of one. */
export interface Listed {
  readonly name: string
  readonly summary: string
  readonly section?: string
  readonly hidden?: boolean
  readonly deprecated?: boolean
  readonly aliases?: readonly string[]
  readonly hiddenAliases?: readonly string[]
  readonly isGroup?: boolean
  readonly rank?: number
}

/** A source's commands as it has them stored, and the names of those that must be looked up. */
export interface Summary {
  readonly listed: readonly Listed[]
  readonly others: readonly string[]
}

/** A command as a list shows it. */
export function toListed(name: string, description: Description, origin: Origin): Listed {
  const {section = origin.section, hidden, aliases, hiddenAliases, isGroup} = description
  const deprecated = Boolean(description.deprecated) || undefined
  return {name, summary: summaryOf(description), section, hidden, deprecated, aliases, hiddenAliases, isGroup}
}

/** A template that was written for oclif can be filled in only with its command at hand. */
function listedOf(node: Node): Listed {
  const {name, description, mount} = node
  const listed = {...toListed(name, description, mount.origin), rank: mount.rank}
  return isForOclif(node) ? {...listed, summary: fillIn(listed.summary, node)} : listed
}

/** The stored commands that no other source contests, and nodes for all the rest. */
async function gather(node: Node): Promise<{stored: readonly Listed[]; nodes: Node[]}> {
  const parts = partsOf(await node.source())
  const summaries = await Promise.all(parts.map(async (part) => part.summary?.()))
  const largest = summaries.toSorted((a, b) => (b?.listed.length ?? 0) - (a?.listed.length ?? 0))[0]
  if (!largest) return {stored: [], nodes: await node.children()}

  // A name that only one source offers needs no looking up.
  const offers = new Map<string, Mount | undefined>(largest.others.map((name) => [name, undefined]))
  for (const [index, part] of parts.entries()) {
    if (summaries[index] === largest) continue
    const mounts = await part.list(node.ctx)
    for (const mount of mounts.filter(({stray}) => !stray))
      offers.set(mount.name, offers.has(mount.name) ? undefined : mount)
  }
  for (const {name} of largest.listed.filter((listed) => offers.has(listed.name))) offers.set(name, undefined)
  const stored = largest.listed.filter(({name}) => !offers.has(name))
  const nodes = await Promise.all(
    [...offers].map(async ([name, mount]) => (mount ? node.below(mount) : node.child(name))),
  )
  return {stored, nodes: nodes.filter((child) => child !== undefined)}
}

/** The visible commands below a node, in order, and the errors of the broken ones. */
export async function listChildren(node: Node): Promise<{listed: Listed[]; errors: unknown[]}> {
  const {stored, nodes} = await gather(node)
  const {children, errors} = await describeEach(nodes)
  const listed = stored.concat(children.map(listedOf))
  // A command's alias wins over a package script.
  const scripts = new Set(children.filter(({mount}) => mount.origin.isScript).map(({name}) => name))
  const overridden =
    scripts.size > 0 ? listed.flatMap(({aliases = []}) => aliases.filter((one) => scripts.has(one))) : []
  return {listed: listed.filter(({hidden, name}) => !hidden && !overridden.includes(name)).sort(byRankAndName), errors}
}
