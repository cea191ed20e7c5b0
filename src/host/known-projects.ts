import {existsSync, readFileSync} from 'node:fs'
import {join} from 'node:path'

import {writeAtomically} from '../system/atomic-file.js'
import {hash} from '../system/hash.js'

// Pressing TAB in a folder that one has only downloaded must run none of its code. So each project in which the app
// was really run leaves a mark, in the data folder, where clearing the cache does not touch it.

const markOf = (configFile: string, dataFolder: string): string => join(dataFolder, 'projects', hash(configFile))

/** Whether the app has been run with this config. */
export function isKnownProject(configFile: string, dataFolder: string): boolean {
  try {
    return readFileSync(markOf(configFile, dataFolder), 'utf8') === configFile
  } catch {
    return false
  }
}

/** Note that the app has been run with this config. */
export function rememberProject(configFile: string, dataFolder: string): void {
  try {
    if (!existsSync(markOf(configFile, dataFolder))) writeAtomically(markOf(configFile, dataFolder), configFile)
  } catch {
    // Without the mark, completion leaves this project out, which is no reason to stop a command.
  }
}
