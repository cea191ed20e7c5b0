import type {Context} from '../commands/context.js'
import {describeAll, type Node} from '../commands/tree.js'
import {pageOf, type HelpPage} from '../help/page.js'
import {suggest} from '../params/suggest.js'
import {messageOf, SayerError} from '../terminal/errors.js'
import {warning} from '../terminal/messages.js'
import {quote} from '../terminal/printable.js'
import {joinWords} from '../terminal/shell-words.js'
import {aliasText, expandAlias, type Alias} from './aliases.js'
import {editAlias} from './config/edit-alias.js'
import {surroundingsOf} from './current.js'
import {diagnose, type Problem} from './diagnose.js'
import type {Host} from './host.js'
import {installPlugin, linkPlugin, removePlugin} from './packages/install.js'
import {readInstalled} from './packages/installed-list.js'
import {readPackage, type PluginPackage} from './packages/package.js'
import {mergedSettings, type Setting} from './settings-report.js'

/** Whose config file is meant. */
export type ConfigScope = 'project' | 'user'

/** An alias in force. */
export interface AliasInfo {
  /** The word that stands for the command line. */
  readonly name: string
  /** The command line. */
  readonly command: string
  /** The file that holds it. */
  readonly file: string
}

/** A plugin package. */
export interface PluginInfo {
  /** The name of the package. */
  readonly name: string
  /** Its version, or `broken` if it cannot be read. */
  readonly version: string
  /** How it came in: by the project's or the user's `plugins` list, by `install`, or by `link`. */
  readonly source: 'project' | 'user' | 'installed' | 'linked'
  /** Its folder. */
  readonly root: string
}

/** The settings and plugins of an app with `host: true`. A change shows from the next run on. */
export interface SayerHost {
  /** The name of the app. */
  readonly name: string
  /** The project's config file, if there is a project. */
  readonly projectFile: string | undefined
  /** The merged settings. */
  settings(): Promise<Setting[]>
  /** Load everything, and list what is wrong. */
  diagnose(): Promise<Problem[]>
  /** The aliases, by name. */
  aliases(): AliasInfo[]
  /** Store an alias for a line or for words: for the project if there is one, unless `scope` says otherwise. */
  setAlias(name: string, command: string | readonly string[], scope?: ConfigScope): Promise<AliasInfo>
  /** Remove an alias from the file that holds it. */
  removeAlias(name: string, scope?: ConfigScope): Promise<AliasInfo>
  /** The plugin packages. */
  plugins(): PluginInfo[]
  /** Install a plugin for the user, from anything that `npm install` takes. */
  installPlugin(spec: string, options?: {readonly allowScripts?: boolean}): Promise<PluginInfo>
  /** Use the plugin in a folder, where it lies. */
  linkPlugin(folder: string): Promise<PluginInfo>
  /** Remove an installed or linked plugin. */
  removePlugin(name: string): Promise<void>
}

const aliasInfo = (alias: Alias): AliasInfo => ({name: alias.name, command: aliasText(alias), file: alias.file})
const pluginInfo = ({name, version, source, root}: PluginPackage): PluginInfo => ({name, version, source, root})

async function setAlias(
  host: Host,
  root: Node,
  name: string,
  line: string,
  scope: ConfigScope | undefined,
): Promise<AliasInfo> {
  const file = scope === 'user' ? host.userFile : (host.projectFile ?? (scope ? undefined : host.userFile))
  if (!file)
    throw new SayerError(`There is no project here. Make one with '${host.app} init', or set the alias for the user.`)
  if (!/^[^\s\p{C}-][^\s\p{C}]*$/u.test(name))
    throw new SayerError(`${quote(name)} cannot be an alias: it must be one word, and no flag.`)
  if (name === 'help' || (await root.child(name)))
    throw new SayerError(`${quote(name)} is a command, and an alias never takes its place.`)

  const alias = {name, line, file}
  const aliases = host.aliases.set(name, alias)
  const trail: string[] = []
  for (let next: Alias | undefined = alias; next;) {
    const first: string = expandAlias(next, trail)[0]!
    next = (await root.child(first)) ? undefined : aliases.get(first)
  }
  await editAlias(file, host.app, name, line)
  return aliasInfo(alias)
}

async function removeAlias(host: Host, name: string, scope: ConfigScope | undefined): Promise<AliasInfo> {
  const layers = host.layers.filter((layer) => (scope ? layer.scope === scope : layer.scope !== 'package'))
  const layer = layers.find(({aliases}) => aliases.has(name))
  if (!layer) {
    const names = layers.flatMap(({aliases}) => [...aliases.keys()])
    throw new SayerError(
      `There is no alias ${quote(name)} in the ${scope ?? 'project or user'} config.${suggest(name, names)}`,
    )
  }
  await editAlias(layer.file, host.app, name, undefined)
  return aliasInfo({name, line: layer.aliases.get(name)!, file: layer.file})
}

/** The list is read itself, so that a plugin that is broken, or left out by `--no-plugins`, can be seen and removed. */
function plugins(host: Host): PluginInfo[] {
  const listed = host.packages.filter(({source}) => source === 'project' || source === 'user').map(pluginInfo)
  const installed = readInstalled(host.dataFolder).map((entry): PluginInfo => {
    const {folder, source} = host.placeOf(entry)
    try {
      return pluginInfo(readPackage(folder, host.app, source))
    } catch {
      return {name: entry.name, version: 'broken', source, root: folder}
    }
  })
  return [...listed, ...installed]
}

/** The host of the app that `ctx` belongs to. */
export function getHost(ctx: Context): SayerHost {
  const {host, newRoot} = surroundingsOf(ctx.run)
  if (!host) throw new SayerError(`${quote(ctx.commandPath)} needs an app with 'host: true'.`)
  return {
    name: host.app,
    projectFile: host.projectFile,
    settings: () => mergedSettings(host, newRoot()),
    diagnose: () => diagnose(host, newRoot()),
    aliases: () => [...host.aliases.values()].map(aliasInfo).sort((a, b) => (a.name < b.name ? -1 : 1)),
    setAlias: (name, command, scope) =>
      setAlias(host, newRoot(), name, typeof command === 'string' ? command : joinWords(command), scope),
    removeAlias: (name, scope) => removeAlias(host, name, scope),
    plugins: () => plugins(host),
    installPlugin: async (spec, options) =>
      pluginInfo(await installPlugin(host, spec, options?.allowScripts ?? false, ctx.signal)),
    linkPlugin: async (folder) => pluginInfo(await linkPlugin(host, folder)),
    removePlugin: (name) => removePlugin(host, name),
  }
}

/** The help pages of an app and its visible commands. A broken one gets a warning, and then the pages are not `complete`. */
export async function helpPages(ctx: Context): Promise<{pages: HelpPage[]; complete: boolean}> {
  const root = surroundingsOf(ctx.run).newRoot()
  const {nodes, errors} = await describeAll(root)
  for (const error of errors) warning(messageOf(error))
  const visible = [root, ...nodes].filter(({lineage}) => !lineage.some(({description}) => description.hidden))
  const pages = await Promise.all(visible.map(async (node) => (await pageOf(node)).page))
  return {pages, complete: errors.length === 0}
}
