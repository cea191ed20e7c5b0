import {AsyncLocalStorage} from 'node:async_hooks'

import {Cache} from '../system/cache.js'
import {appFolder} from '../system/folders.js'
import {isInstalled, SCRIPT} from './file-names.js'
import {findFile} from './find-file.js'
import {Loader} from './loader.js'
import {claimMainFile} from './process-hooks.js'

/** Start the loader in a process or thread, before its main file is loaded. */
export function preload(cacheFolder = appFolder('sayer', 'cache')): void {
  claimMainFile()
  const loader = new Loader({cache: new Cache(cacheFolder), ambient: new AsyncLocalStorage()})
  loader.activate().start()
  const main = findFile(process.argv[1] ?? '')
  if (!main || isInstalled(main) || !SCRIPT.test(main)) return
  try {
    loader.sharePaths(loader.graph.compile(main, false).paths)
  } catch {
    // Loading it will report what is wrong.
  }
}
