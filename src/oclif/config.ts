import {defaultMaxListeners} from 'node:events'
import {relative, resolve} from 'node:path'

import type {Config as OclifConfig, Interfaces} from '@oclif/core'
import {Command} from '@oclif/core/command'
import {Config} from '@oclif/core/config'

import {summaryOf} from '../commands/description.js'
import {toOclifArgs, toOclifFlags} from '../commands/oclif-flags.js'
import {needsCompiling} from '../loader/file-names.js'
import type {PluginPackage} from '../packages/package.js'
import {statOf} from '../system/stat.js'
import {describeChildren} from '../tree/describe.js'
import type {Node} from '../tree/node.js'
import {topicsOf} from './topics.js'
import {locateTarget} from './unbuilt.js'

/** What oclif's `Config` is made from. */
export interface OclifWorld {
  readonly app: {readonly name: string; readonly version: string; readonly root: string}
  readonly packages: readonly PluginPackage[]
  /** Returns a fresh root of the command tree. */
  readonly newRoot: () => Node
  /** Evaluates a TypeScript file, so that oclif finds it loaded. */
  readonly loadSource: (file: string) => Promise<void>
  /** Runs the command at `path` within the current run. */
  readonly runCommand: (path: readonly string[], argv: readonly string[]) => Promise<unknown>
}

