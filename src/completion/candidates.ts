import {tidy} from '../help/prose.js'
import {spellings, type ParamInfo} from '../params/param-info.js'
import type {Completion} from '../params/settings.js'
import {aliasText} from '../tree/aliases.js'
import {listChildren} from '../tree/listing.js'
import type {Node} from '../tree/node.js'
import {globalsAt, helpOptionAt, jsonOptionAt, withOffFlags} from '../tree/options.js'
import {fillIn} from '../tree/placeholders.js'
import {route} from '../tree/route.js'
import type {Mount} from '../tree/source.js'
import type {Step} from '../tree/step.js'
import {mountedAt} from '../tree/unnamed.js'
import {askCallback} from './callback.js'

/** What may stand where the cursor is. */
export interface Candidates {
  readonly words: readonly Completion[]
  /** The shell is to offer paths of this kind. */
  readonly path?: 'file' | 'directory'
  /** The start of the argument that is not part of the value, as in `--file=`. */
  readonly prefix?: string
}

/** The groups that finished arguments lead through, and then the command that the next argument belongs to. */
async function follow(root: Node, words: readonly string[]): Promise<{levels: Step[]; defaulted?: Mount}> {
  const {groups, commands, help, deadEnd, defaulted} = await route(root, words, 'describe')
  if (deadEnd) throw deadEnd.error
  return {levels: [...groups, help ?? commands.at(-1)!], defaulted}
}

async function valuesOf(
  levels: readonly Step[],
  param: ParamInfo,
  index: number,
  incomplete: string,
): Promise<Candidates> {
  const {choices = [], path = param.passThrough ? 'file' : undefined, ignoresCase, completes} = param.words[index] ?? {}
  // Only the item after the last delimiter is unfinished.
  const item = param.delimiter === undefined ? incomplete : incomplete.split(param.delimiter).at(-1)!
  const prefix = incomplete.slice(0, incomplete.length - item.length)
  if (param.completes || completes) return {words: await askCallback(levels, param, index, item), prefix}
  const fold = (word: string): string => (ignoresCase ? word.toLowerCase() : word)
  return {words: choices.filter((choice) => fold(choice).startsWith(fold(item))), path, prefix}
}

/** The options that may be given at a level, each with whether it has been. */
async function optionsAt(levels: readonly Step[]): Promise<{info: ParamInfo; isGiven: boolean}[]> {
  const {node, scan} = levels.at(-1)!
  const own = withOffFlags(node, node.description.params).concat(jsonOptionAt(node) ?? [], helpOptionAt(node) ?? [])
  const all = [...own.map((info) => ({owner: node, info})), ...globalsAt(node)]
  for (const owner of node.description.isGroup ? await mountedAt(node) : [])
    all.push(...withOffFlags(owner, owner.description.params).map((info) => ({owner, info})))
  const typedFor = (owner: Node): Step['scan']['typed'] | undefined =>
    levels.find((level) => level.node.mount === owner.mount)?.scan.typed
  return all
    .filter(({info}) => info.kind === 'option' && !scan.optionsEnded)
    .map(({owner, info}) => ({info, isGiven: typedFor(owner)?.has(info.key) ?? false}))
}

/** The parameter that the next positional argument belongs to, and which of its values that is. */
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
  // No more than the first argument of an alias is shown, as the rest may hold a secret.
  for (const alias of group.parent ? [] : group.host.setup.aliases.values())
    offer(alias.name, `Alias for ${aliasText(alias).split(' ', 1)[0]}`)
  for (const {name, summary, aliases} of (await listChildren(group)).listed) {
    const description = fillIn(summary, group, name)
    offer(name, description)
    aliases?.forEach((other) => offer(other, description))
  }
  return [...offers.values()]
}

/** The commands for an argument such as `db:mi`, which names groups before its last colon. */
async function commandsAfterColon(root: Node, words: readonly string[], incomplete: string): Promise<Completion[]> {
  const end = incomplete.lastIndexOf(':')
  if (end < 1) return []
  const found = await follow(root, [...words, incomplete.slice(0, end)]).catch(() => undefined)
  const group = found?.levels.findLast(({node}) => node.role === 'named' && node.mount !== found.defaulted)?.node
  // An alias for a group cannot be followed by a colon.
  const isNamed = group?.parent && `:${incomplete.slice(0, end)}`.endsWith(`:${group.name}`)
  return isNamed ? commandsOf(group, incomplete.slice(0, end + 1), incomplete) : []
}

/** The flags, values or commands that may follow the last of `levels`. */
async function candidatesAt(levels: readonly Step[], incomplete: string): Promise<Candidates> {
  const level = levels.at(-1)!
  const {node, scan} = level
  const {unfinished} = scan
  if (unfinished && !(unfinished.param.optionalValue && incomplete.startsWith('-')))
    return valuesOf(levels, unfinished.param, unfinished.index, incomplete)

  // Most arguments are not options, and need not wait for the index.
  const options = /^\w*$/.test(incomplete) ? [] : await optionsAt(levels)
  const [, start = '', flag = '', value = ''] = /^(([^=]+)=)(.*)/s.exec(incomplete) ?? []
  const assigned = options.find(({info}) => info.flags.includes(flag))
  if (assigned) {
    const values = await valuesOf(levels, assigned.info, 0, value)
    return {...values, prefix: start + values.prefix}
  }

  const flags = options
    .filter(({info, isGiven}) => !info.hidden && (info.repeats || !isGiven))
    .flatMap(({info}) => spellings(info).map((name) => ({value: name, description: helpOfFlag(info, name)})))
    .filter((offer) => incomplete !== '' && offer.value.startsWith(incomplete))
  if (flags.length > 0) return {words: flags}

  const argument = nextArgument(level)
  if (argument) return valuesOf(levels, ...argument, incomplete)
  const above = node.parent?.lastNamed
  const group = above?.description.chain ? above : node
  if (!group.description.isGroup && scan.positionals.length > 0) return {words: []}
  return {words: await commandsOf(group, '', incomplete)}
}

function helpOfFlag({switches, help}: ParamInfo, flag: string): string {
  const text = switches?.find(({flags}) => flags.includes(flag))?.help ?? help ?? ''
  return tidy(text).split('\n\n', 1)[0]!
}

/** What can follow `words`, where the argument under the cursor starts with `incomplete`. */
export async function candidatesFor(root: Node, words: readonly string[], incomplete: string): Promise<Candidates> {
  const {levels, defaulted} = await follow(root, words)
  let found = await candidatesAt(levels, incomplete)
  const {node, scan, words: own} = levels.at(-1)!
  const isUnnamed = node.mount === defaulted && own.length === 0
  if (isUnnamed) {
    // The argument may be the first for the default command, or still be one for its group.
    const end = levels.findLastIndex((level) => level.node !== node && level.node.role === 'named')
    const ofGroup = await candidatesAt(levels.slice(0, end + 1), incomplete)
    if (levels[end]!.scan.unfinished || ofGroup.prefix) return ofGroup
    if (ofGroup.words.length > 0) found = {words: [...ofGroup.words, ...(found.prefix ? [] : found.words)]}
  }
  const mayName =
    isUnnamed || node.parent?.lastNamed.description.chain || (!scan.unfinished && scan.positionals.length === 0)
  if (found.words.length > 0 || found.path || !mayName) return found
  return {words: await commandsAfterColon(root, words, incomplete)}
}
