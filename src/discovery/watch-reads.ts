// Reports which code reads an environment variable or a data file, as a description may rest on those.

import {isAbsolute, resolve, sep} from 'node:path'
import {fileURLToPath} from 'node:url'

import {isInstalled} from '../loader/file-names.js'
import {Module} from '../loader/native.js'
import {isCompiled} from '../loader/stack-traces.js'
import {PACKAGE_ROOT} from '../system/installation.js'

/** Each is called with the file whose code has read. */
export interface ReadListeners {
  /**
   * For any code but ours and the compiler's. The empty name stands for a look at which environment variables exist.
   */
  onVariable(reader: string, name: string): unknown
  /** For the code of the project and of its linked packages. */
  onPath(reader: string, path: string): unknown
}

/** The file whose code has called `callee`. */
function callerOf(callee: (...args: never[]) => unknown): string | undefined {
  const {prepareStackTrace, stackTraceLimit} = Error as {prepareStackTrace?: unknown; stackTraceLimit: number}
  const trace: {stack?: NodeJS.CallSite[]} = {}
  Object.assign(Error, {prepareStackTrace: (_: Error, sites: unknown) => sites, stackTraceLimit: 3})
  Error.captureStackTrace(trace, callee)
  // One of JavaScript's own functions, such as `Object.entries`, has no file.
  const name = trace.stack!.map((site) => site.getFileName()).find(Boolean)
  Object.assign(Error, {prepareStackTrace, stackTraceLimit})
  return name?.startsWith('file:') ? fileURLToPath(name) : (name ?? undefined)
}

/** Whether a file is the project's or a linked package's, and so may be edited at any time. */
function isOwn(file: string): boolean {
  return isCompiled(file) || (isAbsolute(file) && !isInstalled(file) && !file.startsWith(PACKAGE_ROOT + sep))
}

function watchVariables(listeners: ReadListeners): void {
  function tell(name: string | symbol, reader: string | undefined): void {
    if (typeof name !== 'string' || reader === undefined) return
    const isPackage = isAbsolute(reader) && !reader.startsWith(PACKAGE_ROOT + sep) && !reader.includes('esbuild')
    if (isCompiled(reader) || isPackage) listeners.onVariable(reader, name)
  }
  function get(env: NodeJS.ProcessEnv, name: string | symbol): unknown {
    tell(name, callerOf(get))
    return Reflect.get(env, name)
  }
  function has(env: NodeJS.ProcessEnv, name: string | symbol): boolean {
    tell(name, callerOf(has))
    return name in env
  }
  function ownKeys(env: NodeJS.ProcessEnv): (string | symbol)[] {
    tell('', callerOf(ownKeys))
    return Reflect.ownKeys(env)
  }
  process.env = new Proxy(process.env, {get, has, ownKeys, set: (env, name, value) => Reflect.set(env, name, value)})
}

function watchCalls(owner: object, name: string, listeners: ReadListeners): void {
  const real = Reflect.get(owner, name) as (...args: unknown[]) => unknown
  function watched(path: unknown, ...rest: unknown[]): unknown {
    const reader = callerOf(watched)
    if (reader && isOwn(reader) && (typeof path === 'string' || path instanceof URL))
      listeners.onPath(reader, typeof path === 'string' ? resolve(path) : fileURLToPath(path))
    return real(path, ...rest)
  }
  Reflect.set(owner, name, watched)
}

/** From now on, report the reads of this process. It is for a helper process, as it is never undone. */
export function watchReads(listeners: ReadListeners): void {
  watchVariables(listeners)
  const fs = process.getBuiltinModule('node:fs')
  for (const name of ['readFileSync', 'readdirSync', 'existsSync']) watchCalls(fs, name, listeners)
  for (const name of ['readFile', 'readdir']) watchCalls(fs.promises, name, listeners)
  Module.syncBuiltinESMExports()
}
