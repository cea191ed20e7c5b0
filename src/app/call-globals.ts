import type {Context} from '../commands/context.js'
import {quote} from '../system/printable.js'
import {warnOnce} from '../terminal/unknown-options.js'
import {nodeOf} from '../tree/node.js'
import type {Route} from '../tree/route.js'

/**
 * Find the global options that were typed for `caller`, and that a group on the route of `callee` would take. If they
 * are not to be passed, warn of them. What the callee's own command line says wins.
 */
export function passGlobals(caller: Context, {groups, commands}: Route, callee: string, isWanted: boolean): void {
  if (commands.length === 0 || commands[0]!.node.mount.standsAlone) return
  const levels = nodeOf(caller.placed)?.lineage ?? []
  const withheld: string[] = []
  for (const {node, scan} of groups) {
    const typedThere = levels.findLast(({ctx}) => ctx.command === node.ctx.command)?.typed
    for (const {key, info} of node.spec.parameters) {
      const typed = info.global && !scan.typed.has(key) ? typedThere?.get(key) : undefined
      if (typed && isWanted) scan.typed.set(key, typed)
      else if (typed) withheld.push(quote(typed.flags.at(-1) ?? info.flags[0]!))
    }
  }
  if (withheld.length > 0)
    warnOnce(
      `ctx.call() runs ${quote(callee)} without ${withheld.join(', ')}. Pass 'globals: true', or false if that is meant.`,
    )
}
