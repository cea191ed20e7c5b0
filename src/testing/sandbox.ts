import {AsyncLocalStorage} from 'node:async_hooks'
import type {Readable} from 'node:stream'

import {Exit} from '../terminal/errors.js'

/** The parts of the process that one invocation has to itself. */
export interface Sandbox {
  readonly env: NodeJS.ProcessEnv
  readonly stdin: Readable
  write(stream: 'stdout' | 'stderr', chunk: Buffer): void
}

const current = new AsyncLocalStorage<Sandbox>()
let active = 0
let restorers: (() => void)[] = []

function replace(target: object, key: string, descriptor: PropertyDescriptor): void {
  const original = Object.getOwnPropertyDescriptor(target, key)
  Object.defineProperty(target, key, {configurable: true, enumerable: original?.enumerable, ...descriptor})
  restorers.push(() => (original ? Object.defineProperty(target, key, original) : Reflect.deleteProperty(target, key)))
}

/** Make a property give `inside(sandbox)` to an invocation's code, and its own value to all other code. */
function divert<T extends object>(target: T, key: keyof T & string, inside: (sandbox: Sandbox) => unknown): void {
  const original = Object.getOwnPropertyDescriptor(target, key)
  const value: unknown = original?.get ? undefined : target[key]
  const assigned = new WeakMap<object, unknown>()
  replace(target, key, {
    get(): unknown {
      const sandbox = current.getStore()
      if (assigned.has(sandbox ?? target)) return assigned.get(sandbox ?? target)
      return sandbox ? inside(sandbox) : (original?.get?.call(target) ?? value)
    },
    set: (replacement: unknown) => assigned.set(current.getStore() ?? target, replacement),
  })
}

function divertProcess(): void {
  for (const name of ['stdout', 'stderr'] as const) {
    divert(process[name], 'isTTY', () => false)
    divert(process[name], 'write', (sandbox) => (chunk: string | Uint8Array, ...rest: unknown[]) => {
      const encoding = rest.find((item) => typeof item === 'string') as BufferEncoding | undefined
      sandbox.write(name, typeof chunk === 'string' ? Buffer.from(chunk, encoding) : Buffer.from(chunk))
      const done = rest.find((item) => typeof item === 'function')
      if (done) process.nextTick(done)
      return true
    })
    // `pipeline(source, process.stdout)` ends its destination, and the real one must stay open.
    divert(process[name], 'end', () => (chunk?: unknown) => {
      if (typeof chunk === 'string' || chunk instanceof Uint8Array) process[name].write(chunk)
      process.nextTick(() => process[name].emit('finish') && process[name].emit('close'))
      return process[name]
    })
  }
  divert(process, 'env', ({env}) => env)
  divert(process, 'stdin', ({stdin}) => stdin)
  divert(process, 'exit', () => (code = 0) => {
    throw new Exit(code)
  })
}

/** Run `body` with the sandbox's streams and environment as the process's. Other code keeps the real ones. */
export async function inSandbox<T>(sandbox: Sandbox, body: () => Promise<T>): Promise<T> {
  if (active++ === 0) divertProcess()
  try {
    return await current.run(sandbox, body)
  } finally {
    if (--active === 0) {
      for (const restore of restorers) restore()
      restorers = []
    }
  }
}
