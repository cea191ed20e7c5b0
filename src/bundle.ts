// The entry of the core bundle, which all the package's entry points load, so that they share their state.
// It also ties the two knots that would otherwise be imports pointing upwards.

import {runUnderOclif} from './app/under-oclif.js'
import {setOclifRunner} from './commands/base-command.js'
import {completionScript, getHost, helpPages, packSayer, sayerRoot} from './host/index.js'
import * as sayer from './index.js'
import {preload as startLoader} from './loader/preload.js'
import {SayerTestClient} from './testing/index.js'

/** What each specifier exports. The subpaths are getters, so that they are loaded only when they are imported. */
export const modules = {
  sayer,
  get 'sayer/host'(): object {
    return {completionScript, getHost, helpPages, packSayer, sayerRoot}
  },
  get 'sayer/testing'(): object {
    return {SayerTestClient}
  },
}

export {inspect} from './host/indexing/inspector.js'
export {VERSION} from './system/installation.js'

export const preload = (cacheFolder: string): void => startLoader(cacheFolder)

setOclifRunner((...args) => runUnderOclif(...args))
