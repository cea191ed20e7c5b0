// What the router needs only for an argument that is no command's name.

import {NoSuchCommand, SayerError, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import {describeChildren} from './describe.js'
import type {Node} from './node.js'
import {findOclifAlias} from './oclif-lookup.js'

/**
 * The command that `word` stands for when no command has that name: by a declared alias, or by a prefix where
 * abbreviations are on. This reads the index, which a name alone never does.
 */
export async function findByOtherName(group: Node, word: string, moreNames: Iterable<string> = []): Promise<Node> {
  const {children} = await describeChildren(group)
  const isAliased = ({description}: Node): boolean => description.aliases?.includes(word) === true
  const aliased = (await findOclifAlias(group, word)) ?? children.find(isAliased)
  if (aliased) return aliased
  const exact = await (await group.source())?.find(word, group.ctx)
  if (exact?.origin.isScript) return group.below(exact)
  const stray = exact?.stray
  if (stray) throw new SayerError(stray.reason)

  const visible = children.filter(({description}) => !description.hidden)
  const abbreviates = group.lineage.findLast(({description}) => description.abbreviations !== undefined)
  if (word !== '' && abbreviates?.description.abbreviations) {
    // A broken command still counts, or its prefix would run another.
    const isLeftOut = ({description, mount}: Node): unknown => description.hidden === true || mount.origin.isScript
    const hidden = new Set(children.filter(isLeftOut).map(({name}) => name))
    const all = (await group.children()).filter(({name}) => name.startsWith(word) && !hidden.has(name))
    const matches = all.length > 1 ? all.filter(({mount}) => !mount.givesWay) : all
    if (matches.length === 1) return matches[0]!
    if (matches.length > 1) {
      throw new UsageError(
        `Command ${quote(word)} is ambiguous: it could be ${matches.map(({name}) => quote(name)).join(', ')}.`,
      )
    }
  }

  const advice = suggest(word, [...visible.map(({name}) => name), ...moreNames])
  throw Object.assign(new NoSuchCommand(`No such command ${quote(word)}.${advice}`), {advice})
}
