// Loads the bundles through V8 code caches, which spare a start the parsing. Node has its own only from version 22.

import {existsSync, readFileSync, writeFileSync} from 'node:fs'
import {runInThisContext, Script} from 'node:vm'

import {Cache} from '../src/system/cache.js'
import {appFolder} from '../src/system/folders.js'

const CORE = './core.cjs'
const ENGINE = `${process.version}-${process.arch}`
/** The build leaves a cache of the core for the Node that built it. */
const SHIPPED_CACHE = `${__dirname}/core-${ENGINE}.cache`

const loaded = new Map<string, {exports: unknown; script: Script}>()
const unsaved = new Map<string, Script>()
let userCache: Cache | undefined

function load(name: string): unknown {
  if (loaded.has(name)) return loaded.get(name)!.exports
  const file = __dirname + name.slice(1)
  const key = `${file} ${ENGINE}`
  const cachedData = userCache?.readBytes('code', key)
  const shipped = !cachedData && name === CORE && existsSync(SHIPPED_CACHE) ? readFileSync(SHIPPED_CACHE) : undefined
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`
  // A code cache keeps the name, so it must not be a path of the machine that made the cache.
  const script = new Script(source, {filename: `sayer:${name.slice(2)}`, cachedData: cachedData ?? shipped})
  if (!cachedData || script.cachedDataRejected) unsaved.set(key, script)

  const module = {exports: {}, script}
  loaded.set(name, module)
  const requireHere = (id: string): unknown => (id.startsWith('./') ? load(id) : require(id))
  const body = script.runInThisContext() as (...args: unknown[]) => void
  body(module.exports, Object.assign(requireHere, require), module, file, __dirname)
  return module.exports
}

/** The core bundle, for the `sayer` binary, which keeps code caches in its cache folder. */
export function launch(): unknown {
  const cache = (userCache = new Cache(appFolder('sayer', 'cache')))
  // Saved at the end, when they hold the functions that were really called.
  process.once('exit', () => {
    for (const [key, script] of unsaved) if (cache.isSafe) cache.writeBytes('code', key, script.createCachedData())
  })
  return load(CORE)
}

/** The core bundle, for a program that imports the package. Nothing is written. */
export function loadCore(): unknown {
  // A test runner may have put us in a realm of its own, which a script would break out of.
  return runInThisContext('Object') === Object ? load(CORE) : require(CORE)
}

/** Write the cache that ships with the package. The build calls this after a sample run. */
export function saveShippedCache(): void {
  writeFileSync(SHIPPED_CACHE, loaded.get(CORE)!.script.createCachedData())
}
