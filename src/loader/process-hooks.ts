// Node's hooks belong to the process, and a loader to one run. This passes each request on to the right loader.

import type {AsyncLocalStorage} from 'node:async_hooks'

import {isInstalled, needsCompiling} from './file-names.js'
import {findFile} from './find-file.js'
import {fileOf, type Graph, type SourceFile} from './graph.js'
import {HAS_SYNC_HOOKS, ImportHooks} from './import-hooks.js'
import {Module, type CommonModule} from './native.js'
import {hookRequire} from './require-hooks.js'
import {readSource} from './source-error.js'

/** A loader, as the hooks see it. */
export interface Client {
  readonly graph: Graph
  readonly ambient: AsyncLocalStorage<unknown>
  /** Its modules are its own, whatever Node has loaded before. */
  readonly isolates: boolean
  adopt(file: string): SourceFile
  provide(url: string, file: string): void
  evaluate(module: CommonModule, source: SourceFile): void
}

// Quick tests of whether a package may go on to import a project's TypeScript, as when it loads migrations. They also
// match within strings, since compiled packages hide the call in `new Function()`.
const IMPORT_CALL = /\bimport\s*[(/]/
const COMPUTED_IMPORT_CALL = /\bimport\s*(?:\/[*/]|\((?!\s*(["'])[^"'\\\n]*\1\s*[,)]))/

let active: Client
let importHooks: ImportHooks | undefined
let hasOtherLoader: boolean | undefined
const owners = new WeakMap<CommonModule, Client>()
const instances = new WeakMap<Client, Map<string, CommonModule>>()

/** Whether the process runs TypeScript by itself: under `tsx`, Bun or Deno, or with Node's type stripping. */
export function appHasLoader(): boolean {
  if (hasOtherLoader !== undefined) return hasOtherLoader
  const script = findFile(process.argv[1] ?? '') ?? ''
  const isOtherRuntime = 'Bun' in globalThis || 'Deno' in globalThis
  return (hasOtherLoader = isOtherRuntime || '.ts' in Module._extensions || needsCompiling(script))
}

/** Say that the main file, though it may be TypeScript, is ours to load. */
export function claimMainFile(): void {
  hasOtherLoader = false
}

function resolve(request: string, parent: CommonModule): string | undefined {
  const client = owners.get(parent) ?? active
  const importer = client.graph.sources.get(parent.filename)
  if (!importer) return undefined
  activate(client)
  const target = client.graph.resolve(request, importer, 'require')
  if (target.kind === 'source' || target.kind === 'data') showOwnInstance(fileOf(target)!)
  return fileOf(target)
}

/** `require.cache` has room for one instance of a file, and concurrent runs each have their own. */
function showOwnInstance(file: string): void {
  const cached = Module._cache[file]
  const isFresh = active.graph.sources.has(file) || (file.endsWith('.json') && !isInstalled(file))
  if (!active.isolates || !isFresh || !cached || owners.get(cached) === active) return
  const own = instances.get(active)?.get(file)
  if (own) Module._cache[file] = own
  else delete Module._cache[file]
}

function claim(module: CommonModule, file: string): void {
  owners.set(module, active)
  if (!instances.has(active)) instances.set(active, new Map())
  if (Module._cache[file] === module) instances.get(active)!.set(file, module)
}

function loadJson(module: CommonModule, file: string, leaveToNode: () => unknown): void {
  claim(module, file)
  try {
    leaveToNode()
  } catch (error) {
    try {
      // Node reads only UTF-8.
      module.exports = JSON.parse(readSource(file)) as unknown
    } catch {
      throw error
    }
  }
}

function mayImportSource(file: string, code: string): boolean {
  return IMPORT_CALL.test(code) && (COMPUTED_IMPORT_CALL.test(code) || active.graph.survey(file).importsLater)
}

function loadPackageFile(module: CommonModule, leaveToNode: () => unknown): void {
  if (!importHooks!.isStarted) {
    const compile = module._compile
    module._compile = (code, file, ...rest) => {
      if (mayImportSource(file, code)) importHooks!.start()
      return compile.call(module, code, file, ...rest)
    }
  }
  active.ambient.run(undefined, leaveToNode)
}

function load(module: CommonModule, file: string, leaveToNode: () => unknown): void {
  if (file.endsWith('.json')) return loadJson(module, file, leaveToNode)
  const isOurs = active.graph.sources.has(file) || (needsCompiling(file) && !appHasLoader())
  if (!isOurs) return loadPackageFile(module, leaveToNode)
  const source = active.adopt(file)
  claim(module, file)
  active.evaluate(module, source)
}

/** Have the hooks, which are set up if need be, turn to `client`. */
export function activate(client: Client): ImportHooks {
  active = client
  if (!importHooks) {
    importHooks = new ImportHooks(appHasLoader() ? undefined : (url, file) => active.provide(url, file))
    hookRequire({resolve, load, paths: () => importHooks!.paths})
    if (HAS_SYNC_HOOKS) importHooks.start()
  }
  return importHooks
}

/** A parent for a module that no other has required. Yarn's resolver reads its `paths`. */
function newParent(): CommonModule {
  return Object.assign(new Module(''), {paths: []})
}

/** `require` a file for `client`. */
export function requireFor(client: Client, file: string): unknown {
  activate(client)
  const source = client.graph.sources.get(file)
  showOwnInstance(file)
  // In a child process, the file that it was started with comes through `import`.
  const isMain = source !== undefined && !Module._cache[file] && findFile(process.argv[1] ?? '') === file
  // A script knows from its parent that it is not the main module.
  return Module._load(file, isMain ? undefined : newParent(), isMain)
}

/** Evaluate a file once more for `client`. What `require` returns for it stays as it is. */
export function requireAnew(client: Client, file: string): unknown {
  activate(client)
  const module = new Module(file, newParent())
  module.load(file)
  return module.exports
}
