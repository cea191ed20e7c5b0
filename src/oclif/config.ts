import type {Interfaces} from '@oclif/core'
import {Command} from '@oclif/core/command'
import {Config} from '@oclif/core/config'

import {summaryOf} from '../commands/description.js'
import {toOclifArgs, toOclifFlags} from '../commands/oclif-flags.js'
import type {PluginPackage} from '../packages/package.js'
import {describeChildren, type Node} from '../tree/node.js'

/** What oclif's `Config` is made from. */
export interface OclifWorld {
  readonly app: {readonly name: string; readonly version: string; readonly root: string}
  readonly packages: readonly PluginPackage[]
  /** Gives a fresh root of the command tree. */
  readonly newRoot: () => Node
  /** Runs a command line within the current run. */
  readonly runLine: (argv: readonly string[]) => Promise<unknown>
}

/** oclif and its plugins put help through a template engine. Ours is plain text, and must come out as it went in. */
const escapeTemplate = (text: string): string => text.replace(/<(?=%)|\$(?=\{)/g, '<%= "$&" %>')

function toLoadable(node: Node, plugin: Interfaces.Plugin, world: OclifWorld): Command.Loadable {
  const {description} = node
  const path = node.ctx.path
  const text = description.isOclif ? (words: string): string => words : escapeTemplate
  const facts = {
    id: path.join(':'),
    summary: text(summaryOf(description)) || undefined,
    description: description.help && text(description.help),
    hidden: node.lineage.some((level) => level.description.hidden),
    state: description.deprecated ? 'deprecated' : undefined,
    aliases: (description.aliases ?? []).map((alias) =>
      description.isOclif ? alias : [...path.slice(0, -1), alias].join(':'),
    ),
    hiddenAliases: [],
    flags: toOclifFlags(description.params),
    args: toOclifArgs(description.params),
    pluginName: plugin.name,
    pluginAlias: plugin.name,
    pluginType: plugin.type,
  }
  // A stand-in, so that a command that oclif runs still goes through its groups and middleware.
  async function load(): Promise<unknown> {
    abstract class StandIn extends Command {}
    return Object.assign(StandIn, facts, {run: (argv: string[] = []) => world.runLine([...path, ...argv])})
  }
  return {...facts, load} as unknown as Command.Loadable
}

function toPlugin(name: string, version: string, root: string, type: string, pjson: object): Interfaces.Plugin {
  const {type: moduleType, oclif = {}} = pjson as Partial<Interfaces.PJSON> & {type?: string}
  const hooks = Object.entries(oclif.hooks ?? {}).map(([event, targets]) => [
    event,
    [targets]
      .flat()
      .map((hook) => ({identifier: 'default', ...(typeof hook === 'string' ? {target: hook} : (hook as object))})),
  ])
  const commands: Command.Loadable[] = []
  const plugin = {
    ...{name, alias: name, version, root, type, commands, topics: [], valid: true},
    pjson: {...pjson, name, version, oclif},
    options: {root},
    moduleType: moduleType === 'module' ? 'module' : 'commonjs',
    hooks: Object.fromEntries(hooks) as object,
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
export async function buildConfig(world: OclifWorld, described: boolean): Promise<Config> {
  const {name, version, root} = world.app
  const own = toPlugin(name, version, root, 'core', {oclif: {bin: name, topicSeparator: ' '}})
  const plugins = new Map([[name, own]])
  for (const plugin of world.packages) {
    const type = plugin.source === 'installed' ? 'user' : 'core'
    if (plugin.name !== name)
      plugins.set(plugin.name, toPlugin(plugin.name, plugin.version, plugin.root, type, plugin.manifest))
  }

  async function add(parent: Node): Promise<void> {
    const children = described ? (await describeChildren(parent)).children : await parent.children()
    for (const node of children) {
      // The project and the user are no packages, but `which` should name them as it names one.
      const owner = node.mount.origin.plugin || name
      if (!plugins.has(owner)) plugins.set(owner, toPlugin(owner, version, root, 'core', {}))
      const plugin = plugins.get(owner)!
      const {isGroup, invokeWithoutCommand, help, hidden} = node.description
      const isTopic = described ? isGroup : node.mount.commands !== undefined
      if (isTopic)
        plugin.topics.push({name: node.ctx.path.join(':'), description: help && escapeTemplate(help), hidden})
      if (!isTopic || invokeWithoutCommand) plugin.commands.push(toLoadable(node, plugin, world))
    }
    await Promise.all(children.map(add))
  }
  const top = world.newRoot()
  await top.load()
  await add(top)
  return Config.load({root, plugins})
}
