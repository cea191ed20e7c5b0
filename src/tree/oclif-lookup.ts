// The ways in which oclif finds a command, where they differ from the router's.

import {NoSuchCommand} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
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
