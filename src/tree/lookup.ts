// What the router needs only for a word that is no command's name.

import {NoSuchCommand, SayerError, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import {describeChildren} from './describe.js'
import {listChildren} from './listing.js'
import type {Node} from './node.js'
import {joinSources, partsOf, type Mount, type Source} from './source.js'

/** What `word` leads to from `group`, if an oclif plugin without a manifest has an alias there. That is a whole id. */
export async function findOclifAlias(group: Node, word: string): Promise<Node | undefined> {
  const parts = partsOf(await group.lineage[0]!.source())
  const sources = await Promise.all(parts.map(async (part) => part.aliases?.()))
  let source: Source | undefined = joinSources(sources.filter((one) => one !== undefined))
  let mount: Mount | undefined
  for (const name of [...group.path, ...word.split(':')]) {
    mount = await source?.find(name, group.ctx)
    source = mount?.commands
  }
  return mount && group.below({...mount, name: word})
}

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
  throw new NoSuchCommand(`No such command ${quote(word)}.${advice}`)
}

/**
 * An oclif command that is also a topic may take no arguments. Then, as in stock oclif, all that stands before the first
 * flag is the id of a command, and no such command exists.
 */
export async function refuseUnknownSubcommand(topic: Node, words: readonly string[]): Promise<void> {
  const {params, allowExtraArgs} = topic.description
  if (allowExtraArgs || params.some(({kind}) => kind === 'argument')) return
  const firstFlag = words.findIndex((word) => /^-|=/.test(word))
  const names = firstFlag < 0 ? words : words.slice(0, firstFlag)
  if (names.length === 0) return
  const {listed} = await listChildren(topic)
  const advice = suggest(
    names[0]!,
    listed.map(({name}) => name),
  )
  const error = new NoSuchCommand(`No such command ${quote([...topic.path, names[0]].join(' '))}.${advice}`)
  error.sought = {id: [...topic.path, ...names].join(':'), argv: words.slice(names.length)}
  throw error
}
