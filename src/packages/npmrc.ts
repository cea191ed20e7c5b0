import {readFileSync, rmSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'

import {checkOwner} from '../config/search.js'
import {currentFolder, homeFolder} from '../system/folders.js'
import {statOf} from '../system/stat.js'
import {decode} from '../system/text-file.js'
import {reasonOf, SayerError} from '../terminal/errors.js'

/** The nearest `.npmrc` from `folder` upwards. That in the home folder is the user's, which npm reads by itself. */
function findNpmrc(folder: string): string | undefined {
  const file = join(folder, '.npmrc')
  if (folder !== homeFolder() && statOf(file)?.isFile()) return file
  return dirname(folder) === folder ? undefined : findNpmrc(dirname(folder))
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
 * Else a private name would be looked up in public. `body` is given the folder that the file's paths start at.
 */
export async function withProjectNpmrc<T>(folder: string, body: (cwd: string) => Promise<T>): Promise<T> {
  const file = findNpmrc(currentFolder() ?? folder)
  if (!file) return body(folder)
  const copy = join(folder, '.npmrc')
  writeFileSync(copy, read(file), {mode: 0o600})
  try {
    return await body(dirname(file))
  } finally {
    // It may hold a token.
    rmSync(copy, {force: true})
  }
}
