// Loads the files of dist/ through V8 code caches, which spare a start the parsing. Node has its own from version 22 only.

import {existsSync, realpathSync} from 'node:fs'
import {dirname, sep} from 'node:path'
import {Script} from 'node:vm'

import {Cache} from '../src/system/cache.js'
import {appFolder, currentFolder} from '../src/system/folders.js'
import {CALL, COMPLETE} from '../src/system/hidden-words.js'
import {readBetween} from '../src/system/read-briefly.js'

export {VERSION} from '../src/system/installation.js'

/** The built-in commands that the binary has, besides `bundle`. */
export const BUILT_INS = ['alias', 'completion', 'config', 'docs', 'doctor', 'init', 'mcp', 'new', 'plugins']

// Below this many characters, parsing is quicker than reading a cache.
const WORTH_CACHING = 2000

/**
 * What a command line is for, as far as its words tell. A code cache holds the functions that were called in one run,
 * so each purpose has its own. With that of `--version`, a command is 5% slower, and with those of help added, 1.5%.
 */
function purposeOf([, script = '', ...words]: readonly string[]): string {
  const [first] = words
  // Without words, it is the binary's help or the helper process.
  if (first === undefined) return script
  if ([...BUILT_INS, 'bundle', 'help', '--version', CALL, COMPLETE].includes(first)) return first
  return words.includes('--help') || words.includes('-h') ? '--help' : 'command'
}

const purpose = purposeOf(process.argv)
const cache = new Cache(appFolder('sayer', 'cache'))
const unsaved = new Map<string, Script>()

// Saved at the end, when they hold the functions that were really called. A run that fails has not reached them all.
process.once('exit', (exitCode) => {
  if (exitCode || !cache.isSafe) return
  for (const [key, script] of unsaved) cache.writeBytes('code', key, script.createCachedData())
})

function compile(file: string): Script {
  const source = readBetween('(function (exports, require, module, __filename, __dirname) {', file, '\n})')
  if (source.length < WORTH_CACHING) return new Script(source, {filename: file})
  const key = `${file} ${purpose} ${process.version} ${process.arch}`
  const cachedData = cache.readBytes('code', key)
  const script = new Script(source, {filename: file, cachedData})
  if (!cachedData || script.cachedDataRejected) unsaved.set(key, script)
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
  const body = compile(file).runInThisContext() as (...args: unknown[]) => void
  body(module.exports, requireHere, module, file, __dirname)
  return module.exports
}
