import {withHelpOption} from '../commands/description.js'
import {spellings, type ParamInfo} from '../params/param-info.js'
import type {Completion} from '../params/settings.js'
import {aliasText} from '../tree/aliases.js'
import {fillIn} from '../tree/help-page.js'
import {listChildren} from '../tree/listing.js'
import type {Node} from '../tree/node.js'
import {route, type Step} from '../tree/route.js'
import {askCallback} from './callback.js'

/** What may stand where the cursor is. */
export interface Candidates {
  readonly words: readonly Completion[]
  /** The shell is to offer paths of this kind. */
  readonly path?: 'file' | 'directory'
  /** The start of the word that is not part of the value, as in `--file=`. */
  readonly prefix?: string
}

/** The groups that finished words lead through, and then the command that the next word belongs to. */
async function follow(root: Node, words: readonly string[]): Promise<Step[]> {
  const {groups, commands, help, deadEnd} = await route(root, words, 'describe')
  if (deadEnd) throw deadEnd.error
  return [...groups, help ?? commands.at(-1)!]
}

async function valuesOf(
  levels: readonly Step[],
  param: ParamInfo,
  index: number,
  incomplete: string,
): Promise<Candidates> {
  if (param.completes) return {words: await askCallback(levels, param.key, incomplete)}
  const {choices = [], path} = param.words[index] ?? {}
  return {words: choices.filter((choice) => choice.startsWith(incomplete)), path}
}

/** The argument that the next positional word belongs to, and which of its words that is. */
function nextArgument({node, scan}: Step): [ParamInfo, number] | undefined {
  let taken = scan.positionals.length
  for (const param of node.description.params.filter(({kind}) => kind === 'argument')) {
    if (param.repeats || taken < param.words.length) return [param, taken % param.words.length]
    taken -= param.words.length
  }
  return undefined
}

/** The names below a group, each after `start`, that begin with `incomplete`. */
async function commandsOf(group: Node, start: string, incomplete: string): Promise<Completion[]> {
  const offers = new Map<string, Completion>()
  function offer(name: string, description: string): void {
    const value = start + name
    if (value.startsWith(incomplete)) offers.set(value, {value, description})
  }
  // No more than the first word of an alias is shown, as the rest may hold a secret.
  for (const alias of group.parent ? [] : group.run.host.setup.aliases.values())
    offer(alias.name, `Alias for ${aliasText(alias).split(' ', 1)[0]}`)
  for (const {name, summary, aliases} of (await listChildren(group)).listed) {
    const description = fillIn(summary, group, name)
    offer(name, description)
    aliases?.forEach((other) => offer(other, description))
  }
  return [...offers.values()]
}

/** The commands for a word such as `db:mi`, which names groups before its last colon. */
async function commandsAfterColon(root: Node, words: readonly string[], incomplete: string): Promise<Completion[]> {
  const end = incomplete.lastIndexOf(':')
  if (end < 1) return []
  const steps = await follow(root, [...words, incomplete.slice(0, end)]).catch(() => undefined)
  const group = steps?.at(-1)?.node
  // An alias for a group cannot be followed by a colon.
  const isNamed = group?.parent && `:${incomplete.slice(0, end)}`.endsWith(`:${group.name}`)
  return isNamed ? commandsOf(group, incomplete.slice(0, end + 1), incomplete) : []
}

/** What can follow `words`, where the word under the cursor starts with `incomplete`. */
export async function candidatesFor(root: Node, words: readonly string[], incomplete: string): Promise<Candidates> {
  const levels = await follow(root, words)
  const level = levels.at(-1)!
  const {node, scan} = level
  if (scan.unfinished) return valuesOf(levels, scan.unfinished.param, scan.unfinished.index, incomplete)

  const options = scan.optionsEnded ? [] : withHelpOption(node.description.params).filter(({kind}) => kind === 'option')
  const [, prefix, flag = '', value = ''] = /^(([^=]+)=)(.*)/s.exec(incomplete) ?? []
  const assigned = options.find(({flags}) => flags.includes(flag))
  if (assigned) return {...(await valuesOf(levels, assigned, 0, value)), prefix}

  const flags = options
    .filter(({key, hidden, repeats}) => !hidden && (repeats ?? !scan.typed.has(key)))
    .flatMap((option) => spellings(option).map((name) => ({value: name, description: option.help})))
    .filter((offer) => incomplete !== '' && offer.value.startsWith(incomplete))
  if (flags.length > 0) return {words: flags}

  const argument = nextArgument(level)
  if (argument) return valuesOf(levels, ...argument, incomplete)
  const group = node.parent?.description.chain ? node.parent : node
  if (!group.description.isGroup && scan.positionals.length > 0) return {words: []}
  return {words: [...(await commandsOf(group, '', incomplete)), ...(await commandsAfterColon(root, words, incomplete))]}
}
