// Node's hooks for `import`. They belong to the process, so there is one set for all runs.

import {fileURLToPath, pathToFileURL} from 'node:url'

import {PACKAGE_ROOT} from '../system/installation.js'
import {isProbe, needsCompiling} from './file-names.js'
import type {Answer, ThreadData} from './hooks-thread.js'
import {Module} from './native.js'
import {hostResolution, resolutionAfter, type Resolution} from './resolve-fallback.js'

interface Context {
  readonly conditions?: Iterable<string>
  readonly parentURL?: string
}

type Next<Result> = (request: string, context: Context) => Result

/** Whether Node runs hooks in our own thread, from version 22.15. */
export const HAS_SYNC_HOOKS = Module.registerHooks !== undefined

const isRequire = ({conditions = []}: Context): boolean => [...conditions].includes('require')

/** Hands compiled ES modules to Node when it asks for them. */
export class ImportHooks {
  readonly #answers = new Map<string, Answer>()
  #send?: (url: string, answer: Answer) => void

  constructor(
    /** Has the answers for a TypeScript file provided, when a package imports one. Absent if another loader does. */
    readonly prepare?: (url: string, file: string) => void,
  ) {}

  /** Whether `import` goes through hooks, ours or another tool's. */
  static get areInUse(): boolean {
    const {moduleLoadList = []} = process as {moduleLoadList?: string[]}
    return HAS_SYNC_HOOKS || moduleLoadList.includes('NativeModule internal/modules/esm/hooks')
  }

  /** Register the hooks, unless that is done. On Node 20 this starts a thread, which takes as long as Node's own start. */
  start(): void {
    this.#send ??= HAS_SYNC_HOOKS ? this.#registerHere() : this.#registerInThread()
  }

  /** Say what the module at `url` is, before it is imported. */
  provide(url: string, answer: Answer): void {
    this.start()
    this.#send!(url, answer)
  }

  #registerHere(): (url: string, answer: Answer) => void {
    const resolve = (specifier: string, context: Context, next: Next<Resolution>): Resolution => {
      if (isRequire(context) || isProbe(context.parentURL)) return next(specifier, context)
      try {
        return hostResolution(specifier, PACKAGE_ROOT) ?? next(specifier, context)
      } catch (error) {
        return resolutionAfter(error)
      }
    }
    const load = (url: string, context: Context, next: Next<object>): object => {
      if (isRequire(context) || !url.startsWith('file:')) return next(url, context)
      if (!this.#answers.has(url) && needsCompiling(new URL(url).pathname)) this.prepare?.(url, fileURLToPath(url))
      const answer = this.#answers.get(url)
      this.#answers.delete(url)
      return answer ? {format: 'module', ...answer, shortCircuit: true} : next(url, context)
    }
    Module.registerHooks!({resolve, load})
    return (url, answer) => this.#answers.set(url, answer)
  }

  #registerInThread(): (url: string, answer: Answer) => void {
    const {port1: here, port2: port} = new (process.getBuiltinModule('node:worker_threads').MessageChannel)()
    const send = (url: string, answer: Answer): void => here.postMessage([url, answer])
    here.on('message', (url: string) => {
      try {
        this.prepare!(url, fileURLToPath(url))
      } catch (error) {
        send(url, {error})
      }
    })
    here.unref()
    const data: ThreadData = {port, packageRoot: PACKAGE_ROOT, hasOtherLoader: !this.prepare}
    Module.register(pathToFileURL(`${PACKAGE_ROOT}/dist/hooks-thread.mjs`), {data, transferList: [port]})
    return send
  }
}
