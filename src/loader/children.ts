// A file that a command forks, or starts as a worker, is TypeScript as well.

import {pathToFileURL} from 'node:url'
import type {WorkerOptions} from 'node:worker_threads'

import {codeOf} from '../system/errors.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {Module} from './native.js'

type Made = Parameters<NonNullable<ProxyHandler<object>['construct']>>[2]

/** The option that starts the loader in another process or thread. */
let preload: string | undefined
let workersHaveLoader = false

/** Have `fork` pass the loader on, as it does Node's own options. */
export function passToForks(cacheFolder: string): void {
  const url = pathToFileURL(`${PACKAGE_ROOT}/bin/preload.mjs`)
  preload = `--import=${url.href}?${encodeURIComponent(cacheFolder)}`
  if (!process.execArgv.includes(preload)) process.execArgv.push(preload)
}

/**
 * Have a `Worker` get the loader, if forks do. By itself, it takes the options that the process really started with.
 * Loading `worker_threads` would slow every run, so this is called once any code names that module.
 */
export function passToWorkers(): void {
  if (workersHaveLoader || preload === undefined) return
  workersHaveLoader = true
  const threads = process.getBuiltinModule('node:worker_threads')
  const conditions = process.execArgv.filter((option) => option.startsWith('--conditions='))
  function construct(Worker: typeof threads.Worker, [file, given]: [string | URL, WorkerOptions?], made: Made): object {
    const start = (execArgv?: string[]): object =>
      Reflect.construct(Worker, [file, {...given, execArgv}], made) as object
    // esbuild's own thread compiles for the loader, and has no use for it.
    const isCompiler = 'esbuildVersion' in Object(given?.workerData)
    if (given?.execArgv || given?.eval || isCompiler) return start(given?.execArgv)
    try {
      return start(process.execArgv)
    } catch (error) {
      // V8's options and some of Node's hold for a whole process, and a thread refuses them.
      if (codeOf(error) !== 'ERR_WORKER_INVALID_EXEC_ARGV') throw error
      return start([...conditions, preload!])
    }
  }
  threads.Worker = new Proxy(threads.Worker, {construct})
  Module.syncBuiltinESMExports()
}
