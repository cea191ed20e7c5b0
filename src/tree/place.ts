// The names on a command line do not show all the groups that are around a command. This finds the others.

import type {Node} from './node.js'
import {isPinned, type Reach, type Slot} from './slot.js'
import {offersOf, type Mount, type Origin} from './source.js'

const isOfFolder = (mount: Mount, {rootGroup}: Origin): boolean => mount.origin.rootGroup === rootGroup

/** The names of the group at which the folder of `origin` is mounted, on the way to `node` or at that itself. */
export function homeOf(origin: Origin, node: Node): readonly string[] {
  const first = node.lineage.find(
    ({role, mount}) => role === 'named' && offersOf(mount).some((one) => isOfFolder(one, origin)),
  )
  return first ? first.names.slice(0, -1) : node.names
}

/** Whether a folder's root group goes around a group: the folder adds to it, and no stronger source defines it. */
function goesAround(slot: Slot, origin: Origin): boolean {
  const offers = offersOf(slot.mount)
  const at = offers.findIndex((mount) => isOfFolder(mount, origin))
  return slot.role === 'named' && at >= 0 && !isPinned(slot) && !offers.slice(0, at).some(({load}) => load)
}

/** Put the root group of the folder that the last slot is from around all that this folder defines. */
async function addRootGroup(slots: Slot[], node: Node): Promise<void> {
  const {origin} = node.mount
  const mount = await origin.rootGroup?.()
  if (!mount || slots.some((slot) => slot.mount === mount)) return
  const first = slots.findIndex((slot) => slot.mount.load && isOfFolder(slot.mount, origin))
  let at = first < 0 ? slots.length - 1 : first
  while (goesAround(slots[at - 1]!, origin)) at--
  slots.splice(at, 0, {mount, role: 'root group', names: homeOf(origin, node)})
}

/**
 * The node for a command or group, below all the groups that are around it when it runs. Those depend on nothing but its
 * names and their sources. `node` and the named groups above it must have been loaded or described.
 */
export async function place(node: Node, reach: Reach): Promise<Node> {
  const [root, ...named] = node.lineage.filter(({role}) => role === 'named')
  const slots: Slot[] = [{mount: root!.mount, role: 'named', names: root!.names, named: root}]
  const warnings: string[] = []
  for (const one of named) {
    slots.push({mount: one.mount, role: 'named', names: one.names, named: one})
    // A folder without a `_group` file brings nothing of its own, and neither does a command with others below it.
    if (one !== node && !(one.mount.load && one.description.isGroup)) continue
    if (slots.some(({mount}) => mount.offers)) {
      const {addInnerGroups} = await import('./inner-groups.js')
      warnings.push(...(await addInnerGroups(slots, one.mount.origin, reach)))
    }
    await addRootGroup(slots, one)
  }

  let placed = root!
  for (const {mount, role, names} of slots.slice(1)) {
    placed = placed.below(mount, role, names)
    if (role !== 'named') await placed[reach]()
  }
  placed.warnings = warnings
  return placed
}
