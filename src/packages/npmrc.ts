import {readFileSync, rmSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'

import {checkOwner} from '../config/search.js'
import {reasonOf, SayerError} from '../system/errors.js'
import {currentFolder, homeFolder} from '../system/folders.js'
import {statOf} from '../system/stat.js'
import {decode} from '../system/text-file.js'
import {askNpm} from './npm.js'

/** The nearest `.npmrc` from `folder` upwards. That in the home folder is the user's, which npm reads by itself. */
function findNpmrc(folder: string): string | undefined {
  const file = join(folder, '.npmrc')
  if (folder !== homeFolder() && statOf(file)?.isFile()) return file
  return dirname(folder) === folder ? undefined : findNpmrc(dirname(folder))
}

/** npm reads that of the package or workspace root that it is in. Where that has none, the nearest serves. */
async function projectNpmrc(cwd: string): Promise<string | undefined> {
  const nearest = findNpmrc(cwd)
  if (!nearest) return undefined
  const root = await askNpm(['prefix', '--global=false', '--location=project'], cwd)
  return findNpmrc(root.trim()) ?? nearest
}

function read(file: string): string {
  checkOwner(file, 'Install from another folder.')
  try {
    return decode(readFileSync(file))
  } catch (error) {
    throw new SayerError(`Cannot read ${file}: ${reasonOf(error)}`, {cause: error})
  }
}

/**
 * npm reads the `.npmrc` of the folder that it installs into, so that gets a copy of the project's while `body` runs.
 * Else a private name would be looked up in public. `body` is given the folder that paths in npm's settings start at.
 */
export async function withProjectNpmrc<T>(folder: string, body: (cwd: string) => Promise<T>): Promise<T> {
  const cwd = currentFolder() ?? folder
  const file = await projectNpmrc(cwd)
  if (!file) return body(cwd)
  const copy = join(folder, '.npmrc')
  // A plugin that npm took for a peer would not be installed.
  writeFileSync(copy, read(file).replace(/^\s*save-peer\b.*/gm, ''), {mode: 0o600})
  try {
    return await body(cwd)
  } finally {
    // It may hold a token.
    rmSync(copy, {force: true})
  }
}
