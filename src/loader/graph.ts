import type {Cache} from '../system/cache.js'
import type {Fingerprint} from '../system/fingerprint.js'
import * as libraries from '../system/libraries.js'
import {recall, record, remember, type DependOn} from '../system/remember.js'
import {warning} from '../terminal/messages.js'
import {passToWorkers} from './children.js'
import type {Compiled} from './compile.js'
import {entryPointOf, isInstalled, isPath, needsCompiling, SCRIPT} from './file-names.js'
import {Module} from './native.js'
import {namesLinkedPackage, resolveRequest, type Request} from './resolve.js'
import type {Survey} from './survey.js'

/** What a specifier leads to. */
export type Destination =
  | {readonly kind: 'source'; readonly source: SourceFile}
  /** A file that Node loads by itself. */
  | {readonly kind: 'package'; readonly file: string}
  /** JSON, or a native addon. */
  | {readonly kind: 'data'; readonly file: string}
  /** `'sayer'`, or one of its subpaths. */
  | {readonly kind: 'host'; readonly specifier: string}
  | {readonly kind: 'builtin'}
  /** Left to Node and to other loaders, which may know it. */
  | {readonly kind: 'unknown'; readonly file?: string}

/** The file of a target, if it has one. */
export function fileOf(target: Destination): string | undefined {
  if (target.kind === 'source') return target.source.file
  return 'file' in target ? target.file : undefined
}

/** Called with each path that a file depends on. */
export type OnUse = (file: string, path: string) => void

/** A warm run has no use for it. */
const compiler = (): typeof import('./compiler.js') => libraries.compiler() as typeof import('./compiler.js')

const FILES_AT_A_TIME = 32

const compiledKey = (file: string, mustBeModule: boolean): string => `${file} ${mustBeModule} ${process.version}`

/** The conditions among Node's options decide which files a package imports. */
function packageKey(file: string): string {
  const options = process.execArgv.filter((option) => !option.startsWith('--import='))
  return [file, process.env.NODE_OPTIONS, ...options].join(' ')
}

/** A file that we compile. */
export class SourceFile {
  #compiled?: Compiled
  #targets?: readonly Destination[]
  /** Its format no longer depends on what it imports. */
  isSettled = false
  /** It is JavaScript of a linked package, so its tsconfig's `paths` must not lead away from another package's build. */
  isInLinkedPackage = false
  /** The files that its requests have led to. */
  readonly resolved = new Map<string, string>()

  constructor(
    readonly graph: Graph,
    readonly file: string,
    /** The JavaScript that it imports is the app's as well, so it is left to Node. */
    readonly sharesJavaScript: boolean,
  ) {}

