import {SayerError, UsageError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import {suggest} from '../terminal/suggest.js'
import {describeChildren, type Node} from './node.js'

/** A word that names no command of a group. */
export class NoSuchCommand extends UsageError {}

/**
 * The command that `word` stands for when no command has that name: by a declared alias, or by a prefix where
 * abbreviations are on. This reads the index, which a name alone never does.
 */
export async function findByOtherName(group: Node, word: string, moreNames: Iterable<string> = []): Promise<Node> {
  const {children} = await describeChildren(group)
  const aliased = children.find(({description}) => description.aliases?.includes(word))
  if (aliased) return aliased
  const {stray} = (await (await group.source())?.find(word, group.ctx)) ?? {}
  if (stray) throw new SayerError(stray.reason)

  const visible = children.filter(({description}) => !description.hidden)
  const abbreviates = group.lineage.findLast(({description}) => description.abbreviations !== undefined)
  if (word !== '' && abbreviates?.description.abbreviations) {
    // A broken command still counts, or its prefix would run another.
    const hidden = new Set(children.filter(({description}) => description.hidden).map(({name}) => name))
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
  throw new NoSuchCommand(`No such command ${quote(word)}.${advice}`)
}
