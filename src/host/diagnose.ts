import {existsSync} from 'node:fs'
import {join} from 'node:path'

import type {Context} from '../commands/context.js'
import {detailsOf} from '../commands/details.js'
import type {CommandIndex} from '../discovery/command-index.js'
import {messageOf} from '../system/errors.js'
import {quote} from '../system/printable.js'
import type {Alias} from '../tree/aliases.js'
import {describeAll} from '../tree/describe.js'
import type {Node} from '../tree/node.js'
import {route, type Route} from '../tree/route.js'
import type {Source} from '../tree/source.js'
import {defaultCommandOf} from '../tree/unnamed.js'
import {clashesAmong} from './clashes.js'
import {envNotes} from './env-notes.js'
import type {Host} from './host.js'
import {matchDefaults} from './settings-report.js'
import {hintAtStrayPlugins} from './unheeded-setup.js'
import {versionNotes} from './versions.js'

// In milliseconds. A command that takes this long to load feels slow.
const SLOW = 300
const NOT_FOR_ROOT_GROUPS = ['chain', 'invokeWithoutCommand', 'abbreviations'] as const

/** A problem found in a project or in the user's set-up. */
export interface Problem {
  /** The category of the problem. */
  readonly kind: 'broken' | 'clash' | 'alias' | 'config' | 'slow' | 'cache'
  /** Whether it stops something from working. If not, it is only informational. */
  readonly fault: boolean
  /** What is wrong, and where. */
  readonly message: string
}

const fault = (kind: Problem['kind'], message: string): Problem => ({kind, fault: true, message})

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

/** The settings that have no effect. Root groups are looked at too, and may turn out to be broken. */
async function unheededIn(nodes: readonly Node[], index: CommandIndex): Promise<Problem[]> {
  const problems: Problem[] = []
  const note = (name: string, texts: readonly string[] = []): void => {
    for (const text of texts) problems.push({kind: 'config', fault: false, message: `${name}: ${text}`})
  }
  for (const node of nodes) {
    const {description} = node
    const name = quote(node.names.join(' '))
    note(name, (node.isLoaded ? detailsOf(node.spec) : description.details)?.unheeded)
    const defaultCommand = description.isGroup ? await defaultCommandOf(node) : undefined
    if (defaultCommand !== undefined && !(await node.child(defaultCommand)))
      problems.push(fault('broken', `${name} has no command ${quote(defaultCommand)}, which is its 'defaultCommand'.`))
  }
  for (const find of new Set(nodes.map(({mount}) => mount.origin.rootGroup))) {
    const file = (await find?.())?.place
    if (file === undefined) continue
    const {description, error} = await index.find({file, expect: 'command'})
    if (!description?.isGroup)
      problems.push(fault('broken', error ?? `${file} has no effect: its default export is not a group.`))
    const ignored = NOT_FOR_ROOT_GROUPS.filter((setting) => description?.[setting])
    note(file, description?.details?.unheeded)
    note(
      file,
      ignored.map((setting) => `'${setting}' has no effect on a root group.`),
    )
  }
  return problems
}

/** Why the route of an alias cannot be followed, if it holds an option that is read before any alias is. */
export function hostOptionIn({groups, commands, help}: Route): string | undefined {
  const {typed} = (groups[0] ?? commands[0] ?? help)!.scan
  const flag = ['--config', '--no-plugins'].find((key) => typed.has(key))
  return flag && `${quote(flag)} works only when it is typed, as the config has been read before an alias is followed.`
}

/** Why an alias leads to no command, if it does not. The arguments after a command are that command's to judge. */
async function whyDead({name}: Alias, root: Node): Promise<unknown> {
  if (name === 'help' || (await root.child(name))) return 'a command has that name, so it is never used.'
  const found = await route(root, [name], 'describe')
  return (
    hostOptionIn(found) ?? found.deadEnd?.error ?? found.commands.find(({node}) => node.description.isGroup)?.scan.error
  )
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
  problems.push(...(await clashesAmong(nodes, setup)), ...setup.warnings.map((message) => fault('config', message)))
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
  for (const message of [hintAtStrayPlugins(setup).trim(), ...versionNotes(host), ...envNotes(setup)].filter(Boolean))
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
