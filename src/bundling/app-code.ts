// The build of an app's own files and their packages. Sayer is left out, to be built for what the app uses of it.

import {readFileSync} from 'node:fs'
import {dirname, extname, resolve} from 'node:path'

import type {OnLoadResult, OnResolveArgs, OnResolveResult, PluginBuild} from 'esbuild'

import {entryPointOf, isInstalled, needsCompiling, SCRIPT} from '../loader/file-names.js'
import {Module} from '../loader/native.js'
import {outlineOf} from '../loader/outline.js'
import {resolveRequest} from '../loader/resolve.js'
import {readSource} from '../loader/source-error.js'
import {survey as surveyPackage} from '../loader/survey.js'
import {edited, parse, visit, type Edit} from '../loader/syntax.js'
import {settingsOf, type Settings} from '../loader/tsconfig.js'
import {SayerError} from '../system/errors.js'
import {warning} from '../terminal/messages.js'
import {needsPreparing, prepareFile} from './app-file.js'
import {runEsbuild, type Built} from './esbuild.js'
import {pathFrom, type Externals} from './externals.js'
import {findLeftBehind} from './left-behind.js'
import {setAside} from './set-aside.js'
import type {Survey} from './survey.js'
import {usedTypesIn} from './used-types.js'
import {
  CHOICE_MODULE,
  foldersModule,
  loaderModule,
  META_MODULE,
  outsideModule,
  sayerModule,
  sayerWithTypes,
  usedExports,
  withDefaultModule,
} from './virtual-modules.js'

const VIRTUAL = 'virtual'
const WITH_DEFAULT = 'with-default:'
/** Marks a request that we have put to esbuild ourselves. */
const NATIVE = {}

/** An app's code, and what it wants of Sayer. */
export interface BuiltApp extends Built {
  /** The exports that it uses of an entry point, such as `index`. */
  readonly used: (entryPoint: string) => string[]
  /** It holds CommonJS that has not asked for strict mode, and may fail in it. */
  readonly isSloppy: boolean
  /** Whether its code has a match. */
  readonly mentions: (pattern: RegExp) => boolean
  /** The texts of its files that may hold commands. */
  readonly ownTexts: readonly string[]
}

class AppBuild {
  /** The files that were changed on their way in, as they then were. */
  readonly prepared = new Map<string, string>()
  readonly ownTexts: string[] = []
  /** The files that say `'use strict'`. */
  readonly strict = new Set<string>()
  readonly #settings = new Map<string, Settings>()

  constructor(
    readonly entry: string,
    /** The texts of the modules that come before the entry, by their names. */
    readonly opening: ReadonlyMap<string, string>,
    readonly externals: Externals,
  ) {}

