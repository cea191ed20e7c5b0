import {existsSync} from 'node:fs'
import {join} from 'node:path'

import type {Context} from '../commands/context.js'
import {detailsOf, type Details} from '../commands/details.js'
import type {CommandIndex} from '../discovery/command-index.js'
import {messageOf} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import type {Alias} from '../tree/aliases.js'
import {describeAll, type Node} from '../tree/node.js'
import {route} from '../tree/route.js'
import type {Mount, Source} from '../tree/source.js'
import type {Host} from './host.js'
import {matchDefaults} from './settings-report.js'
import {versionNotes} from './versions.js'

// In milliseconds. A command that takes this long to load feels slow.
const SLOW = 300

/** Something that is wrong with a project or a user's set-up. */
export interface Problem {
  /** What it is about. */
  readonly kind: 'broken' | 'clash' | 'alias' | 'config' | 'slow' | 'cache'
  /** Whether it stops something from working. The others are only worth knowing. */
  readonly fault: boolean
  /** What is wrong, and where. */
  readonly message: string
}

const fault = (kind: Problem['kind'], message: string): Problem => ({kind, fault: true, message})

/** Where a command comes from, as a message says it. */
export function whereIs({place, origin}: Mount): string {
  return origin.plugin === '' ? 'the built-in command' : (place ?? `a group of ${origin.plugin}`)
}

function clashesAmong(nodes: readonly Node[]): Problem[] {
  const taken = new Map(nodes.map((node) => [node.ctx.commandPath, node]))
  return nodes.flatMap((node) => {
    const {ctx, mount, description} = node
    // To override a command of the project above is what a project inherits for.
    const isRival = ({origin, givesWay}: Mount): boolean => !givesWay && !(origin.level! > mount.origin.level!)
    const messages = (mount.shadowed ?? [])
      .filter(isRival)
      .map((lost) => `${quote(ctx.commandPath)} clashes: ${whereIs(mount)} hides ${whereIs(lost)}.`)
    // An oclif alias is in the tree as a command of its own.
    for (const alias of description.isOclif ? [] : (description.aliases ?? [])) {
      const path = `${ctx.parent!.commandPath} ${alias}`
      const owner = taken.get(path) ?? node
      taken.set(path, owner)
      if (owner !== node)
        messages.push(`${quote(path)} clashes: ${whereIs(owner.mount)} hides an alias of ${whereIs(mount)}.`)
    }
    return messages.map((message) => fault('clash', message))
  })
}

/** The files among commands that are none. Only one that seems meant as a command is a fault. */
async function straysIn(source: Source | undefined, ctx: Context): Promise<Problem[]> {
  const problems: Problem[] = []
  for (const part of source?.parts ?? []) problems.push(...(await straysIn(part, ctx)))
  for (const {stray, commands} of source && !source.parts ? await source.list(ctx) : []) {
    if (stray && commands) problems.push(...(await straysIn(commands, ctx)))
    else if (stray) problems.push({kind: 'broken', fault: stray.isMeantAsCommand, message: stray.reason})
  }
  return problems
}

/** The settings that have no effect. The groups around folders are looked at too, and may turn out to be broken. */
async function unheededIn(nodes: readonly Node[], index: CommandIndex): Promise<Problem[]> {
  const problems: Problem[] = []
  const note = (name: string, details: Details | undefined): void => {
    for (const text of details?.unheeded ?? [])
      problems.push({kind: 'config', fault: false, message: `${name}: ${text}`})
  }
  for (const node of nodes) {
    const {description, ctx} = node
    note(quote(ctx.commandPath), node.isLoaded ? detailsOf(node.spec) : description.details)
    const {defaultCommand} = description
    if (defaultCommand !== undefined && !(await node.child(defaultCommand)))
      problems.push(
        fault(
          'broken',
          `${quote(ctx.commandPath)} has no command ${quote(defaultCommand)}, which is its 'defaultCommand'.`,
        ),
      )
  }
  for (const find of new Set(nodes.map(({mount}) => mount.origin.wrapper))) {
    const file = (await find?.())?.place
    if (file === undefined) continue
    const {description, error} = await index.find({file, expect: 'command'})
    if (!description?.isGroup)
      problems.push(fault('broken', error ?? `${file} has no effect: its default export is not a group.`))
    note(file, description?.details)
  }
  return problems
}

/** Why an alias leads to no command, if it does not. The words after a command are that command's to judge. */
async function whyDead({name}: Alias, root: Node): Promise<unknown> {
  if (name === 'help' || (await root.child(name))) return 'a command has that name, so it is never used.'
  const {commands, deadEnd} = await route(root, [name], 'describe')
  return deadEnd?.error ?? commands.find(({node}) => node.description.isGroup)?.scan.error
}

/** Load every command and hook afresh, in another process, and check the settings against what is there. */
export async function diagnose(host: Host): Promise<Problem[]> {
  const {setup} = host
  const root = host.newRoot()
  const {index, cache} = await host.files()
  host.indexing.isAfresh = true
  const hooks = setup.layers.flatMap(({hooks: {before, after}}) => [...before, ...after])
  const [{nodes, errors}, hookFindings] = await Promise.all([
    describeAll(root),
    Promise.all(hooks.map((hook) => index.find({...hook, expect: 'hook'}))),
  ])

  const broken = [...errors.map(messageOf), ...hookFindings.flatMap(({error}) => error ?? [])]
  const problems = [...new Set(broken)].map((message) => fault('broken', message))
  for (const node of [root, ...nodes]) problems.push(...(await straysIn(await node.source(), node.ctx)))
  problems.push(...(await unheededIn([root, ...nodes], index)))
  problems.push(...clashesAmong(nodes), ...setup.warnings.map((message) => fault('config', message)))
  for (const alias of setup.aliases.values()) {
    const why = await whyDead(alias, root)
    if (why) problems.push(fault('alias', `The alias ${quote(alias.name)} in ${alias.file} is dead: ${messageOf(why)}`))
  }
  // The user's own defaults, and those of a project above, may be meant for other commands.
  for (const {defaults, file} of setup.layers.filter(({scope, isInherited}) => scope !== 'user' && !isInherited)) {
    for (const {keys} of (await matchDefaults(defaults, root)).filter(({unused}) => unused)) {
      problems.push(
        fault(
          'config',
          `${file}: unknown key ${quote(['defaults', ...keys].join('.'))}. No command has that parameter.`,
        ),
      )
    }
  }
  for (const {pluginDirs = [], folder, file} of setup.layers) {
    // A project need not have the default folder.
    for (const missing of pluginDirs.filter((path) => path !== join(folder, 'plugins') && !existsSync(path))) {
      problems.push(fault('config', `${file}: 'pluginDirs' names ${missing}, which does not exist.`))
    }
  }
  for (const message of [setup.hintAtStrayPlugins().trim(), ...versionNotes(host)].filter(Boolean))
    problems.push({kind: 'config', fault: false, message})
  for (const [file, took] of index.loadTimes) {
    if (took > SLOW) problems.push({kind: 'slow', fault: false, message: `${file} is slow to import: ${took} ms.`})
  }
  if (!cache.isSafe) {
    const message = `${cache.folder} is not used as a cache: it cannot be made, or other users can write to it.`
    problems.push({kind: 'cache', fault: false, message})
  }
  return problems
}
