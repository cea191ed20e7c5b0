import {existsSync} from 'node:fs'
import {relative, resolve} from 'node:path'

import type {Contents} from '../packages/install.js'
import {oclifTargetOf, type PluginPackage} from '../packages/package.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import type {Node} from '../tree/node.js'
import {byRankAndName, joinSources, placeOf, type Mount, type Source} from '../tree/source.js'
import type {Host} from './host.js'
import {SetupReader} from './read-setup.js'
import {Setup} from './setup.js'
import {unmetNeeds} from './versions.js'

/** The commands of `source` that share their names with those below `group`, judged by their names alone. */
async function clashes(source: Source, group: Node, own: ReadonlySet<string>): Promise<string[]> {
  const sentences: string[] = []
  for (const mount of await source.list(group.ctx)) {
    const rival = await group.child(mount.name)
    if (!rival || mount.stray) continue
    const isJoined = (one: Mount): boolean => one.commands !== undefined
    // In the plugin's own folder, its files are also those of the project.
    const isItself =
      own.has(rival.mount.origin.plugin) || (mount.place !== undefined && mount.place === rival.mount.place)
    const isRival = !isItself && !rival.mount.givesWay
    if (isRival && (!isJoined(mount) || !isJoined(rival.mount) || (mount.load && rival.mount.load))) {
      const wins = rival.mount.origin.plugin === '' && rival.ctx.path[0] !== 'plugins'
      const outcome = `${wins ? 'hides' : 'is hidden by'} ${placeOf(rival.mount)}`
      sentences.push(`${quote(rival.ctx.commandPath)} of ${mount.origin.plugin} ${outcome}.`)
    }
    if (mount.commands && rival.mount.commands) sentences.push(...(await clashes(mount.commands, rival, own)))
  }
  return sentences
}

/** The paths of the commands that `source` has below `group`. No file is evaluated for this. */
async function commandPaths(source: Source, group: Node): Promise<string[]> {
  const paths: string[] = []
  for (const mount of (await source.list(group.ctx)).toSorted(byRankAndName)) {
    if (mount.stray || mount.aliasOf !== undefined) continue
    const node = group.below(mount)
    const below = mount.commands ? await commandPaths(mount.commands, node) : []
    const isCommand = mount.load && (below.length === 0 || mount.origin.isOclif)
    paths.push(...(isCommand ? [node.path.join(' ')] : []), ...below)
  }
  return paths
}

function addsMoreThanCommands({packages, layers}: Setup): boolean {
  if (packages.some(({manifest}) => Object.keys(manifest.oclif?.hooks ?? {}).length > 0)) return true
  return layers.some(({hooks, aliases, defaults, settings}) => {
    const entries = [...hooks.before, ...hooks.after, ...aliases.keys(), ...Object.keys({...defaults, ...settings})]
    return entries.length > 0
  })
}

function whyEmpty(plugin: PluginPackage, {layers}: Setup): string {
  const {root} = plugin
  const target = oclifTargetOf(plugin)
  const places = target === undefined ? layers.flatMap(({pluginDirs = []}) => pluginDirs) : [resolve(root, target)]
  const missing = places.find((place) => !existsSync(place))
  if (missing)
    return `it has no ${quote(relative(root, missing))}. It may not have been built, or its 'files' may leave that out.`
  if (places[0]) return `there is no command in its ${quote(relative(root, places[0]))}.`
  return "it has no 'plugins' folder, and its package.json names no commands."
}

/** What a plugin that is about to be installed or linked brings. It warns of what will not work. */
export async function lookAtNewcomer(plugin: PluginPackage, host: Host): Promise<Contents> {
  const added = new Setup(host.setup.app)
  new SetupReader(added, await host.files()).addPackage(plugin.name, plugin.root, plugin.source)
  const source = joinSources([...added.sources, ...added.installedSources])
  const root = host.newRoot()
  const sentences = [...added.warnings, ...added.packages.flatMap((one) => unmetNeeds(one, host))]
  sentences.push(...(await clashes(source, root, new Set(added.packages.map(({name}) => name)))))
  for (const {name, file} of host.setup.aliases.values()) {
    if (await source.find(name, root.ctx))
      sentences.push(`A command of ${plugin.name} hides the alias ${quote(name)} in ${file}.`)
  }
  for (const sentence of sentences) warning(sentence)
  const commands = await commandPaths(source, root)
  return commands.length > 0 || addsMoreThanCommands(added) ? {commands} : {commands, whyEmpty: whyEmpty(plugin, added)}
}
