import {AsyncLocalStorage, createHook} from 'node:async_hooks'
import {syncBuiltinESMExports} from 'node:module'
import type {Readable} from 'node:stream'

import {Exit} from '../terminal/errors.js'

/** The parts of the process that one invocation has to itself. */
export interface Sandbox {
  readonly env: NodeJS.ProcessEnv
  readonly stdin: Readable
  /** What its code has set `process.exitCode` to. */
  exitCode?: typeof process.exitCode
  write(stream: 'stdout' | 'stderr', chunk: Buffer): void
  /** Gets an error that its code has left uncaught. */
  fail(error: unknown): void
}

const current = new AsyncLocalStorage<Sandbox>()
const active = new Set<Sandbox>()
let restorers: (() => void)[] = []
let ownExitCode: typeof process.exitCode

/** Make a property give `inside(sandbox)` to an invocation's code, and `outside` to all other code. */
function divert(target: object, key: string, inside: (sandbox: Sandbox) => unknown, outside?: unknown): void {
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

function divertOutput(name: 'stdout' | 'stderr'): void {
  const stream = process[name]
  const write =
    (sandbox: Sandbox) =>
    (...args: unknown[]): boolean => {
      const [chunk, encoding] = args
      if (chunk instanceof Uint8Array) sandbox.write(name, Buffer.from(chunk))
      if (typeof chunk === 'string')
        sandbox.write(name, Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8'))
      const done = args.find((item) => typeof item === 'function')
      if (done) process.nextTick(done)
      return true
    }
  divert(stream, 'isTTY', () => false)
  divert(stream, 'write', write)
  // `pipeline(source, process.stdout)` ends its destination, and the real one must stay open.
  divert(stream, 'end', (sandbox) => (...args: unknown[]) => {
    write(sandbox)(...args)
    process.nextTick(() => stream.emit('finish') && stream.emit('close'))
    return stream
  })
}

/** One object that is each invocation's own environment, since `import {env} from 'node:process'` holds on to it. */
function environmentOfCaller(real: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const env = (): NodeJS.ProcessEnv => current.getStore()?.env ?? real
  return new Proxy<NodeJS.ProcessEnv>(
    {},
    {
      get: (_, key) => Reflect.get(env(), key) as unknown,
      set: (_, key, value) => Reflect.set(env(), key, String(value)),
      has: (_, key) => Reflect.has(env(), key),
      deleteProperty: (_, key) => Reflect.deleteProperty(env(), key),
      ownKeys: () => Reflect.ownKeys(env()),
      getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(env(), key),
    },
  )
}

/** `process.exitCode` cannot be redefined, so it is looked at after each callback, and a change is moved to its owner. */
function collectExitCode(): void {
  if (process.exitCode === ownExitCode) return
  const sandbox = current.getStore()
  if (sandbox) [sandbox.exitCode, process.exitCode] = [process.exitCode, ownExitCode]
  else ownExitCode = process.exitCode
}

function divertProcess(): void {
  divertOutput('stdout')
  divertOutput('stderr')
  divert(process, 'stdin', ({stdin}) => stdin)
  const env = environmentOfCaller(process.env)
  divert(process, 'env', () => env, env)

  const realExit = process.exit.bind(process)
  function exit(code = 0): never {
    if (current.getStore()) throw new Exit(code)
    return realExit(code)
  }
  divert(process, 'exit', () => exit, exit)

  const realEmit = process.emit.bind(process) as (...args: unknown[]) => boolean
  divert(process, 'emit', (sandbox) => (event: string, ...args: unknown[]) => {
    if (!active.has(sandbox) || !['uncaughtException', 'unhandledRejection'].includes(event))
      return realEmit(event, ...args)
    sandbox.fail(args[0])
    return true
  })

  ownExitCode = process.exitCode
  const hook = createHook({after: collectExitCode}).enable()
  restorers.push(() => hook.disable(), syncBuiltinESMExports)
  syncBuiltinESMExports()
}

/** Run `body` with the sandbox's streams and environment as the process's. Other code keeps the real ones. */
export async function inSandbox<T>(sandbox: Sandbox, body: () => Promise<T>): Promise<T> {
  if (active.add(sandbox).size === 1) divertProcess()
  try {
    return await current.run(sandbox, () => body().finally(collectExitCode))
  } finally {
    active.delete(sandbox)
    if (active.size === 0) {
      for (const restore of restorers) restore()
      restorers = []
    }
  }
}
