import {AsyncLocalStorage} from 'node:async_hooks'
import type {Readable} from 'node:stream'

/** The parts of the process that one invocation has to itself. */
export interface Sandbox {
  readonly env: NodeJS.ProcessEnv
  readonly stdin: Readable
  /** That of the test, which may be in another realm than we are. */
  readonly console: Console
  /** What its code has set `process.exitCode` to. */
  exitCode?: typeof process.exitCode
  write(stream: 'stdout' | 'stderr', chunk: Buffer): void
  /** Ends it, for an error that its code has left uncaught or a call of `process.exit()`. */
  fail(error: unknown): void
}

/** The sandbox that the calling code belongs to. */
export const current = new AsyncLocalStorage<Sandbox>()

/** What undoes each diversion. */
export const restorers: (() => void)[] = []

/**
 * Make a property return `inside(sandbox)` to an invocation's code, and `outside`, or its own value, to all other code.
 */
export function divert(target: object, key: string, inside: (sandbox: Sandbox) => unknown, outside?: unknown): void {
  const original = Object.getOwnPropertyDescriptor(target, key)
  const value: unknown = outside ?? (original?.get ? undefined : Reflect.get(target, key))
  const assigned = new WeakMap<object, unknown>()
  Object.defineProperty(target, key, {
    configurable: true,
    enumerable: original?.enumerable,
    get(): unknown {
      const sandbox = current.getStore()
      if (assigned.has(sandbox ?? target)) return assigned.get(sandbox ?? target)
      return sandbox ? inside(sandbox) : (value ?? original?.get?.call(target))
    },
    set: (replacement: unknown) => assigned.set(current.getStore() ?? target, replacement),
  })
  restorers.push(() => (original ? Object.defineProperty(target, key, original) : Reflect.deleteProperty(target, key)))
}
