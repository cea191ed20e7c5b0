// The folders and modules of `loadCommandsFrom`. In a bundle, `bundling/packed-folders.ts` takes the place of this file.

import {resolve} from 'node:path'
import {fileURLToPath} from 'node:url'

import {SayerError} from '../system/errors.js'
import {statOf} from '../system/stat.js'
import {groupSource, lazySource, OWN_CODE, type Source, type TreeHost} from '../tree/source.js'
import type {CommandFiles} from './command-files.js'

/** The path of a folder or a module that an app names. As in an import, `.js` may stand for `.ts`. */
export function locateFolder(folder: string | URL): string {
  const path = resolve(String(folder).startsWith('file:') ? fileURLToPath(folder) : String(folder))
  if (statOf(path) ?? statOf(path.replace(/(?<=\.[cm]?)j(?=sx?$)/, 't'))) return path
  throw new SayerError(`Cannot load commands from ${path}: there is no such folder or file.`)
}

/** The commands in a folder or a module that {@link locateFolder} has returned. */
export function commandsInFolder(path: string, host: TreeHost & {files(): Promise<CommandFiles>}): Source {
  return lazySource(async () => {
    const files = await host.files()
    if (statOf(path)?.isDirectory()) return files.folder(path, OWN_CODE, true)
    return groupSource(await files.loadModule(path), {...OWN_CODE, file: path}, host)
  })
}
