// The build of an app's own files and their packages. Sayer is left out, to be built for what the app uses of it.

import {dirname, extname, join} from 'node:path'

import type {OnLoadResult, OnResolveArgs, OnResolveResult, PluginBuild} from 'esbuild'

import {entryPointOf, isInstalled, needsCompiling, packageFolderOf, SCRIPT} from '../loader/file-names.js'
import {fileOf, Graph, type SourceFile} from '../loader/graph.js'
import {Module} from '../loader/native.js'
import {resolveRequest} from '../loader/resolve.js'
import {readSource} from '../loader/source-error.js'
import {Cache} from '../system/cache.js'
import {appFolder} from '../system/folders.js'
import {statOf} from '../system/stat.js'
import {prepareFile, type AppFile} from './app-file.js'
import {filesIn, reachedFrom, runEsbuild, type Built} from './esbuild.js'
import {pathFrom, type Externals} from './externals.js'
import {requiredNamesIn, usedTypesIn} from './sayer-imports.js'
import {STRICT_MARK} from './strict-mode.js'
import * as modules from './virtual-modules.js'

/** What the build of an app is given. */
export interface AppOptions {
  readonly entry: string
  readonly commandFiles: readonly string[]
  readonly externals: Externals
  readonly sourcemap: boolean
  /** The format can run some code in sloppy mode. */
  readonly allowsSloppy: boolean
}

/** An app's code. It has no `import` statement, and may await after the mark of strict mode. */
export interface BuiltApp extends Built {
  /** Every script that was read. */
  readonly files: ReadonlyMap<string, AppFile>
  /** The files that await at their top level, or import an ES module from outside, which the bundle awaits. */
  readonly awaiting: readonly string[]
  /** The files before the mark. */
  readonly sloppy: readonly string[]
}

const VIRTUAL = 'virtual'
/** Marks a request that we have put to esbuild ourselves. */
const NATIVE = {}

const virtual = (path: string, text: string): OnResolveResult => ({path, namespace: VIRTUAL, pluginData: text})

/** The esbuild plugin, which resolves and compiles as the loader does. */
class AppPlugin {
  readonly files = new Map<string, AppFile>()
  readonly awaiting = new Set<string>()
  readonly #graph = new Graph(new Cache(appFolder('sayer', 'cache')))

  constructor(readonly options: AppOptions) {
    for (const file of [options.entry, ...options.commandFiles]) this.#graph.targetAt(file, true, false)
  }

