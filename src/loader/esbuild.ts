import type {TransformOptions, TransformResult} from 'esbuild'

import {currentFolder} from '../system/folders.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {Module} from './native.js'

type Esbuild = typeof import('esbuild')

// A process for each file takes 25 ms. One that stays needs a thread too: 110 ms to start, and then 2 ms a file.
const FEW_FILES = 4

let calls = 0
let current: Esbuild | undefined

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

/** A copy of esbuild of our own, which has read `variables` as it started. */
function start(variables: Readonly<Record<string, string>>): Esbuild {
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
    if (calls > FEW_FILES) esbuild.transformSync('')
    return esbuild
  } finally {
    process.cwd = cwd
    for (const name of unset) delete process.env[name]
    forget()
  }
}

/** esbuild's `transformSync`, by whichever way is quicker for the number of files so far. */
export function transformSync(source: string, options: TransformOptions): TransformResult {
  if (++calls === 1) current = start({ESBUILD_WORKER_THREADS: '0'})
  // It is written in Go. Collecting garbage less often takes an eighth off the time for a large project.
  if (calls === FEW_FILES + 1 && currentFolder()) current = start({GOGC: '800'})
  return current!.transformSync(source, options)
}
