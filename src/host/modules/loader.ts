import {readFileSync} from 'node:fs'
import {createRequire, isBuiltin} from 'node:module'
import {fileURLToPath} from 'node:url'

import {outsideRun} from '../../commands/run.js'
import {codeOf, messageOf} from '../../terminal/errors.js'
import {decode} from '../../terminal/text-file.js'
import type {Cache} from '../cache.js'
import {compileCached} from './compile-cache.js'
import {toFunction, type Compiled} from './compiled.js'
import {metaFor, requireFor} from './module-scope.js'
import {completeNamespace, defineExports, namespaceOf, passOn, type Exports} from './namespace.js'
import {importNatively} from './native.js'
import {announceOwnModules, ownModule} from './own-modules.js'
import {packageEntry, resolveLocal} from './resolve.js'

interface LoadedModule {
  readonly filename: string
  exports: unknown
  /** Settles when its body has run. Absent for a module that was required, which has run already. */
  ready?: Promise<unknown>
  /** The module whose loading it waits for. */
  waitsFor?: LoadedModule
}

type Steps = Generator<Record<string, () => unknown>> | AsyncGenerator<Record<string, () => unknown>>

const NOT_SCRIPT = /\.(?:json|node)$/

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
    /** Told of each path that a file's import depends on, before that path is read. */
    readonly onImport?: (importer: string, path: string) => void,
  ) {
    announceOwnModules()
  }

  /** The exports of the file at the real path `file`. */
  async import(file: string): Promise<Exports> {
    return namespaceOf((await this.#importFile(file)).exports)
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
    // In a cycle the importer goes on before the other module has run, or both would wait for ever.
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
    const imported: Exports[] = []
    const steps = this.#start(module, compiled, imported)
    if (!compiled.isModule) return
    const exports = module.exports as object
    defineExports(exports, (await steps.next()).value as Record<string, () => unknown>)
    for (const [index, specifier] of compiled.imports.entries()) {
      imported.push(await this.#importFrom(module, specifier))
      if (compiled.stars.includes(index)) passOn(exports, imported[index]!)
    }
    await steps.next()
  }

  async #importFrom(importer: LoadedModule, specifier: string): Promise<Exports> {
    const {filename} = importer
    if (ownModule(specifier) ?? isBuiltin(specifier)) return namespaceOf(this.#requireFrom(filename, specifier))
    let file = this.#resolve(filename, specifier, 'import')
    try {
      if (!file) return completeNamespace(await importNatively(specifier, filename))
    } catch (error) {
      // A package that counts on its host for 'sayer' has no copy that Node could find.
      const lacksSayer = codeOf(error)?.endsWith('MODULE_NOT_FOUND') && /'sayer['/]/.test(messageOf(error))
      file = lacksSayer ? packageEntry(specifier, filename) : undefined
      if (!file) throw error
    }
    return namespaceOf((await this.#importFile(file, importer)).exports)
  }

  #requireFrom(importer: string, specifier: string): unknown {
    const own = ownModule(specifier)
    if (own) return own
    if (specifier === 'module' || specifier === 'node:module') return this.#nodeModule()
    if (isBuiltin(specifier)) return process.getBuiltinModule(specifier)
    const file = this.#resolve(importer, specifier, 'require')
    return file ? this.#requireFile(file).exports : outsideRun(() => createRequire(importer)(specifier) as unknown)
  }

  #requireFile(file: string): LoadedModule {
    const known = this.#modules.get(file)
    if (known) return known
    if (NOT_SCRIPT.test(file)) {
      const exports: unknown = file.endsWith('.json')
        ? JSON.parse(decode(readFileSync(file)))
        : createRequire(file)(file)
      return this.#modules.set(file, {filename: file, exports}).get(file)!
    }
    const compiled = this.#compile(file)
    if (compiled.isAsync) throw new Error(`${file} loads asynchronously, so it must be imported, not required.`)
    const module = this.#register(file, compiled)
    try {
      this.#linkSync(module, compiled)
    } catch (error) {
      this.#modules.delete(file)
      throw error
    }
    return module
  }

  #linkSync(module: LoadedModule, compiled: Compiled): void {
    const imported: Exports[] = []
    const steps = this.#start(module, compiled, imported) as Generator<Record<string, () => unknown>, never>
    if (!compiled.isModule) return
    const exports = module.exports as object
    defineExports(exports, steps.next().value)
    for (const [index, specifier] of compiled.imports.entries()) {
      imported.push(namespaceOf(this.#requireFrom(module.filename, specifier)))
      if (compiled.stars.includes(index)) passOn(exports, imported[index]!)
    }
    steps.next()
  }

  /** `node:module`, whose `createRequire` leads back here, so that no file is evaluated by Node as well. */
  #nodeModule(): unknown {
    const requireAt = (place: string | URL): unknown =>
      this.#requireOf(String(place).startsWith('file:') ? fileURLToPath(place) : String(place))
    return new Proxy(process.getBuiltinModule('node:module'), {
      get: (real, key) => (key === 'createRequire' ? requireAt : (Reflect.get(real, key) as unknown)),
    })
  }

  #requireOf(file: string): (specifier: string) => unknown {
    return requireFor(file, (specifier) => this.#requireFrom(file, specifier))
  }

  #resolve(importer: string, specifier: string, by: 'import' | 'require'): string | undefined {
    const onTry = this.onImport?.bind(undefined, importer)
    const file = resolveLocal(specifier, importer, by, onTry)
    if (file) onTry?.(file)
    return file
  }

  #compile(file: string): Compiled {
    return compileCached(decode(readFileSync(file)), file, this.cache)
  }

  #register(filename: string, {isModule}: Compiled): LoadedModule {
    const exports = isModule ? Object.defineProperty({}, '__esModule', {value: true}) : {}
    return this.#modules.set(filename, {filename, exports}).get(filename)!
  }

  /** Run a CommonJS module. For an ES module, give its two steps. */
  #start(module: LoadedModule, compiled: Compiled, imported: Exports[]): Steps {
    const {filename, exports} = module
    const require = this.#requireOf(filename)
    const meta = metaFor(filename)
    // A script tells by `module.parent` that it is not the main program.
    Object.assign(module, {id: filename, path: meta.dirname, parent: {}, require})
    const importLater = (specifier: string | URL): Promise<Exports> => this.#importFrom(module, String(specifier))
    const body = toFunction(compiled, filename)
    return body.call(
      exports,
      exports,
      require,
      module,
      filename,
      meta.dirname,
      imported,
      meta,
      importLater,
      meta.resolve,
    ) as Steps
  }
}
