// Node's hooks for `import`. They belong to the process, so there is one set for all runs.

import {fileURLToPath, pathToFileURL} from 'node:url'

import {PACKAGE_ROOT} from '../system/installation.js'
import {isProbe, needsCompiling} from './file-names.js'
import type {Answer, Message, ThreadData} from './hooks-thread.js'
import {Module} from './native.js'
import type {Paths} from './paths.js'
import {hostResolution, resolutionAfter, type Resolution} from './resolve-fallback.js'

interface Context {
  readonly conditions?: Iterable<string>
  readonly parentURL?: string
}

type Next<Result> = (request: string, context: Context) => Result

/**
 * Before 22.22.3, 24.11.1 and 25.1, any `load` hook of `registerHooks` makes Node give an imported CommonJS module a
 * `require` without `cache` and `extensions` (nodejs/node#59929). Version 23 never got the fix.
 */
function hasSoundSyncHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number)
  const isAtLeast = (wantedMinor: number, wantedPatch: number): boolean =>
    minor > wantedMinor || (minor === wantedMinor && patch >= wantedPatch)
  if (major === 22) return isAtLeast(22, 3)
  if (major === 24) return isAtLeast(11, 1)
  if (major === 25) return isAtLeast(1, 0)
  return major > 25
}

/** Whether our hooks run in the main thread. Otherwise they need a thread of their own. */
export const HAS_SYNC_HOOKS = Module.registerHooks !== undefined && hasSoundSyncHooks()

const isRequire = ({conditions = []}: Context): boolean => [...conditions].includes('require')

/** Hands compiled ES modules to Node when it asks for them. */
export class ImportHooks {
  readonly #answers = new Map<string, Answer>()
  #send?: (message: Message) => void
  /** The `paths` for the project's JavaScript that Node loads by itself. */
  paths: readonly Paths[] = []

  constructor(
    /** Has the answers for a TypeScript file provided, when a package imports one. Absent if another loader does. */
    readonly prepare?: (url: string, file: string) => void,
  ) {}

  /** Whether `import` goes through hooks, ours or another tool's. */
  static get areInUse(): boolean {
    const {moduleLoadList = []} = process as {moduleLoadList?: string[]}
    return HAS_SYNC_HOOKS || moduleLoadList.includes('NativeModule internal/modules/esm/hooks')
  }

  get isStarted(): boolean {
    return this.#send !== undefined
  }

  /** Register the hooks, unless that is done. On Node 20 this starts a thread, which takes as long as Node's own start. */
  start(): void {
    this.#send ??= HAS_SYNC_HOOKS ? this.#registerHere() : this.#registerInThread()
  }

  /** Say what the module at `url` is, before it is imported. */
  provide(url: string, answer: Answer): void {
    this.start()
    this.#send!({url, answer})
  }

  usePaths(paths: readonly Paths[]): void {
    this.paths = paths
    this.#send?.({paths})
  }

  #registerHere(): (message: Message) => void {
    const resolve = (specifier: string, context: Context, next: Next<Resolution>): Resolution => {
      if (isRequire(context) || isProbe(context.parentURL)) return next(specifier, context)
      try {
        return hostResolution(specifier, PACKAGE_ROOT) ?? next(specifier, context)
      } catch (error) {
        return resolutionAfter(error, specifier, context.parentURL, this.paths)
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
    return (message) => 'url' in message && this.#answers.set(message.url, message.answer)
  }

  #registerInThread(): (message: Message) => void {
    const {port1: here, port2: port} = new (process.getBuiltinModule('node:worker_threads').MessageChannel)()
    const send = (message: Message): void => here.postMessage(message)
    send({paths: this.paths})
    here.on('message', (url: string) => {
      try {
        this.prepare!(url, fileURLToPath(url))
      } catch (error) {
        send({url, answer: {error}})
      }
    })
    here.unref()
    const data: ThreadData = {port, packageRoot: PACKAGE_ROOT, hasOtherLoader: !this.prepare}
    Module.register(pathToFileURL(`${PACKAGE_ROOT}/dist/hooks-thread.mjs`), {data, transferList: [port]})
    return send
  }
}
