// The entry of the one bundle that all the package's entry points load, so that they share their state.
// It also ties the two knots that would otherwise be imports pointing upwards.

import {runUnderOclif} from './app/under-oclif.js'
import {setOclifRunner} from './commands/base-command.js'
import * as host from './host/index.js'
import {provideOwnModules} from './host/modules/own-modules.js'
import * as sayer from './index.js'
import * as testing from './testing/index.js'

/** What each specifier exports. */
export const modules = {sayer, 'sayer/host': host, 'sayer/testing': testing}

export {inspect} from './host/indexing/inspector.js'
export {VERSION} from './host/installation.js'

provideOwnModules(modules)
setOclifRunner(runUnderOclif)
