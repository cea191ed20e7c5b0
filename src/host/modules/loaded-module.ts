import {suggest} from '../../params/suggest.js'
import {quote} from '../../terminal/printable.js'
import type {Compiled} from './compiled.js'
import {defineExports, newNamespace, type Exports} from './namespace.js'

/** Says whether a file is for Node to load. */
export type IsNative = (file: string) => boolean

/** One file of the loader's. To CommonJS code it is `module`. */
export class LoadedModule {
  exports: unknown
  /** A script tells by this that it is not the main program. */
  readonly parent = {}
  /** For each import, its exports as soon as they are known. */
  readonly imported: Exports[] = []
  /** For each import, its file, if that is not a package's. */
  readonly files: (string | undefined)[] = []
  /** Runs its body. Taken by whoever starts to load its imports. */
  body?: () => unknown
  /** Settles when its body has run, if it is being imported rather than required. */
  ready?: Promise<unknown>
  /** The module whose loading it waits for. */
  waitsFor?: LoadedModule

  constructor(
    readonly filename: string,
    /** Absent for data. */
    readonly compiled?: Compiled,
    /** Decides for the files that it imports. */
    readonly isNative?: IsNative,
  ) {
    this.exports = compiled?.isModule ? newNamespace() : {}
  }

  /** Do what its `export *` statements do, as far as their exports are known. Gives whether that added any. */
  passOnStars(): boolean {
    const own = this.exports as Exports
    const getters = (this.compiled?.stars ?? []).flatMap((index) => {
      const from = this.imported[index] ?? {}
      const names = Object.keys(from).filter((name) => name !== 'default' && !Object.hasOwn(own, name))
      return names.map((name) => [name, () => from[name]] as const)
    })
    defineExports(own, Object.fromEntries(getters))
    return getters.length > 0
  }

  /** Refuse an import of a name that is not among `all` the exports of its module, as Node would. */
  checkUses(index: number, all: Exports): void {
    const {imports, uses} = this.compiled!
    const missing = uses[index]!.find((name) => !(name in all) && this.imported[index]![name] === undefined)
    if (missing === undefined) return
    const advice = suggest(missing, Object.keys(all))
    throw new Error(
      `${this.filename} imports ${quote(missing)}, which ${quote(imports[index]!)} does not export.${advice}`,
    )
  }
}
