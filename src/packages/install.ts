// Each plugin is installed into a new folder of its own, and counts only once the list names that folder. So an install
// that fails, is killed or runs beside another never touches a plugin that works.

import {existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync} from 'node:fs'
import {basename, join, resolve, sep} from 'node:path'
import {fileURLToPath} from 'node:url'

import {cannotWrite} from '../files/atomic-file.js'
import {withLock} from '../files/lock.js'
import {codeOf, SayerError} from '../system/errors.js'
import {homeFolder} from '../system/folders.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import {installedListFile, readInstalled, writeInstalled, type InstalledPlugin} from './installed-list.js'
import {runNpm} from './npm.js'
import {withProjectNpmrc} from './npmrc.js'
import {layersOf, locatePackage, readJsonFile, readPackage, type PluginPackage} from './package.js'

/** The app that plugins are installed for. */
interface Owner {
  readonly app: string
  readonly dataFolder: string
}

/** Is shown a plugin that is about to be put on the list. */
type Look = (plugin: PluginPackage) => Promise<void>

const INSTALLS = 'plugins'
// Within a data folder that may be shared with other things, these names tell our folders, and who is filling them.
const INSTALL_FOLDER = /^install-(\d+)-/
const unfinished = new Set<string>()

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/** Remove the folders that the list does not name and that no install is still filling. */
function sweep(dataFolder: string, plugins: readonly InstalledPlugin[]): void {
  const parent = join(dataFolder, INSTALLS)
  for (const name of existsSync(parent) ? readdirSync(parent) : []) {
    const pid = Number(INSTALL_FOLDER.exec(name)?.[1])
    const inUse = plugins.some(({path}) => resolve(dataFolder, path).startsWith(join(parent, name) + sep))
    if (!pid || inUse || (pid === process.pid ? unfinished.has(name) : isRunning(pid))) continue
    try {
      rmSync(join(parent, name), {recursive: true, force: true})
    } catch {
      // Something still has a file there open. The next change of the list tries again.
    }
  }
}

function changeList({dataFolder}: Owner, change: (plugins: InstalledPlugin[]) => InstalledPlugin[]): Promise<void> {
  return withLock(installedListFile(dataFolder), () => {
    const plugins = change(readInstalled(dataFolder))
    writeInstalled(dataFolder, plugins)
    sweep(dataFolder, plugins)
  })
}

/** Put a plugin on the list, in the place of one of its name. Settings that do not read are refused first. */
async function enlist(owner: Owner, plugin: PluginPackage, path: string, look: Look): Promise<PluginPackage> {
  layersOf(plugin)
  await look(plugin)
  const entry = {name: plugin.name, path, linked: plugin.source === 'linked'}
  await changeList(owner, (plugins) => [...new Map([...plugins, entry].map((item) => [item.name, item])).values()])
  return plugin
}

/** The peers that a package needs and npm has left out. The running host stands in for `sayer` and the app. */
function missingPeers({manifest, root}: PluginPackage, app: string): string[] {
  const optional = (manifest.peerDependenciesMeta ?? {}) as Record<string, {optional?: boolean}>
  return Object.entries((manifest.peerDependencies ?? {}) as Record<string, string>)
    .filter(([name]) => name !== 'sayer' && name !== app && !optional[name]?.optional && !locatePackage(name, root))
    .map(([name, range]) => `${name}@${range}`)
}

function newInstallFolder(dataFolder: string): string {
  const parent = join(dataFolder, INSTALLS)
  try {
    mkdirSync(parent, {recursive: true})
    const folder = mkdtempSync(join(parent, `install-${process.pid}-`))
    writeFileSync(join(folder, 'package.json'), '{"private": true}\n')
    return folder
  } catch (error) {
    throw cannotWrite(parent, error)
  }
}

