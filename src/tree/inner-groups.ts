// Where several sources define a group of one name, the strongest wins it. This decides what becomes of the others.

import {quote} from '../system/printable.js'
import type {Node} from './node.js'
import {isPinned, type Reach, type Slot} from './slot.js'
import {placeOf, type Mount, type Origin} from './source.js'

/** The definitions that have lost the name of `group`. One without commands may be a command as well as a group. */
export function losersAt({mount}: Node): Mount[] {
  return (mount.offers ?? []).filter(({load}) => load !== undefined && load !== mount.load)
}

/** The node for a definition that has lost the name of `group`. */
export function innerNode(group: Node, loser: Mount): Node {
  return group.below(loser, 'inner group', group.names)
}

/** What the winner of a name does to the other groups of that name. */
export function fateOfLosers({description}: Node): 'kept' | 'replaced' | 'replaced on purpose' {
  const {isGroup, inherit, hasGuard, hasParams} = description
  if (inherit === false) return 'replaced on purpose'
  return isGroup && !inherit && (hasGuard || hasParams) ? 'replaced' : 'kept'
}

/** Whether a described loser stays around its commands. No place on the command line is left for its arguments. */
export function staysInside(winner: Node, {description}: Node): boolean {
  const hasArguments = description.params.some(({kind}) => kind === 'argument')
  return fateOfLosers(winner) === 'kept' && description.isGroup === true && !hasArguments
}

/** The definition that would be around the commands from `origin` if `group` had no stronger one. */
function ownLoser(group: Node, origin: Origin): Mount | undefined {
  const isOfPlugin = (mount: Mount): boolean =>
    mount.origin.plugin === origin.plugin && mount.origin.level === origin.level
  const isOfSource = (mount: Mount): boolean => isOfPlugin(mount) && mount.origin.rootGroup === origin.rootGroup
  if (isOfSource(group.mount)) return undefined
  // One plugin may declare a group in one place and its commands in another.
  return losersAt(group).find(isOfSource) ?? (isOfPlugin(group.mount) ? undefined : losersAt(group).find(isOfPlugin))
}

/** The warning for a guard that `winner` has replaced, if `loser` has one. */
async function warningOf(winner: Node, loser: Node): Promise<string[]> {
  // It does not run, so it may as well be broken.
  const description = await loser.describe().catch(() => undefined)
  if (!description?.hasGuard) return []
  const advice =
    fateOfLosers(winner) === 'kept'
      ? "It takes arguments, so it cannot be kept. Set 'inherit: false'"
      : "Set 'inherit' to true to keep it, or to false"
  const lost = `replaces that of ${placeOf(loser.mount)}, whose 'run' and middleware are skipped`
  return [`The group ${quote(winner.names.join(' '))} of ${placeOf(winner.mount)} ${lost}. ${advice} to accept this.`]
}

/** Put the groups of `origin` that have lost their names around the last slot. Returns warnings for those that are replaced. */
export async function addInnerGroups(slots: Slot[], origin: Origin, reach: Reach): Promise<string[]> {
  const warnings: string[] = []
  for (const slot of slots.slice(0, -1)) {
    const winner = slot.named
    const mount = winner && ownLoser(winner, origin)
    if (!mount || slots.some((other) => other.mount === mount) || fateOfLosers(winner) === 'replaced on purpose')
      continue
    const loser = innerNode(winner, mount)
    if (fateOfLosers(winner) === 'kept') await loser[reach]()
    if (!staysInside(winner, loser)) {
      warnings.push(...(await warningOf(winner, loser)))
      continue
    }
    const after = Math.max(slots.indexOf(slot), slots.slice(0, -1).findLastIndex(isPinned))
    const next = slots.findIndex((other, at) => at > after && other.role !== 'inner group')
    slots.splice(next, 0, {mount, role: 'inner group', names: winner.names})
  }
  return warnings
}
