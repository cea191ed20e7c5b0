// The folders of `loadCommandsFrom`. In a bundle, `bundling/packed-folders.ts` takes the place of this file.

import {resolve} from 'node:path'
import {fileURLToPath} from 'node:url'

import {SayerError} from '../system/errors.js'
import {statOf} from '../system/stat.js'
import {lazySource, OWN_CODE, type Source} from '../tree/source.js'
import type {CommandFiles} from './command-files.js'

/** The path of a folder that an app names. */
export function locateFolder(folder: string | URL): string {
  const path = resolve(String(folder).startsWith('file:') ? fileURLToPath(folder) : String(folder))
  if (!statOf(path)?.isDirectory()) throw new SayerError(`Cannot load commands from ${path}: there is no such folder.`)
  return path
}

/** The commands in a folder that {@link locateFolder} has given. */
export function commandsInFolder(folder: string, files: () => Promise<CommandFiles>): Source {
  return lazySource(async () => (await files()).folder(folder, OWN_CODE, true))
}
