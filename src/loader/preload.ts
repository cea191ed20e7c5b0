import {AsyncLocalStorage} from 'node:async_hooks'

import {Cache} from '../system/cache.js'
import {Loader} from './loader.js'
import {claimMainFile} from './process-hooks.js'

/** Start the loader in a process or thread that a command has started, before its main file is loaded. */
export function preload(cacheFolder: string): void {
  claimMainFile()
  const hooks = new Loader({cache: new Cache(cacheFolder), ambient: new AsyncLocalStorage()}).activate()
  hooks.start()
}
