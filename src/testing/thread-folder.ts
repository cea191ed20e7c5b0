// A worker thread, as in vitest's `threads` pool, cannot change the working folder. There the calls that take a path, or
// start a program, are made to start at another one.

import {syncBuiltinESMExports} from 'node:module'
import {resolve} from 'node:path'
import {promisify} from 'node:util'

import {SPAWNERS, withOptions, type Spawner} from './environment.js'

type Call = (...args: unknown[]) => unknown

const TAKES_TWO_PATHS = /^(?:rename|copyFile|cp|link)(?:Sync)?$/
const TAKES_NO_PATH = /^(?:[A-Z_]|f(?!ile)|(?:read|write)v?(?:Sync)?$|close)/

let undo: (() => void)[] = []

function replace(owner: object, key: string, replacement: unknown): void {
  const original: unknown = Reflect.get(owner, key)
  Reflect.set(owner, key, replacement)
  undo.push(() => Reflect.set(owner, key, original))
}

function startingAt(folder: string, name: string, call: Call): Call {
  // What a link holds is no path from the working folder.
  const places = name.startsWith('symlink') ? [1] : TAKES_TWO_PATHS.test(name) ? [0, 1] : [0]
  const moved: Call = (...args) =>
    call(...args.map((arg, at) => (places.includes(at) && typeof arg === 'string' && arg ? resolve(folder, arg) : arg)))
  const {native, [promisify.custom]: promising} = call as {native?: Call; [promisify.custom]?: Call}
  if (native) Object.assign(moved, {native: startingAt(folder, name, native)})
  if (promising && promising !== call) Object.assign(moved, {[promisify.custom]: startingAt(folder, name, promising)})
  return moved
}

/** `process.chdir`, for a thread. */
export function moveThread(folder: string): void {
  for (const step of undo.reverse()) step()
  undo = []
  const fs = process.getBuiltinModule('node:fs')
  if (folder !== process.cwd()) {
    const real = fs.realpathSync(folder)
    replace(process, 'cwd', () => real)
    for (const owner of [fs, fs.promises]) {
      for (const name of Object.keys(owner).filter((key) => !TAKES_NO_PATH.test(key) && !key.startsWith('glob'))) {
        const call: unknown = Reflect.get(owner, name)
        if (typeof call === 'function') replace(owner, name, startingAt(real, name, call as Call))
      }
    }
    const programs = process.getBuiltinModule('node:child_process')
    const inFolder = ({cwd = '.'}: {cwd?: string | URL}): object => ({
      cwd: typeof cwd === 'string' ? resolve(real, cwd) : cwd,
    })
    for (const name of SPAWNERS) replace(programs, name, withOptions(programs[name] as Spawner, inFolder))
  }
  syncBuiltinESMExports()
}
