import {messageOf} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {fateOfLosers, innerNode, losersAt, staysInside} from '../tree/inner-groups.js'
import type {Node} from '../tree/node.js'
import {offersOf, placeOf, type Mount} from '../tree/source.js'
import type {Problem} from './diagnose.js'
import type {Setup} from './setup.js'

const clash = (name: string, winner: string, loser: string, fault = true): Problem => {
  return {kind: 'clash', fault, message: `${quote(name)} clashes: ${winner} hides ${loser}.`}
}

/** To override a command of the project above is what a project inherits for. */
const isOverridden = (loser: Mount, winner: Mount): boolean => loser.origin.level! > winner.origin.level!

/** The commands that `node` has won its name from outright. */
function hiddenCommands({names, path, mount}: Node, {packages}: Setup): Problem[] {
  const name = names.join(' ')
  const losers = (mount.shadowed ?? []).filter((loser) => !loser.givesWay && !isOverridden(loser, mount))
  const isOfProject = ({origin: {plugin}}: Mount): boolean =>
    plugin === 'project' || packages.some((one) => one.name === plugin && one.source === 'project')
  // A shell's start-up file runs `completion` in any folder, so that reads no project.
  if (path.join() === 'completion' && isOfProject(mount)) {
    const all = [...offersOf(mount), ...losers]
    const winner = all.find((one) => !isOfProject(one))
    return all
      .filter(isOfProject)
      .map((loser) => clash(name, winner ? placeOf(winner) : 'the built-in command', placeOf(loser)))
  }
  // The manual allows a command to take the place of a built-in.
  return losers.map((loser) => clash(name, placeOf(mount), placeOf(loser), !loser.origin.isBuiltIn))
}

/** The groups that `node` has replaced, unless it says that it means to. */
async function replacedGroups(node: Node): Promise<Problem[]> {
  const problems: Problem[] = []
  for (const mount of fateOfLosers(node) === 'replaced on purpose' ? [] : losersAt(node)) {
    const loser = innerNode(node, mount)
    try {
      await loser.describe()
    } catch (error) {
      problems.push({kind: 'broken', fault: fateOfLosers(node) === 'kept', message: messageOf(error)})
      continue
    }
    const isHarmless = !loser.description.hasGuard && (mount.origin.isBuiltIn || isOverridden(mount, node.mount))
    if (!staysInside(node, loser) && !isHarmless)
      problems.push(clash(node.names.join(' '), placeOf(node.mount), placeOf(mount), !isOverridden(mount, node.mount)))
  }
  return problems
}

/** The names that several of the described `nodes`, their sources or their aliases want. */
export async function clashesAmong(nodes: readonly Node[], setup: Setup): Promise<Problem[]> {
  const taken = new Map(nodes.filter(({mount}) => !mount.origin.isScript).map((node) => [node.names.join(' '), node]))
  const problems: Problem[] = []
  for (const node of nodes) {
    const {names, mount, description} = node
    problems.push(...hiddenCommands(node, setup), ...(await replacedGroups(node)))
    // An oclif alias is in the tree as a command of its own.
    for (const alias of description.isOclif ? [] : (description.aliases ?? [])) {
      const name = [...names.slice(0, -1), alias].join(' ')
      const owner = taken.get(name) ?? node
      taken.set(name, owner)
      if (owner !== node) problems.push(clash(name, placeOf(owner.mount), `an alias of ${placeOf(mount)}`))
    }
  }
  return problems
}
