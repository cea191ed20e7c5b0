// Loads the files of dist/ through V8 code caches, which spare a start the parsing. Node has its own from version 22 only.

import {existsSync, realpathSync} from 'node:fs'
import {dirname, sep} from 'node:path'
import {Script} from 'node:vm'

import {Cache} from '../src/system/cache.js'
import {appFolder, currentFolder} from '../src/system/folders.js'
import {readBetween} from '../src/system/read-briefly.js'

export {VERSION} from '../src/system/installation.js'

// Below this many characters, parsing is quicker than reading a cache.
const WORTH_CACHING = 2000

const cache = new Cache(appFolder('sayer', 'cache'))
const keyOf = (path: string): string => `${path} ${process.version} ${process.arch}`

const launched: string[] = []
const scripts = new Map<string, Script>()
/** The kinds of run whose functions are in the code caches. A kind is the files that it launches, and how it ends. */
let savedKinds = cache.read<string[]>('kinds', keyOf(__dirname)) ?? []

// A code cache holds only the functions that had been called when it was saved. One from `--version` would leave every
// command 5% slower, so each kind of run adds its own, once.
process.once('exit', (exitCode) => {
  const kind = `${launched.join()} ${exitCode ? 'failed' : 'succeeded'}`
  if (savedKinds.includes(kind) || !cache.isSafe) return
  for (const [file, script] of scripts) cache.writeBytes('code', keyOf(file), script.createCachedData())
  cache.write('kinds', keyOf(__dirname), [...savedKinds, kind])
})

function compile(file: string): Script {
  const source = readBetween('(function (exports, require, module, __filename, __dirname) {', file, '\n})')
  if (source.length < WORTH_CACHING) return new Script(source, {filename: file})
  const cachedData = cache.readBytes('code', keyOf(file))
  const script = new Script(source, {filename: file, cachedData})
  if (!cachedData || script.cachedDataRejected) savedKinds = []
  scripts.set(file, script)
  return script
}

/** Whether a project may have a Sayer of its own. This quick look spares most runs the full one. */
export function mayHaveOtherCopy(): boolean {
  if (process.argv.some((word) => word.includes('--config'))) return true
  for (let folder = currentFolder(); folder; folder = dirname(folder) === folder ? undefined : dirname(folder)) {
    const copy = `${folder}${sep}node_modules${sep}sayer`
    if (existsSync(copy)) return realpathSync.native(copy) !== dirname(__dirname)
  }
  return false
}

/** `require`, for a file of `dist/`. */
export function launch(name: string): unknown {
  const file = __dirname + sep + name
  if (require.cache[file]) return require.cache[file].exports
  const module = {exports: {}, id: file, filename: file, loaded: true} as NodeJS.Module
  // Whoever imports the package in this process must get this instance.
  require.cache[file] = module
  function requireHere(id: string): unknown {
    if (id.startsWith('./')) return launch(id.slice(2))
    return id.startsWith('node:') ? process.getBuiltinModule(id) : require(id)
  }
  launched.push(name)
  const body = compile(file).runInThisContext() as (...args: unknown[]) => void
  body(module.exports, requireHere, module, file, __dirname)
  return module.exports
}
