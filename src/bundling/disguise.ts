// Makes the machine seem another one to an app's own code, so that what rests on it shows.

import {syncBuiltinESMExports} from 'node:module'
import {join} from 'node:path'

import {callerOf} from '../discovery/inputs.js'
import {isInstalled} from '../loader/file-names.js'
import {PACKAGE_ROOT} from '../system/installation.js'

type Call = (...args: never[]) => unknown

// In milliseconds: over a year, and no whole number of any unit.
const LATER = 35_000_000_123

function isCalledByApp(callee: Call): boolean {
  const file = callerOf(callee) ?? 'node:'
  return !isInstalled(file) && !file.startsWith('node:') && !file.startsWith(join(PACKAGE_ROOT, 'dist'))
}

/** Every variable has `value`: for the app whatever it reads, and for all code once it is set, as from a `.env` file. */
function disguiseVariables(value: string): void {
  function get(env: NodeJS.ProcessEnv, name: string | symbol): unknown {
    return typeof name === 'string' && isCalledByApp(get) ? value : Reflect.get(env, name)
  }
  function set(env: NodeJS.ProcessEnv, name: string | symbol, text: unknown): boolean {
    const isCompiler = /^(?:ESBUILD_|GOGC$)/.test(String(name))
    return Reflect.set(env, name, isCompiler ? text : value)
  }
  process.env = new Proxy(process.env, {get, set})
}

/** The app is in another year, and each program that it waits for prints `value`. */
function disguiseTimeAndPrograms(value: string): void {
  const now = Date.now
  const later = (): number => now() + (isCalledByApp(later) ? LATER : 0)
  function construct(date: DateConstructor, args: unknown[], made: Call): object {
    return Reflect.construct(
      date,
      args.length === 0 && isCalledByApp(construct) ? [now() + LATER] : args,
      made,
    ) as object
  }
  Date.now = later
  globalThis.Date = new Proxy(Date, {construct: construct as ProxyHandler<DateConstructor>['construct']})

  const programs = process.getBuiltinModule('node:child_process')
  for (const name of ['execSync', 'execFileSync', 'spawnSync'] as const) {
    const real = programs[name] as Call
    const result = name === 'spawnSync' ? {status: 0, stdout: value, stderr: ''} : value
    const call: Call = (...args) => (isCalledByApp(call) ? result : real(...args))
    Reflect.set(programs, name, call)
  }
}

/** Give the app `value` for each variable, and for the names and figures of the machine. */
export function disguiseMachine(value: string): void {
  disguiseVariables(value)
  disguiseTimeAndPrograms(value)
  const {versions} = process
  const otherVersions = (): object => (isCalledByApp(otherVersions) ? {...versions, node: '999.0.0'} : versions)
  Object.defineProperty(process, 'versions', {get: otherVersions})
  for (const key of ['platform', 'arch', 'version', 'execPath'] as const) {
    const real = process[key]
    const get = (): string => (isCalledByApp(get) ? value : real)
    Object.defineProperty(process, key, {get})
  }
  const os = process.getBuiltinModule('node:os')
  const texts = ['hostname', 'platform', 'arch', 'type', 'release', 'tmpdir'].map((name) => [name, value] as const)
  const others = {
    userInfo: {username: value, homedir: value, shell: value},
    cpus: [],
    availableParallelism: 0,
    totalmem: 0,
  }
  for (const [name, result] of [...texts, ...Object.entries(others)]) {
    const real = Reflect.get(os, name) as Call
    const call: Call = (...args) => (isCalledByApp(call) ? result : real(...args))
    Reflect.set(os, name, call)
  }
  syncBuiltinESMExports()
}
