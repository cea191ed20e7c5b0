import {createRequire} from 'node:module'
import {dirname, join} from 'node:path'
import {fileURLToPath, pathToFileURL} from 'node:url'

import {PACKAGE_ROOT} from '../installation.js'
import {ownModule} from './own-modules.js'
import {resolveLocal, resolveUrl} from './resolve.js'

// What a module finds around it: `require` and `import.meta`, as much like Node's own as can be.

/** `'sayer'` is found from inside the running copy, and all else from the file that asks. */
const startFor = (specifier: string, file: string): string =>
  ownModule(specifier) ? join(PACKAGE_ROOT, 'package.json') : file

/** The `require` of `file`, which loads by `load`. Node's own is made only for what else it is asked. */
export function requireFor(file: string, load: (specifier: string) => unknown): (specifier: string) => unknown {
  function resolve(specifier: string, options?: {paths?: string[]}): string {
    const local = options || ownModule(specifier) ? undefined : resolveLocal(specifier, file, 'require')
    return local ?? createRequire(startFor(specifier, file)).resolve(specifier, options)
  }
  return new Proxy(load, {
    get: (_, key) => (key === 'resolve' ? resolve : (Reflect.get(createRequire(file), key) as unknown)),
  })
}

/** `node:module`, with a `createRequire` that gives ours, so that no file is evaluated by Node as well. */
export function nodeModuleWith(requireOf: (file: string) => unknown): unknown {
  const requireAt = (place: string | URL): unknown =>
    requireOf(String(place).startsWith('file:') ? fileURLToPath(place) : String(place))
  return new Proxy(process.getBuiltinModule('node:module'), {
    get: (real, key) => (key === 'createRequire' ? requireAt : (Reflect.get(real, key) as unknown)),
  })
}

/** The `import.meta` of `file`. */
export function metaFor(file: string): {
  dirname: string
  resolve: (specifier: string) => string
  filename: string
  url: string
} {
  return {
    filename: file,
    dirname: dirname(file),
    get url() {
      return pathToFileURL(file).href
    },
    resolve: (specifier) => resolveUrl(specifier, startFor(specifier, file)),
  }
}