  /** Build the app, with the modules of these `texts` before its entry. */
  build(texts: Readonly<Record<string, string>>): Promise<Built> {
    const {entry, sourcemap} = this.options
    const resolveDir = dirname(entry)
    const setup = (build: PluginBuild): void => {
      build.onResolve({filter: /^sayer:/}, ({path}) =>
        virtual(path, path === modules.MARK ? STRICT_MARK : texts[path]!),
      )
      build.onResolve({filter: /./}, (request) => this.#resolve(request, build))
      build.onLoad({filter: /./, namespace: 'file'}, ({path}) => this.#load(path))
      build.onLoad({filter: /./, namespace: VIRTUAL}, ({pluginData}) => ({contents: pluginData as string, resolveDir}))
    }
    const contents = [...Object.keys(texts), entry].map((name) => `import ${JSON.stringify(name)}`).join('\n')
    return runEsbuild(resolveDir, setup, {
      stdin: {contents, resolveDir},
      format: 'esm',
      // A class gives a command its name, and an error its own.
      keepNames: true,
      legalComments: 'inline',
      loader: {'.node': 'empty'},
      sourcemap: sourcemap && 'external',
      // Each file is compiled under its own tsconfig before it gets here.
      tsconfigRaw: {compilerOptions: {verbatimModuleSyntax: true}},
    })
  }

  async #load(file: string): Promise<OnLoadResult | undefined> {
    if (extname(file) === '.json') return {contents: readSource(file), loader: 'json'}
    if (!SCRIPT.test(file)) return undefined
    const compiled = this.#graph.sources.get(file)?.compiled
    if (!this.files.has(file)) this.files.set(file, await prepareFile(file, compiled, this.options))
    if (this.files.get(file)!.awaits) this.awaiting.add(file)
    // In TypeScript, a re-export that is not found is taken for a type.
    return {contents: this.files.get(file)!.contents, loader: needsCompiling(file) ? 'ts' : 'js'}
  }

  async #resolve(request: OnResolveArgs, build: PluginBuild): Promise<OnResolveResult | undefined> {
    const {path: specifier, importer, namespace, kind} = request
    const {entry, externals} = this.options
    if (request.pluginData === NATIVE) return undefined
    if (namespace === VIRTUAL && importer.startsWith('outside:')) return {path: specifier, external: true}
    if (namespace !== 'file') return this.#resolveTo(undefined, request, build)
    if (entryPointOf(specifier)) return this.#sayer(request)
    // Through `require`, so that an executable can keep its code cache.
    if (Module.isBuiltin(specifier))
      return this.#outside(specifier, {importer, kind: kind === 'dynamic-import' ? 'import-statement' : kind})
    // oclif looks for TypeScript in order to run a plugin's sources, and does without.
    if (specifier === 'typescript' && /@oclif[/\\]core/.test(importer)) return {path: specifier, external: true}

    const source = this.#graph.sources.get(importer)
    if (externals.hasPackage(specifier)) return this.#outside(specifier, request, this.#locate(request, source))
    if (!source && kind === 'dynamic-import') {
      const file = this.#locate(request, source)
      // In CommonJS, esbuild would look at `__esModule`, which Node does not.
      if (file && this.#isCommonJs(file)) return virtual(`as-in-node:${file}.mjs`, modules.asInNodeModule(file))
    }
    // What Node loads by itself, esbuild resolves by itself.
    const file = source && this.#locate(request, source)
    if (file && externals.hasModule(file)) return this.#outside(`./${pathFrom(dirname(entry), file)}`, request, file)
    if (file && kind === 'import-statement' && importsDefault(source, specifier) && this.#isCommonJs(file))
      return virtual(`with-default:${file}`, modules.withDefaultModule(file))
    return this.#resolveTo(file, request, build)
  }

  /** Of a file that it finds by itself, esbuild knows the package's `type` and `sideEffects`. So it does where it can. */
  async #resolveTo(
    wanted: string | undefined,
    {path, importer, resolveDir, kind}: OnResolveArgs,
    build: PluginBuild,
  ): Promise<OnResolveResult | undefined> {
    const native = await build.resolve(path, {importer, resolveDir, kind, pluginData: NATIVE})
    const file = wanted ?? native.path
    // esbuild would give such a file the `type` of the project above.
    const lacksManifest = isInstalled(file) && !statOf(join(packageFolderOf(file) ?? file, 'package.json'))
    return file === native.path && !lacksManifest ? undefined : {path: file}
  }

  #locate({path: specifier, importer, kind}: OnResolveArgs, source: SourceFile | undefined): string | undefined {
    const by = kind === 'require-call' || (kind === 'import-statement' && source?.isInCommonJs) ? 'require' : 'import'
    if (source) return fileOf(this.#graph.resolve(specifier, source, by))
    return resolveRequest({specifier, importer, by, paths: []})
  }

  #outside(
    specifier: string,
    {importer, kind}: Pick<OnResolveArgs, 'importer' | 'kind'>,
    file?: string,
  ): OnResolveResult {
    if (kind !== 'import-statement') return {path: specifier, external: true}
    const names = file !== undefined && SCRIPT.test(file) ? this.#graph.survey(file).exports : undefined
    if (names) this.awaiting.add(importer)
    return virtual(`outside:${specifier}`, modules.outsideModule(specifier, names))
  }

  #sayer({path, kind, importer}: OnResolveArgs): OnResolveResult {
    const tree = this.files.get(importer)?.tree
    const types = tree && path === 'sayer' && kind === 'import-statement' ? usedTypesIn(tree) : undefined
    if (types?.length) return virtual(`sayer with ${types.join()}`, modules.sayerWithTypes(types))
    const names = tree && kind === 'require-call' ? requiredNamesIn(tree, path) : undefined
    const text = modules.sayerModule(path, (name) => names?.includes(name) ?? true)
    return virtual(names ? `${path} with only ${names.join()}` : path, text)
  }

  #isCommonJs(file: string): boolean {
    return SCRIPT.test(file) && !needsCompiling(file) && this.#graph.survey(file).exports === undefined
  }
}

/** Whether a file in a CommonJS package imports the default export of `specifier`. */
function importsDefault({isInCommonJs, compiled}: SourceFile, specifier: string): boolean {
  const statements = isInCommonJs ? compiled.imports.filter((one) => one.specifier === specifier) : []
  return statements.some(({needed, passedOn}) => [...needed, ...passedOn].includes('default'))
}

/** Build an app with its command files. */
export async function buildApp(options: AppOptions): Promise<BuiltApp> {
  const plugin = new AppPlugin(options)
  const build = (sloppy: readonly string[]): Promise<Built> =>
    plugin.build({
      'sayer:order': modules.orderModule(sloppy),
      'sayer:commands': modules.commandsModule(options.commandFiles),
    })
  const first = await build([])
  // Only a build shows which files the app has.
  const sloppy = options.allowsSloppy ? filesIn(first).filter((file) => plugin.files.get(file)?.isSloppy) : []
  const built = sloppy.length > 0 ? await build(sloppy) : first
  return {
    ...built,
    files: plugin.files,
    awaiting: [...plugin.awaiting].sort(),
    sloppy: reachedFrom(sloppy, built.inputs),
  }
}
