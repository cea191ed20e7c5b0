import {join} from 'node:path'

import {FILES_OF_A_SMALL_PACKAGE, isInstalled, packageFolderOf} from '../loader/file-names.js'
import {Module} from '../loader/native.js'
import {isCompiled} from '../loader/stack-traces.js'
import {fingerprint, RESTLESS, VARIABLE, type Fingerprint} from '../system/fingerprint.js'
import {hideDefaults} from './hide-defaults.js'
import type {Finding} from './job.js'
import {hideVariables} from './variables.js'
import {watchReads} from './watch-reads.js'

/** In the inspector: what each file's description may rest on. That is its imports, and what it reads while it loads. */
export class Inputs {
  readonly #environment = {...process.env}
  readonly #prints = new Map<string, Fingerprint>()
  readonly #uses = new Map<string, Set<string>>()
  /**
   * The environment variables that packages have read. A package is loaded once, so any later file may rest on them.
   */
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

  /** From now on, note the environment variables and the data files that code reads. */
  watchReads(): void {
    const onVariable = (reader: string, name: string): void => {
      if (RESTLESS.test(name)) return
      this.note(reader, VARIABLE + name)
      if (!isCompiled(reader)) this.#readByPackages.add(VARIABLE + name)
    }
    watchReads({onVariable, onPath: this.note})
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

  /**
   * A finding without the values of the environment variables that were read, and without the defaults that may come
   * from them.
   */
  withoutValues(finding: Finding, entry: string): Finding {
    const paths = this.behind(entry).map(([path]) => path)
    const names = paths.flatMap((path) => (path.startsWith(VARIABLE) ? path.slice(VARIABLE.length) : []))
    // The empty name stands for a look at all of them.
    const readsEnvironment = names.some((name) => name === '' || this.#environment[name])
    const sources = paths.filter((path) => isCompiled(path))
    return hideVariables(readsEnvironment ? hideDefaults(finding, sources) : finding, names, this.#environment)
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
