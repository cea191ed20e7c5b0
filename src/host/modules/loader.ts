import {readFileSync} from 'node:fs'
import {createRequire, isBuiltin} from 'node:module'
import {fileURLToPath, pathToFileURL} from 'node:url'

import {outsideRun} from '../../commands/run.js'
import {codeOf, messageOf} from '../../terminal/errors.js'
import {decode} from '../../terminal/text-file.js'
import type {Cache} from '../cache.js'
import {compileCached} from './compile-cache.js'
import {toFunction} from './compiled.js'
import {LoadedModule, type IsNative} from './loaded-module.js'
import {metaFor, nodeModuleWith, requireFor} from './module-scope.js'
import {completeNamespace, defineExports, namespaceOf, type Exports} from './namespace.js'
import {importNatively} from './native.js'
import {announceOwnModules, ownModule} from './own-modules.js'
import {packageEntry, resolveLocal, resolveUrl} from './resolve.js'

const DATA = /\.(?:json|node)$/

/**
 * Evaluates a project's files, each once, with `'sayer'` as the running copy. Packages are left to Node.
 * Like Node, it links all the ES modules that a file leads to before it runs any, so that cycles work.
 *
 * jiti cannot do this part: it gives `.mjs`, `.cjs` and `"type": "module"` files to Node, which finds the project's
 * copy of `'sayer'` or none, and when that fails it evaluates the file a second time.
 */
export class Loader {
  readonly #modules = new Map<string, LoadedModule>()
  /** The exports of the ES modules that have run to their end. */
  readonly #complete = new WeakSet<object>()

  constructor(
    readonly cache: Cache,
    /** Told of each path that a file's import depends on, before that path is read. */
    readonly onImport?: (importer: string, path: string) => void,
  ) {
    announceOwnModules()
  }

  /** The exports of the file at the real path `file`. They are wrapped, since one may be named `then`. */
  async import(file: string, isNative?: IsNative, importer?: LoadedModule): Promise<{exports: Exports}> {
    if (this.#isNodes(file, isNative))
      return {exports: completeNamespace(await importNatively(pathToFileURL(file).href, file))}
    const module = this.#link(file, isNative)
    const {body} = module
    module.body = undefined
    if (body) module.ready = Promise.resolve().then(() => this.#evaluate(module, body))

    // In a cycle the importer goes on before the other module has run, or both would wait for ever.
    let waiting: LoadedModule | undefined = module
    while (waiting && waiting !== importer) waiting = waiting.waitsFor
    if (!waiting) {
      if (importer) importer.waitsFor = module
      await module.ready?.finally(() => importer && (importer.waitsFor = undefined))
    }
    return {exports: namespaceOf(module.exports)}
  }

  /** Whether `file` is one that this loader has loaded. */
  has(file: string): boolean {
    return this.#modules.has(file)
  }

  #isNodes(file: string, isNative: IsNative | undefined): boolean {
    return !DATA.test(file) && !this.#modules.has(file) && isNative?.(file) === true
  }

  /** Compile a file and all that it imports, and give each ES module the exports of the others. Nothing runs yet. */
  #link(entry: string, isNative?: IsNative): LoadedModule {
    const added: LoadedModule[] = []
    const visit = (file: string): LoadedModule => {
      if (this.#modules.has(file)) return this.#modules.get(file)!
      const module = this.#create(file, isNative)
      this.#modules.set(file, module)
      added.push(module)
      for (const [index, specifier] of (module.compiled?.imports ?? []).entries()) {
        const given = this.#given(specifier)
        const path = (module.files[index] = given ? undefined : this.#resolve(file, specifier, 'import'))
        const other = path && !this.#isNodes(path, isNative) ? visit(path) : undefined
        if (given ?? other?.compiled?.isModule) module.imported[index] = namespaceOf(given ?? other!.exports)
      }
      return module
    }
    try {
      const module = visit(entry)
      while (added.filter((one) => one.passOnStars()).length > 0);
      return module
    } catch (error) {
      for (const {filename} of added) this.#modules.delete(filename)
      throw error
    }
  }

  #create(file: string, isNative: IsNative | undefined): LoadedModule {
    if (DATA.test(file)) {
      const exports: unknown = file.endsWith('.json')
        ? JSON.parse(decode(readFileSync(file)))
        : createRequire(file)(file)
      return Object.assign(new LoadedModule(file), {exports})
    }
    const compiled = compileCached(decode(readFileSync(file)), file, this.cache)
    const module = new LoadedModule(file, compiled, isNative)
    const {exports, imported} = module
    const require = this.#requireOf(file)
    const meta = metaFor(file)
    const importLater = async (specifier: string | URL): Promise<Exports> =>
      (await this.#importFrom(module, String(specifier))).exports
    const define = defineExports.bind(undefined, exports as object)
    const scope = [
      exports,
      require,
      Object.assign(module, {require}),
      file,
      meta.dirname,
      imported,
      define,
      meta,
      importLater,
      meta.resolve,
    ]
    const start = (): unknown => toFunction(compiled, file).apply(exports, scope)
    if (compiled.isModule) {
      const steps = start() as Iterator<unknown>
      steps.next()
      module.body = () => steps.next()
    } else module.body = start
    return module
  }

  async #evaluate(module: LoadedModule, body: () => unknown): Promise<void> {
    for (const [index, specifier] of module.compiled!.imports.entries()) {
      this.#accept(module, index, (await this.#importFrom(module, specifier, module.files[index])).exports)
    }
    const pending = body()
    if (module.compiled!.isAsync) await pending
    if (module.compiled!.isModule) this.#complete.add(module.exports as object)
  }

  #evaluateSync(module: LoadedModule, body: () => unknown): void {
    const {filename, compiled, files} = module
    for (const [index, specifier] of compiled!.imports.entries()) {
      // A package may offer itself to `import` alone, and Node can still require it by its file.
      const isImportOnly = !files[index] && !this.#given(specifier) && !packageEntry(specifier, filename)
      const wanted = isImportOnly ? fileURLToPath(resolveUrl(specifier, filename)) : (files[index] ?? specifier)
      this.#accept(module, index, namespaceOf(this.#requireFrom(filename, wanted)))
    }
    body()
    if (compiled!.isModule) this.#complete.add(module.exports as object)
  }

