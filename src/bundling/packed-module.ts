// In a bundle, the commands of a module that `loadCommandsFrom` names.

import {groupOfExports} from '../discovery/module-commands.js'
import type {Exports} from '../loader/native.js'
import {explanationOf, SayerError} from '../system/errors.js'
import {groupSource, lazySource, OWN_CODE, type Source, type TreeHost} from '../tree/source.js'

/** The commands that `load` returns. It is called when they are first needed. */
export function packedModule(path: string, load: () => Promise<Exports>, host: TreeHost): Source {
  return lazySource(async () => {
    try {
      return groupSource(groupOfExports(await load(), path), OWN_CODE, host)
    } catch (error) {
      throw new SayerError(`Cannot load '${path}': ${explanationOf(error)}`, {cause: error})
    }
  })
}
