import {currentFolder} from '../system/folders.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {Module} from './native.js'

type Esbuild = typeof import('esbuild')

// A process for each file takes 25 ms. One that stays needs a thread too, and then 2 ms a file. With only the second
// way, the first run after an edit takes 1.4 times as long.
const FEW_FILES = 4

let calls = 0
let current: Esbuild | undefined
let forMany: Esbuild | undefined

/**
 * An app may ship Sayer in its `bundleDependencies`, with esbuild's binary for its author's platform alone. For other
 * platforms, a tarball from `packSayer()` brings the WebAssembly build, which is several times slower.
 */
function locateEsbuild(require: NodeJS.Require): string {
  const native = require.resolve('esbuild')
  const find = (from: string, name: string): string | undefined => {
    try {
      return Module.createRequire(from).resolve(name)
    } catch {
      return undefined
    }
  }
  const hasBinary = find(native, `@esbuild/${process.platform}-${process.arch}/package.json`) !== undefined
  return hasBinary ? native : (find(`${PACKAGE_ROOT}/`, 'esbuild-wasm') ?? native)
}

/** A copy of esbuild of our own, which has seen the environment `variables` while it was loaded and launched. */
function start(variables: Readonly<Record<string, string>>, launch?: (esbuild: Esbuild) => unknown): Esbuild {
  const unset = Object.keys(variables).filter((name) => process.env[name] === undefined)
  for (const name of unset) process.env[name] = variables[name]
  const cwd = Reflect.get(process, 'cwd')
  // It cannot be loaded in a folder that has been deleted.
  if (!currentFolder()) process.cwd = () => PACKAGE_ROOT
  const require = Module.createRequire(`${PACKAGE_ROOT}/`)
  const file = locateEsbuild(require)
  const forget = (): boolean => delete require.cache[file]
  try {
    forget()
    const esbuild = require(file) as Esbuild
    launch?.(esbuild)
    return esbuild
  } finally {
    process.cwd = cwd
    for (const name of unset) delete process.env[name]
    forget()
  }
}

/** The esbuild whose `transformSync` is quicker for the number of calls so far. */
export function esbuildForOne(): Esbuild {
  if (++calls === 1) current = start({ESBUILD_WORKER_THREADS: '0'})
  // It is written in Go. Collecting garbage less often takes an eighth off the time for a large project.
  if (calls === FEW_FILES + 1 && currentFolder()) current = start({GOGC: '800'}, (esbuild) => esbuild.transformSync(''))
  return current!
}

/** The esbuild whose `transform` is used for many files at once. */
export function esbuildForMany(): Esbuild {
  return (forMany ??= start({GOGC: '800'}, (esbuild) => void esbuild.initialize({})))
}
