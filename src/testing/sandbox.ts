import {createHook} from 'node:async_hooks'
import {Console} from 'node:console'
import {Writable} from 'node:stream'

import {Exit} from '../system/errors.js'
import {mainRealm} from '../system/realm.js'
import {current, divert, restorers, type Sandbox} from './divert.js'
import {divertEnvironment} from './environment.js'

const active = new Set<Sandbox>()
// jest gives a test a copy of `process`, while the files that we load see the real one.
const PROCESSES = [...new Set([process, mainRealm().process])]
const {syncBuiltinESMExports} = mainRealm().process.getBuiltinModule('node:module')
const nodeConsole = process.getBuiltinModule('node:console')
const ownExitCodes = new Map<NodeJS.Process, typeof process.exitCode>()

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
  Reflect.get(nodeConsole, `_${name}`)
  divert(real, 'isTTY', () => false)
  divert(real, 'write', (sandbox) => own(sandbox).write.bind(own(sandbox)))
  for (const one of PROCESSES) divert(one, name, own)
}

/** vitest and jest put a console of their own in the place of Node's, which writes to the process's streams. */
function divertConsole(console: Console): void {
  if (console === nodeConsole) return
  const consoles = new WeakMap<Sandbox, Console>()
  const own = (sandbox: Sandbox): Console =>
    consoles.get(sandbox) ?? consoles.set(sandbox, new Console(process.stdout, process.stderr)).get(sandbox)!
  for (const name of Object.keys(Console.prototype)) {
    const method: unknown = Reflect.get(console, name)
    // A test that spies on a method wants its calls.
    if (typeof method !== 'function' || 'mock' in method) continue
    divert(console, name, (sandbox) => Reflect.get(own(sandbox), name))
  }
}

/** `process.exitCode` cannot be redefined, so it is looked at after each callback, and a change is moved to its owner. */
function collectExitCode(): void {
  for (const [one, ownExitCode] of ownExitCodes) {
    if (one.exitCode === ownExitCode) continue
    const sandbox = current.getStore()
    if (sandbox) [sandbox.exitCode, one.exitCode] = [one.exitCode, ownExitCode]
    else ownExitCodes.set(one, one.exitCode)
  }
}

function divertEndings(process: NodeJS.Process): void {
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
  ownExitCodes.set(process, process.exitCode)
}

/** Run `body` with the sandbox's streams and environment as the process's. Other code keeps the real ones. */
export async function inSandbox<T>(sandbox: Sandbox, body: () => Promise<T>): Promise<T> {
  if (active.add(sandbox).size === 1) {
    for (const one of new Set([console, sandbox.console])) divertConsole(one)
    divertOutput('stdout')
    divertOutput('stderr')
    for (const one of PROCESSES) {
      divert(one, 'stdin', ({stdin}) => stdin)
      divertEndings(one)
    }
    divertEnvironment(PROCESSES)
    const hook = createHook({after: collectExitCode}).enable()
    restorers.push(() => hook.disable())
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
