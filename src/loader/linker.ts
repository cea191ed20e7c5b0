import {pathToFileURL} from 'node:url'

import {exportNames, notExported, scriptsBehind} from './export-names.js'
import {isPath, needsCompiling} from './file-names.js'
import {walk} from './formats.js'
import {fileOf, type Destination, type SourceFile} from './graph.js'
import {ImportHooks} from './import-hooks.js'
import {evaluateAs, evaluateBeside, type Exports} from './native.js'
import type {Import} from './outline.js'
import {dataUrl, namedExports, passingOn, WHOLE, withTypes} from './stand-ins.js'

/** What a linker asks of its loader. */
export interface LinkerHost {
  hooks(): ImportHooks
  /** The text that Node is to evaluate for a source whose code, with its imports pointed, is `code`. */
  textOf(source: SourceFile, code: string): string
  /** Evaluate CommonJS or data, and return what an importer that `isInCommonJs`, or is not, sees of it. */
  namespaceOf(target: Destination, isInCommonJs: boolean): Exports
}

const isModule = (source: SourceFile): boolean => source.compiled.format === 'module'

/** Hands a run's ES modules to Node, each with its imports pointed at URLs that Node can link. */
export class Linker {
  /** The URLs that Node has been given, each with what it threw if it was evaluated at once and failed. */
  readonly #given = new Map<string, {error?: unknown}>()
  readonly #standIns = new Map<string, string>()

  constructor(
    readonly host: LinkerHost,
    /** Node evaluates a URL once, so a later run's modules get a query that makes them new. */
    readonly query: string,
  ) {}

  /** The URL of a source. The `specifier` that led to it may have a query of its own. */
  urlOf({file}: SourceFile, specifier = ''): string {
    const own = /\?(.*)/.exec(specifier)?.[1]
    const query = [own, this.query].filter(Boolean).join('&')
    return pathToFileURL(file).href + (query && `?${query}`)
  }

  /** Whether Node has been given the module at `url`. */
  has(url: string): boolean {
    return this.#given.has(url)
  }

  /** Make an ES module and all that it imports ready for `import(url)`. */
  prepareImport(entry: SourceFile, url: string): void {
    const {order, inCycle} = this.#pending(entry)
    const isPlain = !url.includes('?') && inCycle.size === 0 && order.every((source) => this.#needsNoHooks(source))
    if (isPlain && !ImportHooks.areInUse) this.evaluateNow(entry)
    else this.provide(entry, url)
  }

  /** Have the hooks answer for an ES module and all that it imports. */
  provide(source: SourceFile, url: string): void {
    if (this.#given.has(url)) return
    const text = this.#textOf(source)
    this.#given.set(url, {})
    try {
      for (const [index, target] of source.targets.entries()) {
        if (target.kind !== 'source' || !isModule(target.source)) continue
        this.provide(target.source, this.urlOf(target.source, source.compiled.imports[index]!.specifier))
      }
    } catch (error) {
      this.#given.delete(url)
      throw error
    }
    this.host.hooks().provide(url, {source: text})
  }

  /**
   * Evaluate an ES module without hooks, after all that it imports. Each enters Node's own map under its URL, where
   * its importers find it. On Node 20 this is the only way for `require`, and spares `import` a thread.
   */
  evaluateNow(entry: SourceFile): void {
    const [looping] = this.#pending(entry).inCycle
    if (looping) {
      throw new Error(
        `${looping.file} is part of a cycle of ES modules, which require() cannot load on this version of Node. Use import.`,
      )
    }
    this.#evaluate(entry)
  }

  /** The text of an ES module that stands for a CommonJS source. */
  standInFor(source: SourceFile): string {
    const names = exportNames({kind: 'source', source}, '', source.graph)
    const load = (): Exports => this.host.namespaceOf({kind: 'source', source}, true)
    return namedExports(load, source.compiled.isWrittenAsModule ? names : ['default'])
  }

  #pending(entry: SourceFile): ReturnType<typeof walk> {
    return walk(entry, (source) => !isModule(source) || this.#given.has(this.urlOf(source)))
  }

  #needsNoHooks({compiled, targets, graph}: SourceFile): boolean {
    if (compiled.awaits || compiled.imports.some(({specifier}) => specifier.includes('?'))) return false
    return targets.every((target) => {
      return target.kind === 'package' ? !graph.survey(target.file).importsLater : target.kind !== 'unknown'
    })
  }

  #evaluate(source: SourceFile): void {
    const url = this.urlOf(source)
    const earlier = this.#given.get(url)
    if (earlier && 'error' in earlier) throw earlier.error
    if (earlier) return

    const {targets, compiled, file} = source
    const text = this.#textOf(source)
    const isOwnModule = (target: Destination): boolean => target.kind === 'source' && isModule(target.source)
    const last = targets.findLastIndex(isOwnModule)
    try {
      // Node would evaluate the other imports only with this file, and so after ours that stand below them.
      for (const [index, target] of targets.slice(0, last + 1).entries()) {
        if (target.kind === 'source' && isOwnModule(target)) this.#evaluate(target.source)
        else if (target.kind !== 'host' && target.kind !== 'builtin')
          evaluateBeside(`import ${this.#pointer(source, compiled.imports[index]!, target)}`, file)
      }
      evaluateAs(text, file, 'module')
      this.#given.set(url, {})
    } catch (error) {
      this.#given.set(url, {error})
      throw error
    }
  }

