// A worker thread, as in vitest's `threads` pool, cannot change the working folder. There the calls that take a path, or
// start a child process, are made to start at another one.

import {syncBuiltinESMExports} from 'node:module'
import {isAbsolute, resolve} from 'node:path'
import {promisify} from 'node:util'

import {mainRealm} from '../system/realm.js'

type Call = (...args: unknown[]) => unknown

const TAKES_TWO_PATHS = /^(?:rename|copyFile|cp|link)(?:Sync\w*)?$/
const TAKES_NO_PATH = /^(?:[A-Z_]|f(?!ile)|(?:read|write)v?(?:Sync)?$|close|glob|legacy)/

let undo: (() => void)[] = []

function replace(owner: object, key: string, replacement: unknown): void {
  const original: unknown = Reflect.get(owner, key)
  Reflect.set(owner, key, replacement)
  undo.push(() => Reflect.set(owner, key, original))
}

function startingAt(folder: string, name: string, call: Call): Call {
  // What a link holds is no path from the working folder.
  const places = name.startsWith('symlink') ? [1] : TAKES_TWO_PATHS.test(name) ? [0, 1] : [0]
  function move(arg: unknown, at: number): unknown {
    if (!places.includes(at)) return arg
    const path = Buffer.isBuffer(arg) ? arg.toString() : arg
    return typeof path === 'string' && path && !isAbsolute(path) ? resolve(folder, path) : arg
  }
  function moved(this: unknown, ...args: unknown[]): unknown {
    return call.apply(this, args.map(move))
  }
  const {native, [promisify.custom]: promising} = call as {native?: Call; [promisify.custom]?: Call}
  if (native) Object.assign(moved, {native: startingAt(folder, name, native)})
  if (promising && promising !== call) Object.assign(moved, {[promisify.custom]: startingAt(folder, name, promising)})
  return moved
}

/** Code may have taken a function from its module already, so the native parts behind those are changed too. */
function divertTo(folder: string): void {
  const real = mainRealm().process as NodeJS.Process & {binding(name: string): object}
  for (const one of new Set([process, real])) replace(one, 'cwd', () => folder)
  const fs = real.getBuiltinModule('node:fs')
  for (const owner of [fs, fs.promises, real.binding('fs')]) {
    for (const name of Object.keys(owner).filter((key) => !TAKES_NO_PATH.test(key))) {
      const call: unknown = Reflect.get(owner, name)
      if (typeof call === 'function') replace(owner, name, startingAt(folder, name, call as Call))
    }
  }
  for (const owner of [
    real.getBuiltinModule('node:child_process').ChildProcess.prototype,
    real.binding('spawn_sync'),
  ]) {
    const spawn = Reflect.get(owner, 'spawn') as Call
    replace(owner, 'spawn', function (this: unknown, options: {cwd?: string}) {
      return spawn.call(this, {...options, cwd: resolve(folder, options.cwd ?? '.')})
    })
  }
}

/** `process.chdir`, for a thread. */
export function moveThread(folder: string): void {
  for (const step of undo.reverse()) step()
  undo = []
  if (folder !== process.cwd()) divertTo(process.getBuiltinModule('node:fs').realpathSync(folder))
  syncBuiltinESMExports()
}
