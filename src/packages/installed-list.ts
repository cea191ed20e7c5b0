import {existsSync} from 'node:fs'
import {join} from 'node:path'

import {writeAtomically} from '../files/atomic-file.js'
import {SayerError} from '../system/errors.js'
import {pathIn} from '../system/path-in.js'
import {readJsonFile} from './package.js'

const FORMAT_VERSION = 1

/** A plugin that the user has installed or linked. */
export interface InstalledPlugin {
  readonly name: string
  /** Its folder: absolute if it is linked, and else within the data folder, with forward slashes. */
  readonly path: string
  readonly linked: boolean
  /** What npm was asked to install, with an absolute path if it is a file or a folder. Older entries lack it. */
  readonly spec?: string
  /** The user let it run its install scripts, and so an update does too. */
  readonly allowScripts?: boolean
}

/** Where an entry of the list lies, and how it got there. */
export function placeOf(
  {path, linked}: InstalledPlugin,
  dataFolder: string,
): {folder: string; source: 'installed' | 'linked'} {
  return {folder: pathIn(dataFolder, path), source: linked ? 'linked' : 'installed'}
}

/** The file that lists the installed plugins. */
export function installedListFile(dataFolder: string): string {
  return join(dataFolder, 'plugins.json')
}

/** The installed plugins, oldest first. A list that this version cannot read whole is an error. */
export function readInstalled(dataFolder: string): InstalledPlugin[] {
  const file = installedListFile(dataFolder)
  if (!existsSync(file)) return []
  const {version, plugins} =
    readJsonFile<{version?: unknown; plugins?: (Partial<InstalledPlugin> | null)[]} | null>(file) ?? {}
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new SayerError(`Cannot read ${file}: it has format version ${version}, which needs a newer release.`)
  }
  const isEntry = (entry: Partial<InstalledPlugin> | null): boolean =>
    typeof entry?.name === 'string' && typeof entry.path === 'string'
  if (version !== FORMAT_VERSION || !Array.isArray(plugins) || !plugins.every(isEntry)) {
    throw new SayerError(
      `Cannot read ${file}: it is not a list of plugins. Mend it, or remove it and install them again.`,
    )
  }
  return plugins as InstalledPlugin[]
}

/** Replace the list. The caller holds its lock. */
export function writeInstalled(dataFolder: string, plugins: readonly InstalledPlugin[]): void {
  writeAtomically(installedListFile(dataFolder), `${JSON.stringify({version: FORMAT_VERSION, plugins}, null, 2)}\n`)
}
