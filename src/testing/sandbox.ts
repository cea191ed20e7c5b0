import {createHook} from 'node:async_hooks'
import {syncBuiltinESMExports} from 'node:module'
import {Writable} from 'node:stream'

import {Exit} from '../terminal/errors.js'
import {current, divert, restorers, type Sandbox} from './divert.js'
import {divertEnvironment} from './environment.js'

const active = new Set<Sandbox>()
let ownExitCode: typeof process.exitCode

/** A stream that, like the real ones, can still be written to after `pipeline` has ended it. */
function outputOf(sandbox: Sandbox, name: 'stdout' | 'stderr'): Writable {
  const stream = new Writable({
    write: (chunk: Buffer, _encoding, done) => (sandbox.write(name, Buffer.from(chunk)), done()),
  })
  stream.end = (...args: unknown[]) => {
    const done = args.find((item) => typeof item === 'function') as (() => void) | undefined
    if (args[0] && args[0] !== done) stream.write(args[0])
    process.nextTick(() => (done?.(), stream.emit('finish'), stream.emit('close')))
    return stream
  }
  return stream
}

function divertOutput(name: 'stdout' | 'stderr'): void {
  const streams = new WeakMap<Sandbox, Writable>()
  const own = (sandbox: Sandbox): Writable =>
    streams.get(sandbox) ?? streams.set(sandbox, outputOf(sandbox, name)).get(sandbox)!
  const real = process[name]
  // The console takes its streams on first use and keeps them, so it must take the real ones now.
  Reflect.get(console, `_${name}`)
  divert(real, 'isTTY', () => false)
  divert(real, 'write', (sandbox) => own(sandbox).write.bind(own(sandbox)))
  divert(process, name, own)
}

/** `process.exitCode` cannot be redefined, so it is looked at after each callback, and a change is moved to its owner. */
function collectExitCode(): void {
  if (process.exitCode === ownExitCode) return
  const sandbox = current.getStore()
  if (sandbox) [sandbox.exitCode, process.exitCode] = [process.exitCode, ownExitCode]
  else ownExitCode = process.exitCode
}

function divertEndings(): void {
  const realExit = process.exit.bind(process)
  function exit(code?: number): never {
    const sandbox = current.getStore()
    if (!sandbox) return realExit(code)
    collectExitCode()
    const ending = new Exit(Number(code ?? sandbox.exitCode ?? 0))
    // It ends the invocation even if the caller catches this.
    sandbox.fail(ending)
    throw ending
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
  restorers.push(() => hook.disable())
}

/** Run `body` with the sandbox's streams and environment as the process's. Other code keeps the real ones. */
export async function inSandbox<T>(sandbox: Sandbox, body: () => Promise<T>): Promise<T> {
  if (active.add(sandbox).size === 1) {
    divertOutput('stdout')
    divertOutput('stderr')
    divert(process, 'stdin', ({stdin}) => stdin)
    divertEnvironment()
    divertEndings()
    syncBuiltinESMExports()
  }
  try {
    return await current.run(sandbox, () => body().finally(collectExitCode))
  } finally {
    active.delete(sandbox)
    if (active.size === 0) {
      for (const restore of restorers.splice(0)) restore()
      syncBuiltinESMExports()
    }
  }
}
