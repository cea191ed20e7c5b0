import type {AsyncLocalStorage} from 'node:async_hooks'
import {dirname} from 'node:path'
import {pathToFileURL} from 'node:url'

import type {Cache} from '../system/cache.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {passToForks, passToWorkers} from './children.js'
import {supplyDefaults} from './default-imports.js'
import {checkImports, exportNames, isReexport, reexportsCommand} from './export-names.js'
import {settleFormats} from './formats.js'
import {fileOf, Graph, type Destination, type OnUse, type SourceFile} from './graph.js'
import {HAS_SYNC_HOOKS, type ImportHooks} from './import-hooks.js'
import {Linker} from './linker.js'
import {
  evaluateBeside,
  importNatively,
  Module,
  requireBeside,
  resolveNatively,
  type CommonModule,
  type Exports,
} from './native.js'
import type {Paths} from './paths.js'
import {activate, appHasLoader, requireAnew, requireFor, type Client} from './process-hooks.js'
import {hostResolution} from './resolve-fallback.js'
import {announceRunningCopy, hostExports} from './running-copy.js'
import {useSourceMap} from './stack-traces.js'
import {asNamespace, handleFor, hasOwnDefault, withTypes} from './stand-ins.js'

/** What a loader is made with. */
export interface LoaderOptions {
  readonly cache: Cache
  /**
   * Holds the run that code belongs to. A project's files are evaluated within it. Packages are not: Node evaluates
   * them once, so what they register must outlast the run.
   */
  readonly ambient: AsyncLocalStorage<unknown>
  /** Evaluate files anew even if this is the process's first loader, as a test may have imported them. */
  readonly isolates?: boolean
  readonly onUse?: OnUse
}

let loaders = 0

/** Resolves and compiles the files of one run, and has Node link and evaluate them. */
export class Loader implements Client {
  readonly graph: Graph
  readonly ambient: AsyncLocalStorage<unknown>
  readonly isolates: boolean
  readonly #linker: Linker
  readonly #evaluated = new WeakSet<SourceFile>()
  /** A query makes a module new, also one that is compiled to CommonJS. These are the exports of such, by URL. */
  readonly #copies = new Map<string, Exports>()
  #plainLinker?: Linker
  /** What `ambient` held where the latest import was asked for. */
  #store: unknown
  #sharesJavaScript = false

  constructor({cache, ambient, isolates = false, onUse}: LoaderOptions) {
    this.graph = new Graph(cache, onUse)
    this.ambient = ambient
    this.isolates = ++loaders > 1 || isolates
    this.#linker = this.#newLinker(this.isolates ? `run=${loaders}` : '')
  }

  /** The exports of the file at a real path. If it `sharesJavaScript`, that is left to Node, as an app's own is. */
  async import(file: string, sharesJavaScript = false): Promise<Exports> {
    const url = pathToFileURL(file).href
    if (sharesJavaScript && appHasLoader() && hasOwnSayer(file))
      return this.ambient.run(undefined, () => importNatively(url, file))
    this.#sharesJavaScript = sharesJavaScript
    this.activate()
    const target = this.graph.targetAt(file, true, sharesJavaScript)
    if (target.kind === 'source') this.sharePaths(target.source.compiled.paths)
    return this.#import(target, url, file, true)
  }

  /** Let the project's JavaScript that Node loads by itself, as for a package, use these `paths` too. */
  sharePaths(paths: readonly Paths[]): void {
    if (paths.length > 0) activate(this).usePaths(paths)
  }

  /** Whether a file may export a command, and if not, whether it seems meant to. One that does not compile may. */
  lookAt(file: string): 'command' | 'unexported' | 'other' {
    try {
      const {look, imports} = this.graph.compile(file, false)
      if (look.hasDefault || look.hasNamed) return 'command'
      if (imports.some(isReexport) && reexportsCommand(this.adopt(file))) return 'command'
      return look.usesFramework ? 'unexported' : 'other'
    } catch {
      return 'command'
    }
  }

  /** Compile all that a file imports. What is wrong with any is reported when the file is imported. */
  compileAhead(file: string): void {
    const target = this.graph.targetAt(file, true, false)
    try {
      if (target.kind === 'source') this.#settle(target.source)
    } catch {
      // See above.
    }
  }

  /** Make this the loader that Node's hooks turn to. */
  activate(): ImportHooks {
    announceRunningCopy()
    if (!appHasLoader()) passToForks(this.graph.cache.folder)
    return activate(this)
  }

