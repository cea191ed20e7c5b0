// A file that a command forks, or starts as a worker, is TypeScript as well.

import {pathToFileURL} from 'node:url'
import type {WorkerOptions} from 'node:worker_threads'

import {PACKAGE_ROOT} from '../system/installation.js'
import {Module} from './native.js'

let workersHaveLoader = false

/** The option that starts the loader in another process or thread. */
function preloadOption(cacheFolder: string): string {
  const url = pathToFileURL(`${PACKAGE_ROOT}/bin/preload.mjs`)
  return `--import=${url.href}?${encodeURIComponent(cacheFolder)}`
}

/** Have `fork` pass the loader on, as it does Node's own options. */
export function passToForks(cacheFolder: string): void {
  const option = preloadOption(cacheFolder)
  if (!process.execArgv.includes(option)) process.execArgv.push(option)
}

/** Have a `Worker` get the loader. By itself, it takes the options that the process really started with. */
export function passToWorkers(cacheFolder: string): void {
  if (workersHaveLoader) return
  workersHaveLoader = true
  const threads = process.getBuiltinModule('node:worker_threads')
  const execArgv = [
    ...process.execArgv.filter((option) => option.startsWith('--conditions=')),
    preloadOption(cacheFolder),
  ]
  class Worker extends threads.Worker {
    constructor(file: string | URL, options: WorkerOptions = {}) {
      const isOwn = !options.eval && !String(file).includes('node_modules')
      super(file, isOwn ? {execArgv, ...options} : options)
    }
  }
  Object.assign(threads, {Worker})
  Module.syncBuiltinESMExports()
}
