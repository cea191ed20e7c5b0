import {existsSync} from 'node:fs'
import {join, sep} from 'node:path'

import type {Command, Interfaces} from '@oclif/core'

import {describeOclif} from '../commands/describe-oclif.js'
import type {Description} from '../commands/description.js'
import type {AnyCommand} from '../commands/group.js'
import type {CommandFiles} from '../discovery/command-files.js'
import {exportOf, NOT_A_COMMAND} from '../discovery/exports.js'
import {pathSource, type PathEntry} from '../discovery/path-source.js'
import {isInstalled} from '../loader/file-names.js'
import type {Target} from '../loader/load-export.js'
import {readJsonFile, type PluginPackage} from '../packages/package.js'
import {messageOf, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import {PLUGIN_SECTION, type Source} from '../tree/source.js'
import {commandFiles, soleName} from './command-ids.js'
import {topicsOf} from './topics.js'
import {locateTarget} from './unbuilt.js'

interface Discovery {
  readonly strategy: string
  readonly target: string
  readonly identifier?: string
  readonly globPatterns?: string[]
}

type Warn = (message: string) => void
type Published = ReadonlyMap<string, {readonly description: Description; readonly published?: object}> | undefined

// Node loads an oclif plugin's commands, as it does their hooks, so that the two share their modules.
const sharesJavaScript = true

function topicEntry({name, description, hidden}: Interfaces.Topic): PathEntry {
  const describe = (): Description => ({
    isGroup: true,
    allowInterspersedArgs: false,
    params: [],
    help: description,
    hidden,
  })
  return {path: name.split(':'), mount: {describe}}
}

/** What the package's manifest says of its commands, if it has one for this version. */
function publishedDescriptions({name, root, version}: PluginPackage, warn: Warn): Published {
  const file = ['oclif.manifest.json', '.oclif.manifest.json'].map((name) => join(root, name)).find(existsSync)
  if (!file) return undefined
  try {
    const manifest = readJsonFile<Interfaces.Manifest>(file)
    if (manifest.version?.split('-')[0] !== version.split('-')[0]) return undefined
    const commands = Object.entries<Command.Cached>(manifest.commands)
    return new Map(commands.map(([id, command]) => [id, {description: describeOclif(command), published: command}]))
  } catch (error) {
    // A manifest only saves loading the commands.
    const reason = error instanceof SayerError ? error.message : `Cannot read ${file}: it is not an oclif manifest`
    warn(`${reason}. Install the plugin ${quote(name)} again.`)
    return undefined
  }
}

/** A file whose name starts with `_` is a command if it exports one. If it does not, it is a helper, and no fault. */
function asPossibleHelper(mount: PathEntry['mount']): PathEntry['mount'] {
  async function describe(): Promise<Description> {
    try {
      return await mount.describe!()
    } catch (error) {
      if (!messageOf(error).endsWith(NOT_A_COMMAND)) throw error
      return {params: [], hidden: true}
    }
  }
  return {...mount, describe}
}

function fileEntries(manifest: Published, found: ReadonlyMap<string, string>, files: CommandFiles): PathEntry[] {
  return [...found].flatMap(([id, file]) => {
    const path = id.split(':')
    const mount = files.mount({file, sharesJavaScript}, id)
    const {description, published} = manifest?.get(id) ?? {}
    if (description) return {path, mount: {...mount, describe: () => description, published}}
    if (!path.some((name) => name.startsWith('_'))) return {path, mount}
    return manifest ? [] : {path, mount: asPossibleHelper(mount)}
  })
}

async function explicitEntries(manifest: Published, target: Target, files: CommandFiles): Promise<PathEntry[]> {
  let described = manifest
  if (!described) {
    const {commands = {}, error} = await files.index.find({...target, expect: 'commands'})
    if (error) warning(error)
    described = new Map(Object.entries(commands).map(([id, description]) => [id, {description}]))
  }
  return [...described].map(([id, {description, published}]) => {
    const load = (): Promise<AnyCommand> =>
      files.load(target, (exports, name) => (exportOf(exports, name) as Record<string, AnyCommand>)[id]!)
    return {path: id.split(':'), mount: {place: target.file, load, describe: () => description, published}}
  })
}

/** An oclif alias is a whole id, so it may stand anywhere in the tree. There it is a hidden command. */
async function aliasEntries(commands: readonly PathEntry[]): Promise<PathEntry[]> {
  async function aliasesOf({path, mount}: PathEntry): Promise<PathEntry[]> {
    const description = await mount.describe!()
    const alias = {...mount, aliasOf: path.join(':'), describe: () => ({...description, hidden: true})}
    return (description.aliases ?? []).map((id) => ({path: id.split(/[: ]/), mount: alias}))
  }
  // A broken command is reported when it is run or listed.
  return (await Promise.all(commands.map((entry) => aliasesOf(entry).catch(() => [])))).flat()
}

/** The commands and topics of an unmodified oclif plugin that has commands. */
export async function oclifSource(plugin: PluginPackage, files: CommandFiles, warn: Warn): Promise<Source> {
  const {commands} = plugin.manifest.oclif!
  const {strategy, target, identifier, globPatterns}: Discovery =
    typeof commands === 'string' ? {strategy: 'pattern', target: commands} : commands!
  const origin = {plugin: plugin.name, section: PLUGIN_SECTION + plugin.name, isOclif: true}
  const found = locateTarget(plugin.root, target, strategy === 'pattern')
  // A published plugin may name a folder of commands that it never had.
  if (!found && !isInstalled(plugin.root + sep))
    warn(`The plugin ${quote(plugin.name)} has no commands: ${join(plugin.root, target)} is not there, nor its source.`)
  const manifest =
    found && !found.isSource && !files.index.indexing.skipsManifests ? publishedDescriptions(plugin, warn) : undefined
  let entries: PathEntry[] = []
  if (found && strategy === 'pattern') entries = fileEntries(manifest, commandFiles(found.path, globPatterns), files)
  if (found && strategy === 'single') entries = fileEntries(undefined, new Map([[soleName(plugin), found.path]]), files)
  if (found && strategy === 'explicit')
    entries = await explicitEntries(manifest, {file: found.path, exportName: identifier, sharesJavaScript}, files)

  const own = [...entries, ...topicsOf(plugin).map(topicEntry)]
  if (strategy === 'explicit' || (manifest && strategy === 'pattern'))
    return pathSource([...own, ...(await aliasEntries(entries))], origin)
  return {...pathSource(own, origin), aliases: async () => pathSource(await aliasEntries(entries), origin)}
}