  /** Take on a TypeScript file that a package loads, or that is the main file of a child process. */
  adopt(file: string): SourceFile {
    return (this.graph.targetAt(file, true, this.#sharesJavaScript) as {source: SourceFile}).source
  }

  /** Have the hooks answer for a file that a package imports. */
  provide(url: string, file: string): void {
    const source = this.adopt(file)
    this.#settle(source)
    if (source.compiled.format === 'module') this.#linker.provide(source, url)
    else activate(this).provide(url, {source: this.#linker.standInFor(source)})
  }

  /** Evaluate a source for `require`. */
  evaluate(module: CommonModule, source: SourceFile): void {
    // It has been taken out of `require.cache`, most likely because it has changed.
    if (this.#evaluated.has(source)) source.refresh()
    this.#evaluated.add(source)
    this.#settle(source)
    const {format, code} = source.compiled
    if (format === 'module') {
      module.exports = this.#requireModule(source)
      return
    }
    supplyDefaults(module, source)
    module._compile(this.#textOf(source, code), source.file, 'commonjs')
    if (source.compiled.hasNamelessDefault)
      Object.defineProperty((module.exports as Exports).default, 'name', {value: 'default'})
  }

  async #import(
    target: Destination,
    specifier: string,
    importer: string,
    isInCommonJs: boolean,
    options?: unknown,
  ): Promise<Exports> {
    const hooks = activate(this)
    this.#store = this.ambient.getStore()
    const outside = (body: () => Promise<Exports>): Promise<Exports> => this.ambient.run(undefined, body)

    if (target.kind === 'host' || target.kind === 'data') return this.#namespaceOf(target, isInCommonJs)
    if (target.kind === 'package') {
      const {exports, importsLater} = this.graph.survey(target.file)
      if (importsLater) hooks.start()
      if (!exports) return this.#namespaceOf(target, isInCommonJs)
    }
    if (target.kind !== 'source') {
      const file = fileOf(target)
      const query = /\?.*/.exec(specifier)?.[0] ?? ''
      return outside(() => importNatively(file ? pathToFileURL(file).href + query : specifier, importer, options))
    }

    const {source} = target
    const url = this.#linker.urlOf(source, specifier)
    const hasQuery = specifier.includes('?')
    if (this.#copies.has(url)) return this.#copies.get(url)!
    if (hasQuery && !this.#linker.has(url)) source.refresh()
    this.#settle(source)
    if (source.compiled.format === 'commonjs') {
      if (!hasQuery || !source.compiled.isWrittenAsModule) return this.#namespaceOf(target, isInCommonJs)
      this.#copies.set(url, asNamespace(requireAnew(this, source.file), true))
      return this.#copies.get(url)!
    }
    return outside(() => {
      this.#linker.prepareImport(source, url)
      return importNatively(url, importer)
    })
  }

  #namespaceOf(target: Destination, isInCommonJs: boolean): Exports {
    if (target.kind === 'host') return asNamespace(hostExports(target.specifier), false)
    const exports = requireFor(this, fileOf(target)!)
    const isWrittenAsModule = target.kind === 'source' && target.source.compiled.isWrittenAsModule
    return asNamespace(exports, isWrittenAsModule || (isInCommonJs && hasOwnDefault(exports)))
  }

  #requireModule(source: SourceFile): Exports {
    let linker = this.#linker
    // Without hooks, Node takes a module only under its plain URL.
    if (!HAS_SYNC_HOOKS && this.isolates && !linker.has(linker.urlOf(source)))
      linker = this.#plainLinker ??= this.#newLinker('')
    const url = linker.urlOf(source)
    const hasDefault = exportNames({kind: 'source', source}, '', this.graph).has('default')
    this.#store = this.ambient.getStore()
    return this.ambient.run(undefined, () => {
      if (HAS_SYNC_HOOKS) linker.provide(source, url)
      else linker.evaluateNow(source)
      return evaluateBeside(withTypes(url, hasDefault, []), source.file)
    })
  }

  #settle(source: SourceFile): void {
    settleFormats(source, this.isolates && !HAS_SYNC_HOOKS)
  }

  #newLinker(query: string): Linker {
    const namespaceOf = (target: Destination, isInCommonJs: boolean): Exports =>
      this.ambient.run(this.#store, () => this.#namespaceOf(target, isInCommonJs))
    const textOf = (source: SourceFile, code: string): string => this.#textOf(source, code)
    return new Linker({hooks: () => activate(this), namespaceOf, textOf}, query)
  }

  /** The code of a source, between a line that gives it its scope and the comment with its source map. */
  #textOf(source: SourceFile, code: string): string {
    const {file, compiled} = source
    checkImports(source)
    if (code.includes('worker_threads')) passToWorkers()
    const {scope, import: importName} = compiled.variables
    const opening = `const ${scope} = ${handleFor(this.#scopeOf(source), compiled.code)}, ${importName} = ${scope}.import;`
    const map = useSourceMap(file, `;${compiled.mappings}`)
    if (compiled.format === 'module') return `${opening} ${scope}.enter();\n${code};${scope}.leave()\n${map}`
    // In a block of its own, it may declare `__dirname` or `exports`, as an ES module often does.
    if (compiled.isWrittenAsModule) return `'use strict'; ${opening} {\n${code}}\n${map}`
    return `${compiled.isStrict ? "'use strict'; " : ''}${opening}\n${code}${map}`
  }

  /** What compiled code finds in its variable for the scope. */
  #scopeOf(source: SourceFile): object {
    const {file} = source
    const store = this.#store
    const resolve = (specifier: string): string => {
      const found = fileOf(this.graph.resolve(specifier, source, 'import'))
      if (found) return pathToFileURL(found).href
      return hostResolution(specifier, PACKAGE_ROOT)?.url ?? resolveNatively(specifier, file)
    }
    let require: NodeJS.Require | undefined
    return {
      meta: {url: pathToFileURL(file).href, filename: file, dirname: dirname(file), resolve},
      module: {exports: {}, filename: file, parent: {}},
      get require() {
        return (require ??= Module.createRequire(file))
      },
      import: async (wanted: unknown, options?: unknown) => {
        // The caller goes on first, as with `import()`.
        const specifier = await Promise.resolve(String(wanted))
        return this.#import(
          this.graph.resolve(specifier, source, 'import'),
          specifier,
          file,
          source.isInCommonJs,
          options,
        )
      },
      enter: () => this.ambient.enterWith(store),
      leave: () => this.ambient.enterWith(undefined),
    }
  }
}

function hasOwnSayer(file: string): boolean {
  try {
    return Boolean(requireBeside(file).resolve('sayer'))
  } catch {
    return false
  }
}
