import {existsSync} from 'node:fs'
import {isAbsolute, join, resolve} from 'node:path'

import {SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import {suggest} from '../terminal/suggest.js'
import {changeList, inNewFolder, listedPath} from './install-folders.js'
import {readInstalled, type InstalledPlugin} from './installed-list.js'
import {absoluteSpec, npmInstall, savedSpec, type InstallOptions} from './npm-install.js'
import {layersOf, readPackage, type PluginPackage} from './package.js'

/** The app that plugins are installed for. */
interface Owner {
  readonly app: string
  readonly dataFolder: string
}

/** What a plugin brings. */
export interface Contents {
  /** The paths of its commands, with spaces between the names. */
  readonly commands: readonly string[]
  /** Why it adds nothing at all, if that is so. */
  readonly whyEmpty?: string
}

/** Looks into a plugin that is about to be put on the list, and warns of what will not work. */
type Look = (plugin: PluginPackage) => Promise<Contents>

type Options = InstallOptions & {readonly look: Look}

/** A plugin that has been put on the list. */
export interface Added extends Contents {
  readonly plugin: PluginPackage
  /** The packages whose install scripts were not run. */
  readonly skippedScripts?: readonly string[]
}

/** Settings that do not read are refused first. */
async function lookInto(plugin: PluginPackage, look: Look): Promise<Added> {
  layersOf(plugin)
  return {plugin, ...(await look(plugin))}
}

/** The list with `entry` in the place of any of its name. */
function withEntry(plugins: readonly InstalledPlugin[], entry: InstalledPlugin): InstalledPlugin[] {
  return [...new Map([...plugins, entry].map((item) => [item.name, item])).values()]
}

/** The entry of this name, or an error. */
export function entryNamed(plugins: readonly InstalledPlugin[], name: string): InstalledPlugin {
  const entry = plugins.find((plugin) => plugin.name === name)
  if (entry) return entry
  const names = plugins.map((plugin) => plugin.name)
  throw new SayerError(`No plugin named ${quote(name)} is installed.${suggest(name, names)}`)
}

function withWarnings(added: Added): Added {
  const {plugin, whyEmpty, skippedScripts = []} = added
  if (whyEmpty) warning(`The plugin ${quote(plugin.name)} adds no command and no hook: ${whyEmpty}`)
  if (skippedScripts.length > 0) {
    const advice = 'If the plugin needs them, install it again with --allow-scripts.'
    warning(`The install scripts of ${skippedScripts.join(', ')} were skipped. ${advice}`)
  }
  return added
}

/** Fill `folder` with a plugin, and return its entry for the list. */
async function fetchInto(
  folder: string,
  {app}: Owner,
  spec: string,
  options: Options,
): Promise<Added & {entry: InstalledPlugin; skippedScripts: string[]}> {
  const {name, skippedScripts} = await npmInstall(folder, spec, app, options)
  const plugin = readPackage(join(folder, 'node_modules', name), app, 'installed')
  const entry = {
    name: plugin.name,
    path: listedPath(folder, name),
    linked: false,
    spec,
    allowScripts: options.allowScripts,
  }
  return {...(await lookInto(plugin, options.look)), entry, skippedScripts}
}

/** Install a plugin with npm, from a name, a tarball, a folder or a git URL. */
export async function installPlugin(owner: Owner, given: string, options: Options): Promise<Added> {
  readInstalled(owner.dataFolder)
  const spec = absoluteSpec(given)
  return inNewFolder(owner.dataFolder, async (folder) => {
    const added = await fetchInto(folder, owner, spec, options)
    await changeList(owner.dataFolder, (plugins) => withEntry(plugins, added.entry))
    return withWarnings(added)
  })
}

/** Where a plugin was installed from. An entry without a `spec` has it in its folder's `package.json`. */
function sourceOf({name, path, spec}: InstalledPlugin, {app, dataFolder}: Owner): string {
  const [folder = '', installedAs = name] = path.split('/node_modules/')
  const source = spec ?? savedSpec(resolve(dataFolder, folder), installedAs)
  const advice = `Install it again with '${app} plugins install PACKAGE'.`
  if (source === undefined) throw new SayerError(`its source is not recorded. ${advice}`)
  if (isAbsolute(source) && !existsSync(source)) throw new SayerError(`its source, ${source}, is gone. ${advice}`)
  return source
}

/** Install a plugin again from its source. The version in use stays, unless the new one is fit to take its place. */
export async function updatePlugin(owner: Owner, old: InstalledPlugin, options: Options): Promise<Added> {
  const spec = sourceOf(old, owner)
  const allowScripts = options.allowScripts || old.allowScripts === true
  return inNewFolder(owner.dataFolder, async (folder) => {
    const added = await fetchInto(folder, owner, spec, {...options, allowScripts, isUpdate: true})
    const {entry, plugin, whyEmpty, skippedScripts} = added
    if (entry.name !== old.name) throw new SayerError(`its source now holds ${quote(entry.name)}.`)
    if (skippedScripts.length > 0 && old.allowScripts === undefined) {
      const advice = `Pass --allow-scripts, or install it again with '${owner.app} plugins install PACKAGE' to skip them.`
      throw new SayerError(`it may need the install scripts of ${skippedScripts.join(', ')}. ${advice}`)
    }
    if (whyEmpty) throw new SayerError(`version ${plugin.version} adds no command and no hook: ${whyEmpty}`)
    await changeList(owner.dataFolder, (plugins) => {
      if (!plugins.some(({path}) => path === old.path))
        throw new SayerError('another process has changed it meanwhile.')
      return withEntry(plugins, {...old, ...entry})
    })
    return withWarnings(added)
  })
}

/** Use the plugin in `folder` where it lies, so that edits to it show at once. */
export async function linkPlugin(owner: Owner, folder: string, look: Look): Promise<Added> {
  const added = await lookInto(readPackage(resolve(folder), owner.app, 'linked'), look)
  const {name, root} = added.plugin
  await changeList(owner.dataFolder, (plugins) => withEntry(plugins, {name, path: root, linked: true}))
  return withWarnings(added)
}

/** Take a plugin off the list. An installed one is deleted, and a linked one's folder is left alone. */
export function removePlugin({dataFolder}: Owner, name: string): Promise<void> {
  return changeList(dataFolder, (plugins) => {
    entryNamed(plugins, name)
    return plugins.filter((plugin) => plugin.name !== name)
  })
}