  #accept(module: LoadedModule, index: number, exports: Exports): void {
    module.imported[index] = exports
    const all = ownModule(module.compiled!.imports[index]!) ?? (this.#complete.has(exports) ? exports : undefined)
    if (all) module.checkUses(index, all)
    if (module.compiled!.stars.includes(index)) module.passOnStars()
  }

  async #importFrom(importer: LoadedModule, specifier: string, resolved?: string): Promise<{exports: Exports}> {
    const {filename, isNative} = importer
    const given = this.#given(specifier)
    if (given) return {exports: namespaceOf(given)}
    let file = resolved ?? this.#resolve(filename, specifier, 'import')
    try {
      if (!file) return {exports: completeNamespace(await importNatively(specifier, filename))}
    } catch (error) {
      // A package that counts on its host for 'sayer' has no copy that Node could find.
      const lacksSayer = codeOf(error)?.endsWith('MODULE_NOT_FOUND') && /'sayer['/]/.test(messageOf(error))
      file = lacksSayer ? packageEntry(specifier, filename) : undefined
      if (!file) throw error
      return this.import(file, undefined, importer)
    }
    return this.import(file, isNative, importer)
  }

  #requireFrom(importer: string, specifier: string): unknown {
    const given = this.#given(specifier)
    if (given) return given
    const file = this.#resolve(importer, specifier, 'require')
    const isNative = this.#modules.get(importer)?.isNative
    if (!file || this.#isNodes(file, isNative))
      return outsideRun(() => createRequire(importer)(file ?? specifier) as unknown)
    const module = this.#link(file, isNative)
    const {body} = module
    if (!body) return module.exports
    if (module.compiled!.isAsync) throw new Error(`${file} loads asynchronously, so it must be imported, not required.`)
    module.body = undefined
    try {
      this.#evaluateSync(module, body)
    } catch (error) {
      this.#modules.delete(file)
      throw error
    }
    return module.exports
  }

  /** The module that needs no loading: one of ours, or of Node's. */
  #given(specifier: string): unknown {
    if (specifier === 'module' || specifier === 'node:module') return nodeModuleWith((file) => this.#requireOf(file))
    return (
      ownModule(specifier) ??
      (specifier.startsWith('.') || !isBuiltin(specifier) ? undefined : process.getBuiltinModule(specifier))
    )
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
}