/** oclif and its plugins put help through a template engine. Ours is plain text, and must come out as it went in. */
const escapeTemplate = (text: string): string => text.replace(/<(?=%)|\$(?=\{)/g, '<%= "$&" %>')

/** Flags or args as we know them, with the texts that a plain oclif command has written for them. */
function withTexts(derived: object, texts: Readonly<Record<string, object>> = {}): object {
  return Object.fromEntries(Object.entries(derived).map(([key, one]) => [key, {...one, ...texts[key]}]))
}

function toLoadable(node: Node, plugin: Interfaces.Plugin, world: OclifWorld): Command.Loadable {
  const {description, path} = node
  const {oclif, params, aliases = [], hiddenAliases = []} = description
  const toId = (alias: string): string => (oclif ? alias : [...path.slice(0, -1), alias].join(':'))
  const facts = {
    id: node.mount.aliasOf ?? path.join(':'),
    hidden: node.lineage.some((level) => level.description.hidden),
    aliases: aliases.filter((alias) => !hiddenAliases.includes(alias)).map(toId),
    hiddenAliases: hiddenAliases.map(toId),
    ...(oclif ?? {
      summary: escapeTemplate(summaryOf(description)) || undefined,
      description: description.help && escapeTemplate(description.help),
      state: description.deprecated ? 'deprecated' : undefined,
    }),
    flags: withTexts(toOclifFlags(params), oclif?.flags),
    args: withTexts(toOclifArgs(params), oclif?.args),
    ...node.mount.published,
    pluginName: plugin.name,
    pluginAlias: plugin.name,
    pluginType: plugin.type,
  }
  async function load(): Promise<unknown> {
    const real = await node.mount.load?.()
    abstract class StandIn extends Command {}
    const command = typeof real === 'function' ? real : Object.assign(StandIn, facts)
    // A command that oclif runs must still go through its groups and middleware.
    const run = (argv: string[] = []): Promise<unknown> => world.runCommand(path, argv)
    const get = (target: object, key: string | symbol): unknown => (key === 'run' ? run : Reflect.get(target, key))
    return new Proxy(Object.assign(command, {id: facts.id, plugin}), {get})
  }
  return {...facts, id: path.join(':'), load} as unknown as Command.Loadable
}

interface Hook {
  readonly target: string
  readonly identifier: string
}

/** A plugin's hooks by their events. Those that have not been built are loaded from their sources. */
async function hooksOf({root, manifest}: PluginPackage, world: OclifWorld): Promise<Record<string, Hook[]>> {
  const hooks: Record<string, Hook[]> = {}
  for (const [event, declared] of Object.entries(manifest.oclif?.hooks ?? {})) {
    hooks[event] = []
    for (const one of [declared].flat()) {
      const {target, identifier = 'default'} = typeof one === 'string' ? {target: one} : (one as Hook)
      const path = locateTarget(root, target)?.path
      const isSource = path !== undefined && (needsCompiling(path) || !statOf(resolve(root, target, '..')))
      if (isSource) await world.loadSource(path)
      hooks[event].push({target: isSource ? relative(root, path) : target, identifier})
    }
  }
  return hooks
}

function toPlugin(name: string, version: string, root: string, type: string, pjson: object): Interfaces.Plugin {
  const {type: moduleType, oclif = {}} = pjson as Partial<Interfaces.PJSON> & {type?: string}
  const commands: Command.Loadable[] = []
  const plugin = {
    ...{name, alias: name, version, root, type, commands, topics: [], valid: true},
    pjson: {...pjson, name, version, oclif},
    options: {root},
    moduleType: moduleType === 'module' ? 'module' : 'commonjs',
    hooks: {},
    get commandIDs(): string[] {
      return commands.map(({id}) => id)
    },
    findCommand: (id: string) => commands.find((command) => command.id === id)?.load(),
    load: () => Promise.resolve(),
  }
  return plugin as unknown as Interfaces.Plugin
}

/**
 * A real oclif `Config` that holds the whole command tree. With `described`, it reads the index and has each command's
 * help and flags. Without, it has their names only, and no file is loaded for it.
 */
export async function buildConfig(world: OclifWorld, described: boolean): Promise<OclifConfig> {
  const {name, version, root} = world.app
  const own = toPlugin(name, version, root, 'core', {oclif: {bin: name, topicSeparator: ' '}})
  const plugins = new Map<string, Interfaces.Plugin>()
  for (const plugin of world.packages) {
    const type = plugin.source === 'installed' ? 'user' : 'core'
    if (plugin.name === name) continue
    const made = toPlugin(plugin.name, plugin.version, plugin.root, type, plugin.manifest)
    plugins.set(plugin.name, Object.assign(made, {hooks: await hooksOf(plugin, world)}))
    made.topics.push(...topicsOf(plugin))
  }
  // A topic without a description takes that of the first command that oclif meets in it, which must not be a built-in.
  plugins.set(name, own)

  async function add(parent: Node): Promise<void> {
    const children = described ? (await describeChildren(parent)).children : await parent.children()
    for (const node of children) {
      // The project and the user are no packages, but `which` should name them as it names one.
      const owner = node.mount.origin.plugin || name
      if (!plugins.has(owner)) plugins.set(owner, toPlugin(owner, version, root, 'core', {}))
      const plugin = plugins.get(owner)!
      const {isGroup, invokeWithoutCommand, help, hidden} = node.description
      const {commands, describe, load, place = ''} = node.mount
      // An oclif command may have others below it.
      const isCommandFile = describe !== undefined && load !== undefined && !/_group\.\w+$/.test(place)
      const isTopic = described ? isGroup : commands !== undefined && !isCommandFile
      // oclif adds the aliases that it is told of.
      if (node.mount.aliasOf !== undefined && (described || node.mount.published)) continue
      if (isTopic && !node.mount.origin.isOclif)
        plugin.topics.push({name: node.path.join(':'), description: help && escapeTemplate(help), hidden})
      if (!isTopic || invokeWithoutCommand) plugin.commands.push(toLoadable(node, plugin, world))
    }
    await Promise.all(children.map(add))
  }
  // Each installed plugin has its own copy of oclif, and each copy listens for errors of stdout.
  for (const stream of [process.stdout, process.stderr])
    stream.setMaxListeners(Math.max(stream.getMaxListeners(), defaultMaxListeners + plugins.size))
  const top = world.newRoot()
  await top.load()
  await add(top)
  return Config.load({root, plugins})
}
