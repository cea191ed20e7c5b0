import type {Description} from '../commands/description.js'
import type {Mount, Origin, Source} from '../tree/source.js'

/** A command, or the description of a group, at a path of names. */
export interface PathEntry {
  readonly path: readonly string[]
  readonly mount: Pick<Mount, 'place' | 'load' | 'describe' | 'aliasOf' | 'published'>
}

/** Commands that are declared by their whole paths, as in a config file or an oclif manifest. */
export function pathSource(entries: readonly PathEntry[], origin: Origin, depth = 0): Source {
  const byName = new Map<string, PathEntry[]>()
  for (const entry of entries) {
    const name = entry.path[depth]!
    if (!byName.has(name)) byName.set(name, [])
    byName.get(name)!.push(entry)
  }
  function find(name: string): Mount | undefined {
    const matches = byName.get(name) ?? []
    const own = matches.filter(({path}) => path.length === depth + 1)
    const below = matches.filter(({path}) => path.length > depth + 1)
    const command = own.find(({mount}) => mount.load)
    if (!command && below.length === 0) return undefined
    const commands = below.length > 0 ? pathSource(below, origin, depth + 1) : undefined
    if (own.length === 0 && below.every(({mount}) => mount.aliasOf !== undefined)) {
      const aliasOf = below[0]!.path.slice(0, depth + 1).join(':')
      const describe = (): Description => ({isGroup: true, allowInterspersedArgs: false, params: [], hidden: true})
      return {name, origin, commands, aliasOf, describe}
    }
    return {name, origin, commands, ...(command ?? own[0])?.mount}
  }
  return {find, list: () => [...byName.keys()].flatMap((name) => find(name) ?? [])}
}
