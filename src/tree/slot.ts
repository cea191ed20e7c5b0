import type {Node, Role} from './node.js'
import type {Mount} from './source.js'

/** Whether a node is loaded into this process, or only described by the index. */
export type Reach = 'load' | 'describe'

/** A node that is still to be put below its parent. */
export interface Slot {
  readonly mount: Mount
  readonly role: Role
  readonly names: readonly string[]
  /** The node as it was found by its name. */
  readonly named?: Node
}

/** Whether a group's context may be in use while the route is found, so that nothing can be put above it any more. */
export function isPinned({named}: Slot): boolean {
  return named?.description.chain === true || named?.description.findsCommands === true
}
