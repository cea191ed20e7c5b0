// Makes the machine seem another one to an app's own code, so that what rests on it shows.

import {syncBuiltinESMExports} from 'node:module'
import {join} from 'node:path'

import {callerOf} from '../discovery/inputs.js'
import {isInstalled} from '../loader/file-names.js'
import {PACKAGE_ROOT} from '../system/installation.js'

type Call = (...args: never[]) => unknown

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

/** Give the app `value` for each variable, and for the names and figures of the machine. */
export function disguiseMachine(value: string): void {
  disguiseVariables(value)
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
