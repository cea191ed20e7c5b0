// Each plugin is installed into a new folder of its own, and counts only once the list names that folder. So an install
// that fails, is killed or runs beside another never touches a plugin that works.

import {existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync} from 'node:fs'
import {basename, join, resolve, sep} from 'node:path'

import {cannotWrite} from '../files/atomic-file.js'
import {withLock} from '../files/lock.js'
import {codeOf} from '../system/errors.js'
import {installedListFile, readInstalled, writeInstalled, type InstalledPlugin} from './installed-list.js'

const INSTALLS = 'plugins'
// The data folder may be shared with other things. These names mark our folders, and the process that is filling each.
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

/** Change the list of plugins under its lock, and delete the folders that it no longer names. */
export function changeList(
  dataFolder: string,
  change: (plugins: InstalledPlugin[]) => InstalledPlugin[],
): Promise<void> {
  return withLock(installedListFile(dataFolder), () => {
    const plugins = change(readInstalled(dataFolder))
    writeInstalled(dataFolder, plugins)
    sweep(dataFolder, plugins)
  })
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

/** Call `fill` with a new, empty package. If it fails, the folder is deleted. */
export async function inNewFolder<T>(dataFolder: string, fill: (folder: string) => Promise<T>): Promise<T> {
  const folder = newInstallFolder(dataFolder)
  unfinished.add(basename(folder))
  try {
    return await fill(folder)
  } catch (error) {
    rmSync(folder, {recursive: true, force: true, maxRetries: 3})
    throw error
  } finally {
    unfinished.delete(basename(folder))
  }
}

/** How the list names the package `name` in an install folder. */
export function listedPath(folder: string, name: string): string {
  return `${INSTALLS}/${basename(folder)}/node_modules/${name}`
}
