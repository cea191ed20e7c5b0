import {existsSync} from 'node:fs'
import {join} from 'node:path'

import {withHelpOption} from '../commands/description.js'
import {findByOtherName} from '../commands/lookup.js'
import {describeAll, type Mount, type Node} from '../commands/tree.js'
import {scan} from '../params/scan.js'
import {messageOf} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import {expandAlias, type Alias} from './aliases.js'
import type {Host} from './host.js'
import {matchDefaults} from './settings-report.js'

// In milliseconds. A command that takes this long to load feels slow.
const SLOW = 300

/** Something that is wrong with a project or a user's set-up. */
export interface Problem {
  /** What it is about. */
  readonly kind: 'broken' | 'clash' | 'alias' | 'config' | 'slow' | 'cache'
  /** Whether it stops something from working. The others only cost time. */
  readonly fault: boolean
  /** What is wrong, and where. */
  readonly message: string
}

const fault = (kind: Problem['kind'], message: string): Problem => ({kind, fault: true, message})

function whereIs({place, origin}: Mount): string {
  return origin.plugin === '' ? 'the built-in command' : (place ?? `a group of ${origin.plugin}`)
}

function clashesAmong(nodes: readonly Node[]): Problem[] {
  const taken = new Map(nodes.map((node) => [node.ctx.commandPath, node]))
  return nodes.flatMap((node) => {
    const {ctx, mount, description} = node
    const messages = node.shadowed.map(
      (lost) => `${quote(ctx.commandPath)} clashes: ${whereIs(mount)} hides ${whereIs(lost)}.`,
    )
    // An oclif alias is in the tree as a command of its own.
    for (const alias of description.isOclif ? [] : (description.aliases ?? [])) {
      const path = `${ctx.parent!.commandPath} ${alias}`
      const owner = taken.get(path) ?? taken.set(path, node).get(path)!
      if (owner !== node)
        messages.push(`${quote(path)} clashes: ${whereIs(owner.mount)} hides an alias of ${whereIs(mount)}.`)
    }
    return messages.map((message) => fault('clash', message))
  })
}

/** Follow an alias through its groups, as a run would. It throws if it leads to no command. */
async function followAlias(alias: Alias, root: Node, aliases: ReadonlyMap<string, Alias>): Promise<void> {
  if (alias.name === 'help' || (await root.child(alias.name)))
    throw new Error('a command has that name, so it is never used.')
  const trail: string[] = []
  for (let node = root, words = expandAlias(alias, trail); (await node.describe()).isGroup;) {
    const {extra, error} = scan({...node.description, params: withHelpOption(node.description.params)}, words)
    if (error) throw error
    const [word, ...rest] = extra
    if (word === undefined) return
    const child = await node.child(word)
    const next = node === root ? aliases.get(word) : undefined
    if (!child && word === 'help') words = rest
    else if (!child && next) words = [...expandAlias(next, trail), ...rest]
    else if (!child && word.includes(':')) words = [...word.split(':'), ...rest]
    else [node, words] = [child ?? (await findByOtherName(node, word)), rest]
  }
}

/** Load every command and hook afresh, in another process, and check the settings against what is there. */
export async function diagnose(host: Host, root: Node): Promise<Problem[]> {
  const {index, cache} = host.files
  index.rebuild = true
  const hooks = host.layers.flatMap(({hooks: {before, after}}) => [...before, ...after])
  const [{nodes, errors}, hookFindings] = await Promise.all([
    describeAll(root),
    Promise.all(hooks.map((hook) => index.find({...hook, expect: 'hook'}))),
  ])
  index.rebuild = false

  const broken = [...errors.map(messageOf), ...hookFindings.flatMap(({error}) => error ?? [])]
  const problems = [...new Set(broken)].map((message) => fault('broken', message))
  problems.push(...clashesAmong(nodes), ...host.warnings.map((message) => fault('config', message)))
  const {aliases} = host
  for (const alias of aliases.values()) {
    await followAlias(alias, root, aliases).catch((error: unknown) => {
      problems.push(fault('alias', `The alias ${quote(alias.name)} in ${alias.file} is dead: ${messageOf(error)}`))
    })
  }
  // The user's own defaults may be meant for the commands of other projects.
  for (const {defaults, file} of host.layers.filter(({scope}) => scope !== 'user')) {
    for (const {keys} of (await matchDefaults(defaults, root)).filter(({unused}) => unused)) {
      problems.push(
        fault(
          'config',
          `${file}: unknown key ${quote(['defaults', ...keys].join('.'))}. No command has that parameter.`,
        ),
      )
    }
  }
  for (const {pluginDirs = [], folder, file} of host.layers) {
    // A project need not have the default folder.
    for (const missing of pluginDirs.filter((path) => path !== join(folder, 'plugins') && !existsSync(path))) {
      problems.push(fault('config', `${file}: 'pluginDirs' names ${missing}, which does not exist.`))
    }
  }
  for (const [file, took] of index.loadTimes) {
    if (took > SLOW) problems.push({kind: 'slow', fault: false, message: `${file} is slow to import: ${took} ms.`})
  }
  if (!cache.isSafe) {
    const message = `${cache.folder} is not used as a cache: it cannot be made, or other users can write to it.`
    problems.push({kind: 'cache', fault: false, message})
  }
  return problems
}
