import {readFileSync} from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, join} from 'node:path'
import {Script} from 'node:vm'

import {Cache} from '../src/host/cache.js'
import {appFolder} from '../src/host/folders.js'

const cache = new Cache(appFolder('sayer', 'cache'))
const loaded = new Map<string, {exports: unknown}>()
const nodeRequire = createRequire(__filename)

/** Load one of our bundles through a V8 code cache. Node has one of its own only from version 22. */
function load(file: string): unknown {
  if (loaded.has(file)) return loaded.get(file)!.exports
  const key = `${file} ${process.version} ${process.arch}`
  const cachedData = cache.readBytes('code', key)
  // The bundles are pure ASCII, and latin1 is the quickest way to read that.
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'latin1')}\n})`
  const script = new Script(source, {filename: file, cachedData})
  // Saved at the end, when it holds the functions that were really called.
  if (!cachedData || script.cachedDataRejected)
    process.once('exit', () => cache.writeBytes('code', key, script.createCachedData()))

  const module = {exports: {}}
  loaded.set(file, module)
  const require = (id: string): unknown => (id.startsWith('./vendor/') ? load(join(__dirname, id)) : nodeRequire(id))
  const body = script.runInThisContext() as (...args: unknown[]) => void
  body(module.exports, Object.assign(require, nodeRequire), module, file, dirname(file))
  return module.exports
}

/** The exports of the main bundle. */
export function launch(): unknown {
  return load(join(__dirname, 'core.cjs'))
}
