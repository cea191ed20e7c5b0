import type {PluginPackage} from '../packages/package.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import type {Node} from '../tree/node.js'
import {joinSources, placeOf, type Mount, type Source} from '../tree/source.js'
import type {Host} from './host.js'
import {SetupReader} from './read-setup.js'
import {Setup} from './setup.js'
import {unmetNeeds} from './versions.js'

/** The commands of `source` that share their names with those below `group`, told by their names alone. */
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

/** Warn of what will not work as a plugin that is about to be installed or linked would have it. */
export async function warnOfNewcomer(plugin: PluginPackage, host: Host): Promise<void> {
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
}
