import {existsSync, readFileSync, realpathSync} from 'node:fs'
import {join} from 'node:path'

import {writeAtomically} from '../files/atomic-file.js'
import {hash} from '../system/hash.js'

// Pressing TAB in a folder that one has only downloaded must run none of its code. So each project in which the app
// was really run leaves a mark, in the data folder, where clearing the cache does not touch it.

const nameOf = (configFile: string): string => (process.platform === 'win32' ? configFile.toLowerCase() : configFile)
const markOf = (configFile: string, dataFolder: string): string => join(dataFolder, 'projects', hash(configFile))

function hasMark(name: string, dataFolder: string): boolean {
  try {
    return readFileSync(markOf(name, dataFolder), 'utf8') === name
  } catch {
    return false
  }
}

/** Whether the app has been run with this config. */
export function isKnownProject(configFile: string, dataFolder: string): boolean {
  if (hasMark(nameOf(configFile), dataFolder)) return true
  if (process.platform !== 'win32') return false
  // A mark may also spell the path as the shell did, which is mostly as the disk does, but for the drive.
  const onDisk = realpathSync.native(configFile)
  const spellings = [configFile, onDisk, onDisk.charAt(0).toLowerCase() + onDisk.slice(1)]
  return spellings.some((name) => hasMark(name, dataFolder))
}

/** Note that the app has been run with this config. */
export function rememberProject(configFile: string, dataFolder: string): void {
  const name = nameOf(configFile)
  try {
    if (!existsSync(markOf(name, dataFolder))) writeAtomically(markOf(name, dataFolder), name)
  } catch {
    // Without the mark, completion leaves this project out, which is no reason to stop a command.
  }
}
