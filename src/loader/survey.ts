import {readFileSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {fileURLToPath, pathToFileURL} from 'node:url'

import * as libraries from '../system/libraries.js'
import type {DependOn} from '../system/remember.js'
import {statOf} from '../system/stat.js'
import {FILES_OF_A_SMALL_PACKAGE, isInstalled, isPath, needsCompiling, packageFolderOf} from './file-names.js'
import {Module, resolveNatively} from './native.js'
import {awaitsAtTop, parse} from './syntax.js'

/** What we must know of a file that Node loads by itself, and of all that it imports. */
export interface Survey {
  /** Its exports, if it is an ES module. The name `*` stands for more that cannot be determined. */
  readonly exports?: readonly string[]
  /** `require` cannot load it: it awaits, or imports what only we can find or compile. */
  readonly needsImport: boolean
  /** It may go on to import such a file. */
  readonly importsLater: boolean
  /** It may start a worker thread. */
  readonly namesWorkers: boolean
}

type Parsed = ReturnType<(typeof import('es-module-lexer'))['parse']>

/** The file that Node would import: `null` for none of its own, and undefined where it would need our help. */
export function locate(specifier: string, importer: string): string | null | undefined {
  if (Module.isBuiltin(specifier) || specifier.startsWith('data:')) return null
  try {
    const url = isPath(specifier)
      ? new URL(specifier, pathToFileURL(importer)).href
      : resolveNatively(specifier, importer)
    if (!url.startsWith('file:')) return null
    const file = fileURLToPath(url)
    return statOf(file)?.isFile() && !needsCompiling(file) ? file : undefined
  } catch {
    return undefined
  }
}

function isInModulePackage(path: string, dependOn: DependOn): boolean {
  const folder = dirname(path)
  const manifest = join(folder, 'package.json')
  if (!isInstalled(path)) dependOn(manifest)
  if (statOf(manifest)) return (JSON.parse(readFileSync(manifest, 'utf8')) as {type?: string}).type === 'module'
  return folder !== path && !folder.endsWith('node_modules') && isInModulePackage(folder, dependOn)
}

/** Whether its extension or its package's `type` makes a file an ES module. */
export function isModuleFile(file: string, dependOn: DependOn): boolean {
  return file.endsWith('.mjs') || (file.endsWith('.js') && isInModulePackage(file, dependOn))
}

/** Walks the ES modules behind one file. What CommonJS imports is seen as it is loaded. */
class Surveyor {
  needsImport = false
  importsLater = false
  namesWorkers = false
  readonly #parsed = new Map<string, Parsed | undefined>()
  readonly #later: string[] = []

  constructor(readonly dependOn: DependOn) {}

  survey(entry: string): Survey {
    this.dependOn(entry)
    this.#visit(entry)
    const {needsImport} = this
    const exports = this.#parsed.get(entry) && this.#exportsOf(entry, new Set())
    for (const file of this.#later) this.#visit(file)
    return {exports, needsImport, importsLater: this.importsLater || this.needsImport, namesWorkers: this.namesWorkers}
  }

  #visit(file: string): void {
    if (this.#parsed.has(file)) return
    const root = packageFolderOf(file)
    if (root) this.dependOn(join(root, 'package.json'))
    if (!root || this.#parsed.size < FILES_OF_A_SMALL_PACKAGE) this.dependOn(file)
    const {parsed, isModule} = this.#parse(file)
    this.#parsed.set(file, isModule ? parsed : undefined)
    // The other CommonJS files are surveyed as they are loaded.
    if (!isModule && this.#parsed.size > 1) return
    for (const item of parsed?.[0] ?? []) {
      if (item.type === 'dynamic') this.#noteCall(item.glob ? undefined : item.specifier, file)
      else if (item.type !== 'import-meta') this.#follow(item.specifier, file)
    }
  }

  #follow(specifier: string, importer: string): void {
    const file = locate(specifier, importer)
    if (file === undefined) this.needsImport = true
    else if (file) this.#visit(file)
  }

  #noteCall(specifier: string | undefined, importer: string): void {
    const file = specifier === undefined ? undefined : locate(specifier, importer)
    if (file === undefined) this.importsLater = true
    else if (file) this.#later.push(file)
  }

  #parse(file: string): {parsed?: Parsed; isModule?: boolean} {
    if (!/\.[cm]?js$/.test(file)) return {}
    try {
      const code = readFileSync(file, 'utf8')
      // The lexer only finds imports and exports, but is several times as fast as a parser.
      const parsed = libraries.moduleLexer().parse(code)
      const isModule = !file.endsWith('.cjs') && (parsed[3] || isModuleFile(file, this.dependOn))
      this.needsImport ||= isModule && code.includes('await') && awaitsAtTop(parse(code))
      this.namesWorkers ||= code.includes('worker_threads')
      return {parsed, isModule}
    } catch {
      // Node will say what is wrong with it.
      return {}
    }
  }

  #exportsOf(file: string, seen: Set<string>): string[] {
    if (seen.has(file)) return []
    seen.add(file)
    return (this.#parsed.get(file)?.[1] ?? []).flatMap((item) => {
      if (item.type !== 'reexport-all') return item.name
      const other = locate(item.from, file)
      if (!other || !this.#parsed.get(other)) return '*'
      return this.#exportsOf(other, seen).filter((name) => name !== 'default')
    })
  }
}

/** Survey a file. None of it is run. */
export function survey(file: string, dependOn: DependOn): Survey {
  return new Surveyor(dependOn).survey(file)
}
