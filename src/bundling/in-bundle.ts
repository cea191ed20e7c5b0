// What the app's code calls in a bundle, as members of `SAYER_BUNDLE`.

import {dirname, isAbsolute, join} from 'node:path'
import {pathToFileURL} from 'node:url'

import {codeOf} from '../system/errors.js'

const metas = new Map<string, object>()

/** `import.meta` for the file at `name` from the bundle's folder. The entry, without a name, is the bundle itself. */
export function metaOf(name: string): object {
  const filename = name ? join(__dirname, name) : __filename
  const url = pathToFileURL(filename).href
  function resolve(wanted: string): string {
    if (/^[./]/.test(wanted) || URL.canParse(wanted)) return new URL(wanted, url).href
    const found = require.resolve(wanted)
    return isAbsolute(found) ? pathToFileURL(found).href : `node:${found}`
  }
  if (!metas.has(name)) metas.set(name, {url, filename, dirname: dirname(filename), main: !name, resolve})
  return metas.get(name)!
}

/** The function that stands for `import` or `require` where the name is computed. It fails as Node would. */
export function choice(by: 'import' | 'require', loaders: Readonly<Record<string, () => unknown>>) {
  return (specifier: string): unknown => {
    if (Object.hasOwn(loaders, specifier)) return loaders[specifier]!()
    const code = by === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND'
    const error = Object.assign(new Error(`Cannot find module '${specifier}'`), {code})
    if (by === 'import') return Promise.reject(error)
    throw error
  }
}

/** Load from the package `name`, which is not in the bundle. If it is missing, the error says how to install it. */
export function external(name: string, load: () => unknown): unknown {
  function explain(error: Error): never {
    const [reason = ''] = String(error.message).split('\n', 1)
    if (String(codeOf(error)).endsWith('MODULE_NOT_FOUND') && reason.includes(`'${name}`))
      error.message = `${reason}. Install it with: npm install --prefix ${JSON.stringify(__dirname)} ${name}`
    throw error
  }
  try {
    const loaded = load()
    return loaded instanceof Promise ? loaded.catch(explain) : loaded
  } catch (error) {
    return explain(error as Error)
  }
}
