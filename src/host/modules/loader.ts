import {readFileSync} from 'node:fs'
import {createRequire, isBuiltin} from 'node:module'
import {dirname} from 'node:path'
import {pathToFileURL} from 'node:url'

import {codeOf, messageOf} from '../../terminal/errors.js'
import {decode} from '../../terminal/text-file.js'
import type {Cache} from '../cache.js'
import {compileCached} from './compile-cache.js'
import {toFunction, type Compiled} from './compiled.js'
import {asCompiledExports, importNatively, type Exports} from './native.js'
import {announceOwnModules, ownModule} from './own-modules.js'
import {packageEntry, resolveLocal} from './resolve.js'

interface LoadedModule {
  readonly file: string
  exports: unknown
  /** Settles when its body has run. Absent for a module that was required, which has run already. */
  ready?: Promise<unknown>
  /** The module whose loading it waits for. */
  waitsFor?: LoadedModule
}

/** Told of each import between files, before the imported one is read. */
export type ImportListener = (importer: string, file: string) => void

const NOT_SCRIPT = /\.(?:json|node)$/

function asNamespace(exports: unknown): Exports {
  return (exports as Exports | undefined)?.__esModule
    ? (exports as Exports)
    : {...(exports as object), default: exports}
}

/**
 * Evaluates a project's files, each once, with `'sayer'` as the running copy. Packages are left to Node.
 *
 * jiti cannot do this part: it gives `.mjs`, `.cjs` and `"type": "module"` files to Node, which finds the project's
 * copy of `'sayer'` or none, and when that fails it evaluates the file a second time.
 */
export class Loader {
  readonly #modules = new Map<string, LoadedModule>()

  constructor(
    readonly cache: Cache,
    readonly onImport?: ImportListener,
  ) {
    announceOwnModules()
  }

  /** The exports of the file at the real path `file`. */
  async import(file: string): Promise<Exports> {
    return asNamespace((await this.#importFile(file)).exports)
  }

  /** Whether `file` is one that this loader has evaluated. */
  has(file: string): boolean {
    return this.#modules.has(file)
  }

  async #importFile(file: string, importer?: LoadedModule): Promise<LoadedModule> {
    if (NOT_SCRIPT.test(file)) return this.#requireFile(file)
    let module = this.#modules.get(file)
    if (!module) {
      const compiled = this.#compile(file)
      const created = (module = this.#register(file, compiled))
      module.ready = Promise.resolve().then(() => this.#link(created, compiled))
    }
    // In a cycle the importer goes on with the exports as far as they are filled, or both would wait for ever.
    for (let waiting: LoadedModule | undefined = module; waiting; waiting = waiting.waitsFor) {
      if (waiting === importer) return module
    }
    if (importer) importer.waitsFor = module
    try {
      await module.ready
    } finally {
      if (importer) importer.waitsFor = undefined
    }
    return module
  }

  async #link(module: LoadedModule, compiled: Compiled): Promise<void> {
    const imported: {exports: unknown}[] = []
    for (const specifier of compiled.imports) imported.push(await this.#importFrom(module, specifier))
    await this.#evaluate(module, compiled, (index) => imported[index]!.exports)
  }

  async #importFrom(importer: LoadedModule, specifier: string): Promise<{exports: unknown}> {
    if (ownModule(specifier) ?? isBuiltin(specifier)) return {exports: this.#requireFrom(importer, specifier)}
    const file = this.#resolve(importer, specifier)
    if (file) return this.#importFile(file, importer)
    try {
      return {exports: asCompiledExports(await importNatively(specifier, importer.file))}
    } catch (error) {
      // A package that counts on its host for 'sayer' has no copy that Node could find.
      const lacksSayer = codeOf(error)?.endsWith('MODULE_NOT_FOUND') && /'sayer['/]/.test(messageOf(error))
      const entry = lacksSayer && packageEntry(specifier, importer.file)
      if (!entry) throw error
      return this.#importFile(entry, importer)
    }
  }

  #requireFrom(importer: LoadedModule, specifier: string): unknown {
    const own = ownModule(specifier)
    if (own) return own
    if (isBuiltin(specifier)) return process.getBuiltinModule(specifier)
    const file = this.#resolve(importer, specifier)
    return file ? this.#requireFile(file).exports : createRequire(importer.file)(specifier)
  }

  #requireFile(file: string): LoadedModule {
    const known = this.#modules.get(file)
    if (known) return known
    if (NOT_SCRIPT.test(file)) {
      const exports: unknown = file.endsWith('.json')
        ? JSON.parse(decode(readFileSync(file)))
        : createRequire(file)(file)
      return this.#modules.set(file, {file, exports}).get(file)!
    }
    const compiled = this.#compile(file)
    if (compiled.isAsync) throw new Error(`${file} loads asynchronously, so it must be imported, not required.`)
    const module = this.#register(file, compiled)
    try {
      this.#evaluate(module, compiled, (index) => this.#requireFrom(module, compiled.imports[index]!))
    } catch (error) {
      this.#modules.delete(file)
      throw error
    }
    return module
  }

  #resolve(importer: LoadedModule, specifier: string): string | undefined {
    const file = resolveLocal(specifier, importer.file)
    const watched = this.onImport && (file ?? packageEntry(specifier, importer.file))
    if (watched) this.onImport(importer.file, watched)
    return file
  }

  #compile(file: string): Compiled {
    return compileCached(decode(readFileSync(file)), file, this.cache)
  }

  #register(file: string, {isModule}: Compiled): LoadedModule {
    // Marked from the start, for a module in a cycle that sees these exports before the body has run.
    const exports = isModule ? Object.defineProperty({}, '__esModule', {value: true}) : {}
    return this.#modules.set(file, {file, exports}).get(file)!
  }

  #evaluate(module: LoadedModule, compiled: Compiled, imported: (index: number) => unknown): unknown {
    const {file, exports} = module
    const locate = (specifier: string): string =>
      resolveLocal(specifier, file) ?? createRequire(file).resolve(specifier)
    const require = Object.assign((specifier: string) => this.#requireFrom(module, specifier), {resolve: locate})
    const importDynamically = async (specifier: string | URL): Promise<Exports> =>
      asNamespace((await this.#importFrom(module, String(specifier))).exports)
    const meta = {
      filename: file,
      dirname: dirname(file),
      get url(): string {
        return pathToFileURL(file).href
      },
      resolve: (specifier: string): string =>
        isBuiltin(specifier) || specifier.startsWith('.')
          ? new URL(specifier.replace(/^(?=\w+(?:\/|$))/, 'node:'), meta.url).href
          : pathToFileURL(locate(specifier)).href,
    }
    const body = toFunction(compiled, file)
    return body.call(
      exports,
      exports,
      require,
      module,
      file,
      meta.dirname,
      imported,
      meta,
      importDynamically,
      meta.resolve,
    )
  }
}