const GIT_SPEC =
  /(?:^|@)(?:git[+:@]|(?:github|gitlab|bitbucket|gist):|https:\/\/(?:github|gitlab|bitbucket)\.)|\.git(?:#|$)|^[^@/:]+\/[^/]+$/

/** Before version 11, npm runs the `prepare` script of a folder or a git repository even when scripts are off. */
async function refuseUnstoppableScript(spec: string, path: string | undefined, workFolder: string): Promise<void> {
  const manifest = path && join(path, 'package.json')
  const mayPrepare = manifest
    ? existsSync(manifest) && readJsonFile<{scripts?: {prepare?: string}}>(manifest).scripts?.prepare
    : GIT_SPEC.test(spec)
  if (!mayPrepare || parseInt(await runNpm(workFolder, ['--version'])) >= 11) return
  throw new SayerError(
    `This npm would run a 'prepare' script of ${quote(spec)}. Pass --allow-scripts, install a tarball, or use npm 11.`,
  )
}

/** The file or folder that a spec names, if it names one. npm runs elsewhere, so it must get an absolute path. */
function pathOf(spec: string): string | undefined {
  if (spec.startsWith('file://')) return fileURLToPath(spec)
  const local = spec.replace(/^(?:.+@)?file:/, '').replace(/^~(?=[/\\])/, homeFolder)
  const mustBePath = local !== spec || local.startsWith('.')
  if ((mustBePath || /[/\\]|\.(?:tgz|tar|tar\.gz)$/.test(local)) && existsSync(local)) return resolve(local)
  if (mustBePath) throw new SayerError(`There is no file or folder ${quote(spec)}.`)
  return undefined
}

const INSTALL = [
  'install',
  '--install-links',
  // With peers, npm would fetch whatever the registry holds under the name `sayer`.
  '--legacy-peer-deps',
  // These undo settings that are meant for the user's projects.
  '--save',
  '--include=dev',
  '--package-lock-only=false',
]

/** The package that npm has added to `folder`. A setting such as `save-dev` says under which key, and no flag undoes it. */
function addedTo(folder: string): string | undefined {
  const manifest = readJsonFile<Record<string, object>>(join(folder, 'package.json'))
  return Object.entries(manifest).flatMap(([key, names]) => (/dependencies$/i.test(key) ? Object.keys(names) : []))[0]
}

/** Install a plugin with npm, from a name, a tarball, a folder or a git URL. */
export async function installPlugin(
  owner: Owner,
  spec: string,
  {allowScripts, signal, look}: {readonly allowScripts: boolean; readonly signal: AbortSignal; readonly look: Look},
): Promise<PluginPackage> {
  readInstalled(owner.dataFolder)
  const path = pathOf(spec)
  const folder = newInstallFolder(owner.dataFolder)
  const install = (specs: readonly string[]): Promise<string> =>
    withProjectNpmrc(folder, (cwd) =>
      runNpm(folder, [...INSTALL, `--ignore-scripts=${!allowScripts}`, '--', ...specs], {signal, cwd}),
    )
  unfinished.add(basename(folder))
  try {
    if (!allowScripts) await refuseUnstoppableScript(spec, path, folder)
    await install([path ?? spec])
    const name = addedTo(folder)
    if (name === undefined) throw new SayerError(`npm installed nothing for ${quote(spec)}.`)
    const plugin = readPackage(join(folder, 'node_modules', name), owner.app, 'installed')
    const peers = missingPeers(plugin, owner.app)
    if (peers.length > 0) await install(peers)
    return await enlist(owner, plugin, `${INSTALLS}/${basename(folder)}/node_modules/${name}`, look)
  } catch (error) {
    rmSync(folder, {recursive: true, force: true, maxRetries: 3})
    throw error
  } finally {
    unfinished.delete(basename(folder))
  }
}

/** Use the plugin in `folder` where it lies, so that edits to it show at once. */
export function linkPlugin(owner: Owner, folder: string, look: Look): Promise<PluginPackage> {
  const plugin = readPackage(resolve(folder), owner.app, 'linked')
  return enlist(owner, plugin, plugin.root, look)
}

/** Take a plugin off the list. An installed one is deleted, and a linked one's folder is left alone. */
export function removePlugin(owner: Owner, name: string): Promise<void> {
  return changeList(owner, (plugins) => {
    const names = plugins.map((plugin) => plugin.name)
    if (!names.includes(name))
      throw new SayerError(`No plugin named ${quote(name)} is installed.${suggest(name, names)}`)
    return plugins.filter((plugin) => plugin.name !== name)
  })
}
