import type {Context} from '../commands/context.js'
import * as install from '../packages/install.js'
import {placeOf, readInstalled} from '../packages/installed-list.js'
import {readPackage, type PluginPackage} from '../packages/package.js'
import {SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {warnOfUnknownOptions} from '../terminal/unknown-options.js'
import type {Host} from './host.js'
import type {Setup} from './setup.js'

/** A plugin package. */
export interface PluginInfo {
  /** The name of the package. */
  readonly name: string
  /** Its version, or `broken` if it cannot be read. */
  readonly version: string
  /** Where it comes from: the project's or the user's `plugins` list, `plugins install`, or `plugins link`. */
  readonly source: 'project' | 'user' | 'installed' | 'linked'
  /** Its folder. */
  readonly root: string
  /** The paths of its commands, such as `db seed`. Only `installPlugin` returns these. */
  readonly commands?: readonly string[]
}

const pluginInfo = ({name, version, source, root}: PluginPackage): PluginInfo => ({name, version, source, root})

/** The list is read itself, so that a plugin that is broken, or left out by `--no-plugins`, can be seen and removed. */
export function listPlugins(setup: Setup): PluginInfo[] {
  const listed = setup.packages.filter(({source}) => source === 'project' || source === 'user').map(pluginInfo)
  const installed = readInstalled(setup.dataFolder).map((entry): PluginInfo => {
    const {folder, source} = placeOf(entry, setup.dataFolder)
    try {
      return pluginInfo(readPackage(folder, setup.app, source))
    } catch {
      return {name: entry.name, version: 'broken', source, root: folder}
    }
  })
  return [...listed, ...installed]
}

/** The host of `ctx`, which must be that of an app with `host: true`. */
export function hostOf(ctx: Context): Host {
  const host = ctx.run.host as Host
  if (!host.setup.options) throw new SayerError(`${quote(ctx.commandPath)} needs an app with 'host: true'.`)
  return host
}

function lookFor(host: Host): (plugin: PluginPackage) => Promise<install.Contents> {
  return async (plugin) => (await import('./newcomer.js')).lookAtNewcomer(plugin, host)
}

/** The work of `SayerHost.installPlugin`. */
export async function installPlugin(
  ctx: Context,
  spec: string,
  options?: {readonly allowScripts?: boolean},
): Promise<PluginInfo> {
  warnOfUnknownOptions('installPlugin', options, ['allowScripts'])
  const host = hostOf(ctx)
  const how = {allowScripts: options?.allowScripts ?? false, signal: ctx.signal, look: lookFor(host)}
  const {plugin, commands} = await install.installPlugin(host.setup, spec, how)
  return {...pluginInfo(plugin), commands}
}

/** Install a plugin again from its recorded source, and return the new version. If that fails, the old one stays. */
export async function updatePlugin(
  ctx: Context,
  name: string,
  options?: {readonly allowScripts?: boolean},
): Promise<PluginInfo> {
  warnOfUnknownOptions('updatePlugin', options, ['allowScripts'])
  const host = hostOf(ctx)
  const entry = install.entryNamed(readInstalled(host.setup.dataFolder), name)
  const how = {allowScripts: options?.allowScripts ?? false, signal: ctx.signal, look: lookFor(host)}
  try {
    if (entry.linked) throw new SayerError('it is linked.')
    return pluginInfo((await install.updatePlugin(host.setup, entry, how)).plugin)
  } catch (error) {
    if (!(error instanceof SayerError) || ctx.signal.aborted) throw error
    throw new SayerError(`${quote(name)} was not updated: ${error.message}`, {cause: error})
  }
}

/** The work of `SayerHost.linkPlugin`. */
export async function linkPlugin(host: Host, folder: string): Promise<PluginInfo> {
  return pluginInfo((await install.linkPlugin(host.setup, folder, lookFor(host))).plugin)
}
