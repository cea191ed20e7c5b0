import {withHelpOption} from '../commands/description.js'
import {listChildren} from '../commands/listing.js'
import {findByOtherName} from '../commands/lookup.js'
import type {Node} from '../commands/tree.js'
import {fillIn} from '../help/page.js'
import {aliasText, expandAlias, type Alias} from '../host/aliases.js'
import {spellings, type ParamInfo} from '../params/param-info.js'
import {scan, type Scan} from '../params/scan.js'
import type {Completion} from '../params/settings.js'
import {askCallback} from './callback.js'

/** What may stand where the cursor is. */
export interface Candidates {
  readonly words: readonly Completion[]
  /** The shell is to offer paths of this kind. */
  readonly path?: 'file' | 'directory'
  /** The start of the word that is not part of the value, as in `--file=`. */
  readonly prefix?: string
}

/** A command of the line being typed, with the words that it has so far. */
export interface Level {
  readonly node: Node
  readonly scan: Scan
}

/** Follow the finished words down the tree. Only the index is read. */
async function follow(root: Node, argv: readonly string[], aliases: ReadonlyMap<string, Alias>): Promise<Level[]> {
  const levels: Level[] = []
  const trail: string[] = []
  for (let node = root, words = argv; ;) {
    const {isGroup, params, ignoreUnknownOptions, allowInterspersedArgs} = await node.describe()
    const chain = node.parent?.description.chain ? node.parent : undefined
    const grammar = {
      params: withHelpOption(params),
      ignoreUnknownOptions,
      allowInterspersedArgs: !chain && allowInterspersedArgs,
    }
    const level = {node, scan: scan(grammar, words)}
    const group = chain ?? node
    const [word, ...after] = isGroup || chain ? level.scan.extra : words
    const child = word === undefined ? undefined : await group.child(word)
    if (word === undefined || !(child ?? isGroup ?? chain)) return [...levels, level]

    const alias = group.parent ? undefined : aliases.get(word)
    if (!child && isGroup && (word === 'help' || alias)) {
      const before = words.slice(0, words.length - after.length - 1)
      words = [...before, ...(word === 'help' ? [] : expandAlias(alias!, trail)), ...after]
    } else {
      if (isGroup) levels.push(level)
      node = child ?? (await findByOtherName(group, word))
      words = after
    }
  }
}

async function valuesOf(
  levels: readonly Level[],
  param: ParamInfo,
  index: number,
  incomplete: string,
): Promise<Candidates> {
  if (param.completes) return {words: await askCallback(levels, param.key, incomplete)}
  const {choices = [], path} = param.words[index] ?? {}
  return {words: choices.filter((choice) => choice.startsWith(incomplete)), path}
}

/** The argument that the next positional word belongs to, and which of its words that is. */
function nextArgument({node, scan}: Level): [ParamInfo, number] | undefined {
  let taken = scan.positionals.length
  for (const param of node.description.params.filter(({kind}) => kind === 'argument')) {
    if (param.repeats || taken < param.words.length) return [param, taken % param.words.length]
    taken -= param.words.length
  }
  return undefined
}

async function commandsOf(group: Node, aliases: ReadonlyMap<string, Alias>, incomplete: string): Promise<Completion[]> {
  const offers = new Map<string, Completion>()
  function offer(value: string, description: string): void {
    if (value.startsWith(incomplete)) offers.set(value, {value, description})
  }
  // No more than the first word of an alias is shown, as the rest may hold a secret.
  if (!group.parent) aliases.forEach((alias) => offer(alias.name, `Alias for ${aliasText(alias).split(' ', 1)[0]}`))
  const {listed} = await listChildren(group)
  listed.forEach(({name, summary, aliases: others}) => {
    const description = fillIn(summary, group, name)
    offer(name, description)
    others?.forEach((other) => offer(other, description))
  })
  return [...offers.values()]
}

/** What can follow `words`, where the word under the cursor starts with `incomplete`. */
export async function candidatesFor(
  root: Node,
  words: readonly string[],
  incomplete: string,
  aliases: ReadonlyMap<string, Alias>,
): Promise<Candidates> {
  const levels = await follow(root, words, aliases)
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
  return {
    words:
      group.description.isGroup || scan.positionals.length === 0 ? await commandsOf(group, aliases, incomplete) : [],
  }
}
