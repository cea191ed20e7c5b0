import {isAbsolute, join, resolve, sep} from 'node:path'
import {fileURLToPath} from 'node:url'

import {FILES_OF_A_SMALL_PACKAGE, isInstalled, packageFolderOf} from '../loader/file-names.js'
import {Module} from '../loader/native.js'
import {isCompiled} from '../loader/stack-traces.js'
import {fingerprint, RESTLESS, VARIABLE, type Fingerprint} from '../system/fingerprint.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {hideDefaults} from './hide-defaults.js'
import type {Finding} from './job.js'
import {hideVariables} from './variables.js'

/** The file whose code has called `callee`. */
export function callerOf(callee: (...args: never[]) => unknown): string | undefined {
  const {prepareStackTrace, stackTraceLimit} = Error as {prepareStackTrace?: unknown; stackTraceLimit: number}
  const trace: {stack?: NodeJS.CallSite[]} = {}
  Object.assign(Error, {prepareStackTrace: (_: Error, sites: unknown) => sites, stackTraceLimit: 3})
  Error.captureStackTrace(trace, callee)
  // One of JavaScript's own functions, such as `Object.entries`, has no file.
  const name = trace.stack!.map((site) => site.getFileName()).find(Boolean)
  Object.assign(Error, {prepareStackTrace, stackTraceLimit})
  return name?.startsWith('file:') ? fileURLToPath(name) : (name ?? undefined)
}

/** Whether a file is the project's or a linked package's, and so may be edited at any time. */
function isOwn(file: string): boolean {
  return isCompiled(file) || (isAbsolute(file) && !isInstalled(file) && !file.startsWith(PACKAGE_ROOT + sep))
}

/** In the inspector: what each file's description may rest on. That is its imports, and what it reads while it loads. */
export class Inputs {
  readonly #environment = {...process.env}
  readonly #prints = new Map<string, Fingerprint>()
  readonly #uses = new Map<string, Set<string>>()
  /** The variables that packages have read. A package is loaded once, so any later file may rest on them. */
  readonly #readByPackages = new Set<string>()

  constructor(readonly onNewPath: () => void) {}

  /** Note that `file` depends on `path`, before that is read. */
  readonly note = (file: string, path: string): void => {
    if (!this.#prints.has(path)) {
      this.#prints.set(path, fingerprint(path, this.#environment))
      this.onNewPath()
    }
    if (!this.#uses.has(file)) this.#uses.set(file, new Set())
    this.#uses.get(file)!.add(path)
  }

  /** From now on, note the variables and the data files that code reads. */
  watchReads(): void {
    const readVariable = (name: string | symbol, reader: string | undefined): void => {
      if (typeof name !== 'string' || reader === undefined || RESTLESS.test(name)) return
      if (isCompiled(reader)) this.note(reader, VARIABLE + name)
      else if (isAbsolute(reader) && !reader.startsWith(PACKAGE_ROOT + sep) && !reader.includes('esbuild')) {
        this.note(reader, VARIABLE + name)
        this.#readByPackages.add(VARIABLE + name)
      }
    }
    function get(env: NodeJS.ProcessEnv, name: string | symbol): unknown {
      readVariable(name, callerOf(get))
      return Reflect.get(env, name)
    }
    function has(env: NodeJS.ProcessEnv, name: string | symbol): boolean {
      readVariable(name, callerOf(has))
      return name in env
    }
    function ownKeys(env: NodeJS.ProcessEnv): (string | symbol)[] {
      // The empty name stands for which variables there are.
      readVariable('', callerOf(ownKeys))
      return Reflect.ownKeys(env)
    }
    process.env = new Proxy(process.env, {get, has, ownKeys, set: (env, name, value) => Reflect.set(env, name, value)})

    const fs = process.getBuiltinModule('node:fs')
    for (const name of ['readFileSync', 'readdirSync', 'existsSync']) this.#watchCalls(fs, name)
    for (const name of ['readFile', 'readdir']) this.#watchCalls(fs.promises, name)
    Module.syncBuiltinESMExports()
  }

  /** All that the description of the command in `entry` rests on, with the file itself first. */
  behind(entry: string): Fingerprint[] {
    const paths = new Set([entry])
    for (const path of paths) {
      for (const used of this.#uses.get(path) ?? [])
        if (!isInstalled(path) && isInstalled(used)) this.#notePackageFiles(used)
      for (const used of this.#uses.get(path) ?? []) paths.add(used)
    }
    return [...new Set([...paths, ...this.#readByPackages])].map((path) => this.#prints.get(path)!)
  }

  /** A finding without the values of the variables that were read, and without the defaults that may come from them. */
  withoutValues(finding: Finding, entry: string): Finding {
    const paths = this.behind(entry).map(([path]) => path)
    const names = paths.flatMap((path) => (path.startsWith(VARIABLE) ? path.slice(VARIABLE.length) : []))
    // The empty name stands for a look at all of them.
    const readsEnvironment = names.some((name) => name === '' || this.#environment[name])
    const sources = paths.filter((path) => isCompiled(path))
    return hideVariables(readsEnvironment ? hideDefaults(finding, sources) : finding, names, this.#environment)
  }

  #watchCalls(owner: object, name: string): void {
    const real = Reflect.get(owner, name) as (...args: unknown[]) => unknown
    const watched = (path: unknown, ...rest: unknown[]): unknown => {
      const reader = callerOf(watched)
      if (reader && isOwn(reader) && (typeof path === 'string' || path instanceof URL))
        this.note(reader, typeof path === 'string' ? resolve(path) : fileURLToPath(path))
      return real(path, ...rest)
    }
    Reflect.set(owner, name, watched)
  }

  /** What a CommonJS package has required. Of a large one, only the `package.json` files count. */
  #notePackageFiles(entry: string): void {
    const modules = new Set([Module._cache[entry] ?? []].flat() as NodeJS.Module[])
    for (const module of modules) for (const child of module.children) modules.add(child)
    for (const [index, {filename}] of [...modules].entries()) {
      const root = packageFolderOf(filename)
      if (root) this.note(entry, join(root, 'package.json'))
      if (index < FILES_OF_A_SMALL_PACKAGE) this.note(entry, filename)
    }
  }
}