  #textOf(source: SourceFile): string {
    const {code, imports} = source.compiled
    let pointed = ''
    let copied = 0
    for (const [index, statement] of imports.entries()) {
      const [start, , end] = statement.range
      const target = source.targets[index]!
      const {namespace} = statement
      if (namespace && this.#needsStandIn(source, target))
        pointed += `${code.slice(copied, namespace.start)}{"${WHOLE}" as ${namespace.name}} from `
      else pointed += code.slice(copied, start)
      pointed += this.#pointer(source, statement, target)
      copied = end
    }
    return this.host.textOf(source, pointed + code.slice(copied))
  }

  /** What stands in place of the specifier and the attributes of an import statement. */
  #pointer(importer: SourceFile, statement: Import, target: Destination): string {
    const [start, specifierEnd, end] = statement.range
    const {code} = importer.compiled
    if (target.kind !== 'unknown') return JSON.stringify(this.#urlFor(importer, statement, target))
    if (target.file === undefined || isPath(statement.specifier)) return code.slice(start, end)
    return JSON.stringify(pathToFileURL(target.file).href) + code.slice(specifierEnd, end)
  }

  /** Node finds a CommonJS module's names by reading its text, and misses those that are made as it runs. */
  #needsStandIn({graph}: SourceFile, target: Destination): boolean {
    if (target.kind === 'source') return !isModule(target.source)
    if (target.kind === 'package') return !graph.survey(target.file).exports
    return target.kind === 'host' || target.kind === 'data'
  }

  #urlFor(importer: SourceFile, statement: Import, target: Destination): string {
    if (this.#needsStandIn(importer, target)) return this.#standInUrl(importer, statement, target)
    const {specifier, passedOn} = statement
    let url = specifier
    if (target.kind === 'source') url = this.urlOf(target.source, specifier)
    if (target.kind === 'package') url = pathToFileURL(target.file).href
    if (passedOn.length === 0 || !needsCompiling(importer.file)) return url
    const names = exportNames(target, specifier, importer.graph)
    const types = passedOn.filter((name) => !names.has(name))
    return types.length === 0 ? url : dataUrl(withTypes(url, names.has('default'), types))
  }

  #standInUrl(importer: SourceFile, statement: Import, target: Destination): string {
    const {specifier, needed, passedOn, isStar, namespace} = statement
    const {isInCommonJs} = importer
    const origin = [fileOf(target) ?? specifier, isInCommonJs]
    const load = (): Exports => this.host.namespaceOf(target, isInCommonJs)
    if (isStar) return this.#standIn([origin], () => this.#starText(importer, specifier, target, load))

    function loadNeeded(): Exports {
      const all = load()
      const missing = needed.find((name) => !(name in all))
      if (missing !== undefined) throw notExported(importer.file, missing, specifier, Object.keys(all))
      return all
    }
    // A name that two files re-export must be one binding, or a barrel of both would drop it as ambiguous.
    const shared = passedOn.map((name) =>
      passingOn(
        this.#standIn([origin, name], () => namedExports(load, [name])),
        name,
      ),
    )
    const own = namespace ? [...needed, WHOLE] : needed
    return this.#standIn([origin, own, passedOn], () => [namedExports(loadNeeded, own), ...new Set(shared)].join('\n'))
  }

  #starText({graph}: SourceFile, specifier: string, target: Destination, load: () => Exports): string {
    if (target.kind === 'data') return namedExports(load, Object.keys(load()))
    // No names are asked for, so for plain CommonJS those that Node can read from the text must do.
    const scripts = scriptsBehind(target, graph).map((file) => passingOn(pathToFileURL(file).href))
    return [namedExports(load, exportNames(target, specifier, graph)), ...scripts].join('\n')
  }

  #standIn(identity: readonly unknown[], text: () => string): string {
    const key = JSON.stringify(identity)
    if (!this.#standIns.has(key)) this.#standIns.set(key, dataUrl(text()))
    return this.#standIns.get(key)!
  }
}