  async resolve(request: OnResolveArgs, build: PluginBuild): Promise<OnResolveResult | undefined> {
    const {path: specifier, importer, namespace, kind} = request
    if (request.pluginData === NATIVE) return undefined
    if (this.opening.has(specifier)) return virtual(specifier, this.opening.get(specifier)!)
    if (entryPointOf(specifier)) return sayerFor(request, this.prepared.get(importer))
    const leadsToFiles = this.opening.has(importer) || importer.startsWith(WITH_DEFAULT)
    if (namespace === VIRTUAL) return leadsToFiles ? undefined : {path: specifier, external: true}
    if (Module.isBuiltin(specifier)) return outside(specifier, kind)
    // oclif looks for TypeScript in order to run a plugin's sources, and does without.
    if (specifier === 'typescript' && /@oclif[/\\]core/.test(importer)) return outside(specifier, kind)
    if (namespace !== 'file') return undefined

    const isOwn = !isInstalled(importer) || needsCompiling(importer)
    const isLeftOut = this.externals.hasPackage(specifier)
    if (!isOwn && !isLeftOut) return undefined
    const {packageType, paths} = this.#settingsOf(importer)
    const isInCommonJs = !/\.m[jt]s$/.test(importer) && (packageType !== 'module' || /\.c[jt]s$/.test(importer))
    const by = kind === 'require-call' || (isInCommonJs && kind !== 'dynamic-import') ? 'require' : 'import'
    const file = resolveRequest({specifier, importer, by, paths})
    if (isLeftOut) return outside(specifier, kind, file)
    if (file === undefined) return undefined
    if (this.externals.hasModule(file)) return outside(`./${pathFrom(dirname(this.entry), file)}`, kind, file)
    if (isInCommonJs && kind === 'import-statement' && this.#importsCommonJsDefault(importer, specifier, file))
      return virtual(WITH_DEFAULT + file, withDefaultModule(file))
    // esbuild would give it the `type` of the project above.
    if (isInstalled(file) && this.#settingsOf(file).packageType === undefined) return {path: file}
    // Of a file that it has found by itself, esbuild knows the package's `type` and `sideEffects`.
    const native = await build.resolve(specifier, {importer, resolveDir: request.resolveDir, kind, pluginData: NATIVE})
    return native.path === file ? undefined : {path: file}
  }

  load(file: string): OnLoadResult | undefined {
    if (extname(file) === '.json') return {contents: readSource(file), loader: 'json'}
    if (!SCRIPT.test(file)) return undefined
    const source = isInstalled(file) ? readFileSync(file, 'utf8') : readSource(file)
    if (!isInstalled(file) || /['"]sayer['"]/.test(source)) this.ownTexts.push(source)
    if (/['"]use strict['"]/.test(source)) this.strict.add(file)
    if (!needsPreparing(file, source)) return undefined
    const contents = prepareFile(file, source, this.#settingsOf(file), this.entry)
    this.prepared.set(file, contents)
    // In TypeScript, an export that is passed on and not found is taken for a type.
    return {contents, loader: needsCompiling(file) ? 'ts' : 'js'}
  }

  #settingsOf(file: string): Settings {
    if (!this.#settings.has(file)) this.#settings.set(file, settingsOf(file, ignore))
    return this.#settings.get(file)!
  }

  /** What is wrong with the tsconfig and `package.json` files that were read. */
  get warnings(): Set<string> {
    return new Set([...this.#settings.values()].flatMap(({warnings}) => warnings))
  }

  /** Whether `importer` imports the default of `file` under `specifier`, and that file is CommonJS. */
  #importsCommonJsDefault(importer: string, specifier: string, file: string): boolean {
    if (!SCRIPT.test(file) || needsCompiling(file)) return false
    const code = this.prepared.get(importer) ?? ''
    const statements = outlineOf(code, parse(code)).imports.filter((one) => one.specifier === specifier)
    const names = statements.flatMap(({needed, passedOn}) => [...needed, ...passedOn])
    return names.includes('default') && surveyPackage(file, ignore).exports === undefined
  }
}

const ignore = (): void => {}
const virtual = (path: string, text: string): OnResolveResult => ({path, namespace: VIRTUAL, pluginData: text})

function outside(specifier: string, kind: OnResolveArgs['kind'], file?: string): OnResolveResult {
  if (kind !== 'import-statement') return {path: specifier, external: true}
  const names = file !== undefined && SCRIPT.test(file) ? surveyPackage(file, ignore).exports : undefined
  return virtual(`outside:${specifier}`, outsideModule(specifier, names))
}

/** esbuild keeps every export of what is required, so a file that takes names from it at once gets only those. */
function sayerFor({path, kind, importer}: OnResolveArgs, code: string | undefined): OnResolveResult {
  const types = path === 'sayer' && kind === 'import-statement' && code ? usedTypesIn(code) : undefined
  if (types?.length) return virtual(`sayer with ${types.join()}`, sayerWithTypes(types))
  const pattern = new RegExp(`(?:\\{([^{}.]*)\\}\\s*=\\s*)?require\\(\\s*['"\`]${path}['"\`]`, 'g')
  const lists = kind === 'require-call' ? [...readSource(importer).matchAll(pattern)].map(([, list]) => list) : []
  const names = lists.length > 0 && !lists.includes(undefined) ? lists.join().split(/\W+/) : undefined
  const text = sayerModule(path, (name) => names?.includes(name) ?? true)
  return virtual(names ? `${path}:${names.join()}` : path, text)
}

/** `code` with its `import()` calls made to `SAYER_BUNDLE.import`. */
function withoutImportCalls(code: string): string {
  const edits: Edit[] = []
  visit(
    parse(code),
    ({type, start}) => type === 'ImportExpression' && edits.push({start, end: start, text: 'SAYER_BUNDLE.'}),
  )
  return edited(code, edits)
}

/** Build the app that `entry` runs, with its command files. The code has no `import` statement, and may await. */
export async function buildApp(
  entry: string,
  survey: Survey,
  externals: Externals,
  {scratch, hasDynamicImport}: {readonly scratch: string; readonly hasDynamicImport: boolean},
): Promise<BuiltApp> {
  const loaders = new Map(
    [...survey.files.keys()].map((file, number) => [`sayer:${number}`, loaderModule(file, number)]),
  )
  const opening = new Map([
    ['sayer:meta', META_MODULE],
    ['sayer:choice', CHOICE_MODULE],
    ['sayer:folders', foldersModule(survey, entry)],
    ...loaders,
  ])
  const app = new AppBuild(entry, opening, externals)
  const folder = dirname(entry)
  function setup(build: PluginBuild): void {
    build.onResolve({filter: /./}, (request) => app.resolve(request, build))
    build.onLoad({filter: /./, namespace: 'file'}, ({path}) => app.load(path))
    build.onLoad({filter: /./, namespace: VIRTUAL}, ({pluginData}) => ({
      contents: pluginData as string,
      resolveDir: folder,
    }))
  }
  // Seen from the scratch folder, no file has a name that a text in the app could hold too.
  const {imports, code, files, metafile} = await runEsbuild(scratch, setup, {
    minify: false,
    minifyIdentifiers: true,
    minifySyntax: true,
    stdin: {
      contents: [...opening.keys(), entry].map((name) => `import ${JSON.stringify(name)}`).join('\n'),
      resolveDir: folder,
    },
    format: 'esm',
    // A class gives a command its name, and an error its own.
    keepNames: true,
    loader: {'.node': 'empty'},
  })
  const folders = survey.folders.map(({path}) => resolve(path))
  const {faults, doubts} = findLeftBehind({entry, imports, prepared: app.prepared, folders, externals})
  if (faults.length > 0) throw new SayerError(faults.join('\n'))
  for (const doubt of [...app.warnings, ...doubts]) warning(doubt)
  const isSloppy = Object.entries(metafile.inputs).some(([name, {format}]) => {
    const file = resolve(scratch, name)
    return format === 'cjs' && imports.has(file) && SCRIPT.test(file) && !app.strict.has(file)
  })
  const inputs = [...loaders.keys()].map((name) => `${VIRTUAL}:${name}`)
  const used = (entryPoint: string): string[] => usedExports(code, entryPoint)
  return {
    code: await setAside(hasDynamicImport ? code : withoutImportCalls(code), metafile, inputs),
    files,
    isSloppy,
    used,
    mentions: (pattern) => pattern.test(code),
    ownTexts: app.ownTexts,
  }
}
