// The script of an executable has no place, so its `import()` would look in the working folder. On Node 26, it gives
// only Node's own modules.

import {fileURLToPath, pathToFileURL} from 'node:url'
import {isModuleNamespaceObject} from 'node:util/types'

import {resolve} from 'import-meta-resolve'

import {codeOf} from '../system/errors.js'

type Import = (specifier: string, options?: unknown) => Promise<unknown>

/** An `import()` that looks beside the executable, from the script's own. */
export function importBeside(importNatively: Import): Import {
  return async (specifier, options) => {
    const url = resolve(String(specifier), pathToFileURL(__filename).href)
    try {
      return await importNatively(url, options)
    } catch (error) {
      if (codeOf(error) !== 'ERR_UNKNOWN_BUILTIN_MODULE' || !url.startsWith('file:')) throw error
      const loaded: unknown = require(fileURLToPath(url))
      return isModuleNamespaceObject(loaded) ? loaded : {...(loaded as object), default: loaded}
    }
  }
}