  get compiled(): Compiled {
    return (this.#compiled ??= this.graph.compile(this.file, false))
  }

  /** Whether it sees packages as CommonJS does: by their `require` entry, and through `__esModule`. */
  get isInCommonJs(): boolean {
    if (/\.m[jt]s$/.test(this.file)) return false
    return this.compiled.packageType !== 'module' || this.file.endsWith('.cts')
  }

  /** What each of its import statements leads to. */
  get targets(): readonly Destination[] {
    const by = this.isInCommonJs || this.compiled.format === 'commonjs' ? 'require' : 'import'
    return (this.#targets ??= this.compiled.imports.map(({specifier}) => this.graph.resolve(specifier, this, by)))
  }

  /** The sources among those. */
  get imported(): SourceFile[] {
    return this.targets.flatMap((target) => (target.kind === 'source' ? target.source : []))
  }

  /** Compile it as an ES module from now on. */
  makeModule(): void {
    if (this.compiled.format === 'module') return
    this.#compiled = this.graph.compile(this.file, true)
    this.#targets = undefined
  }

  /** Look at the file again, as it is about to be evaluated a second time. */
  refresh(): void {
    this.#compiled = this.#targets = undefined
    this.isSettled = false
    this.resolved.clear()
    this.graph.forget(this.file)
  }
}

/** The files of one run: what each compiles to, and what it imports. Nothing here evaluates any. */
export class Graph {
  readonly sources = new Map<string, SourceFile>()
  readonly #compiled = new Map<string, Compiled>()
  readonly #surveys = new Map<string, Survey>()
  readonly #built = new Map<string, boolean>()
  readonly #warned = new Set<string>()

  constructor(
    readonly cache: Cache,
    readonly onUse?: OnUse,
  ) {}

  /** What the file at a real path is to us. JavaScript is ours only if it `isOwn`, and not an installed package's. */
  targetAt(file: string, isOwn: boolean, sharesJavaScript: boolean): Destination {
    if (/\.(?:json|node)$/.test(file)) return {kind: 'data', file}
    if (!SCRIPT.test(file)) return {kind: 'unknown', file}
    let source = this.sources.get(file)
    if (!source && !needsCompiling(file) && (!isOwn || sharesJavaScript)) return {kind: 'package', file}
    if (!source) this.sources.set(file, (source = new SourceFile(this, file, sharesJavaScript)))
    return {kind: 'source', source}
  }

  resolve(specifier: string, importer: SourceFile, by: Request['by']): Destination {
    if (entryPointOf(specifier)) return {kind: 'host', specifier}
    if (Module.isBuiltin(specifier)) return {kind: 'builtin'}
    const onTry = this.onUse?.bind(undefined, importer.file)
    const key = `${by} ${specifier}`
    const {paths} = importer.compiled
    const request = {specifier, importer: importer.file, by, paths, onTry, prefersPackage: importer.isInLinkedPackage}
    const file = importer.resolved.get(key) ?? resolveRequest(request)
    if (file === undefined) return {kind: 'unknown'}
    importer.resolved.set(key, file)
    onTry?.(file)

    const isInside = isPath(specifier) || specifier[0] === '#'
    // An installed plugin's own files are ours, like a project's.
    if (isInstalled(file)) return this.targetAt(file, isInside && isInstalled(importer.file), importer.sharesJavaScript)
    const isJavaScript = SCRIPT.test(file) && !needsCompiling(file)
    const isLinked = isJavaScript && !isInside && !this.sources.has(file) && namesLinkedPackage(request, file)
    const target = this.targetAt(file, !isLinked || !this.#isBuilt(file), importer.sharesJavaScript)
    if (target.kind === 'source' && isJavaScript && (isLinked || (isInside && importer.isInLinkedPackage)))
      target.source.isInLinkedPackage = true
    return target
  }

  compile(file: string, mustBeModule: boolean): Compiled {
    const key = compiledKey(file, mustBeModule)
    const compiled =
      this.#compiled.get(key) ??
      this.#remember(file, 'module', key, (dependOn) =>
        compiler().runNow(compiler().compile(file, mustBeModule, dependOn)),
      )
    this.#compiled.set(key, compiled)
    for (const message of compiled.warnings) {
      if (!this.#warned.has(message)) warning(message)
      this.#warned.add(message)
    }
    return compiled
  }

  /** Compile many files side by side, for `compile` to find. What is wrong with one is reported from there. */
  async compileAll(files: readonly string[], onCompiled: () => void): Promise<void> {
    const taken = new Map<string, Fingerprint>()
    const compileOne = async (file: string): Promise<void> => {
      const key = compiledKey(file, false)
      const known = this.#compiled.get(key) ?? recall<Compiled>(this.cache, 'module', key)?.value
      const {dependOn, save} = record(this.cache, 'module', key, taken)
      this.#compiled.set(
        key,
        known ?? save(await compiler().runInTurns(compiler().compile(file, false, dependOn))).value,
      )
    }
    const queue = files.values()
    async function work(): Promise<void> {
      for (const file of queue) await compileOne(file).then(onCompiled, onCompiled)
    }
    await Promise.all(Array.from({length: FILES_AT_A_TIME}, work))
  }

  /** Have the next `compile` look at the file again. */
  forget(file: string): void {
    for (const mustBeModule of [false, true]) this.#compiled.delete(compiledKey(file, mustBeModule))
  }

  survey(file: string): Survey {
    if (!this.#surveys.has(file))
      this.#surveys.set(
        file,
        this.#remember(file, 'package', packageKey(file), (dependOn) => compiler().survey(file, dependOn)),
      )
    const found = this.#surveys.get(file)!
    if (found.namesWorkers) passToWorkers()
    return found
  }

  #isBuilt(file: string): boolean {
    if (!this.#built.has(file))
      this.#built.set(
        file,
        this.#remember(file, 'built', packageKey(file), (dependOn) => compiler().isBuilt(file, dependOn)),
      )
    return this.#built.get(file)!
  }

  #remember<Value>(file: string, kind: string, key: string, compute: (dependOn: DependOn) => Value): Value {
    const {value, inputs} = remember(this.cache, kind, key, (dependOn) =>
      // Reported at once, so that a failure is known to depend on them too.
      compute((path) => {
        this.onUse?.(file, path)
        dependOn(path)
      }),
    )
    if (this.onUse) for (const [path] of inputs) this.onUse(file, path)
    return value
  }
}
