import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import {needsCompiling} from './file-names.js'
import type {Destination, Graph, SourceFile} from './graph.js'
import type {Import} from './outline.js'
import {hostExports} from './running-copy.js'

/** Among a module's names, this stands for more that only evaluating it would show. */
export const MORE = '*'

function collect(source: SourceFile, names: Set<string>, seen: Set<SourceFile>): void {
  const {exports, imports, isWrittenAsModule, setsExports, format} = source.compiled
  const isEntry = seen.size === 0
  seen.add(source)
  if (format === 'commonjs' && (setsExports || !isWrittenAsModule)) names.add(MORE)
  for (const name of exports) if (isEntry || name !== 'default') names.add(name)
  for (const [index, target] of source.targets.entries()) {
    const {isStar, specifier} = imports[index]!
    if (!isStar) continue
    if (target.kind !== 'source') {
      for (const name of exportNames(target, specifier, source.graph)) if (name !== 'default') names.add(name)
    } else if (!seen.has(target.source)) collect(target.source, names, seen)
  }
}

const known = new WeakMap<object, Set<string>>()

/** The names that a target exports, as far as they can be determined without evaluating it. */
export function exportNames(target: Destination, specifier: string, graph: Graph): ReadonlySet<string> {
  if (target.kind === 'host') return new Set(Object.keys(hostExports(specifier)))
  if (target.kind === 'builtin') return new Set(['default', ...Object.keys(process.getBuiltinModule(specifier)!)])
  if (target.kind === 'package') return new Set(graph.survey(target.file).exports ?? [MORE])
  if (target.kind !== 'source') return new Set([MORE])

  const {source} = target
  if (!known.has(source.compiled)) {
    const names = new Set<string>()
    collect(source, names, new Set())
    known.set(source.compiled, names)
  }
  return known.get(source.compiled)!
}

/** The CommonJS files in plain JavaScript whose names a target has: itself, or those that it re-exports with `*`. */
export function scriptsBehind(target: Destination, graph: Graph, seen = new Set<SourceFile>()): string[] {
  if (target.kind === 'package') return graph.survey(target.file).exports ? [] : [target.file]
  if (target.kind !== 'source' || seen.has(target.source)) return []
  const {file, compiled, targets} = target.source
  seen.add(target.source)
  if (!compiled.isWrittenAsModule) return needsCompiling(file) ? [] : [file]
  return targets.flatMap((other, index) => (compiled.imports[index]!.isStar ? scriptsBehind(other, graph, seen) : []))
}

/** The error for an import of a name that is not among those that its module exports. */
export function notExported(importer: string, name: string, specifier: string, names: Iterable<string>): SyntaxError {
  return new SyntaxError(
    `${importer} imports ${quote(name)}, which ${quote(specifier)} does not export.${suggest(name, names)}`,
  )
}

/** Refuse a name that a statement of `importer` asks for, unless the files that re-export it lead to a value. */
function checkName(importer: SourceFile, index: number, name: string, trail: readonly SourceFile[]): void {
  const target = importer.targets[index]!
  if (target.kind !== 'source' && target.kind !== 'host') return
  const {specifier} = importer.compiled.imports[index]!
  const names = exportNames(target, specifier, importer.graph)
  if (!names.has(name)) {
    if (names.has(MORE) || (name === 'default' && target.kind === 'host')) return
    throw notExported(importer.file, name, specifier, names)
  }
  if (target.kind === 'host' || trail.includes(target.source)) return
  const {source} = target
  const [origin, ...others] = originsOf(source, name)
  // Of several, one may be a type and another the value.
  if (origin && others.length === 0) checkName(source, origin.index, origin.name, [...trail, source])
}

/** The statements through which `source` re-exports `name`, each with what that is called where it comes from. */
function originsOf({compiled, targets, graph}: SourceFile, name: string): {index: number; name: string}[] {
  const isListed = compiled.exports.includes(name)
  return compiled.imports.flatMap(({specifier, isStar, passedOnAs}, index) => {
    if (isListed) return passedOnAs.filter(([own]) => own === name).map(([, original]) => ({index, name: original}))
    if (!isStar) return []
    const names = exportNames(targets[index]!, specifier, graph)
    return names.has(name) || names.has(MORE) ? {index, name} : []
  })
}

/**
 * Refuse a misspelt import from the project or from `'sayer'`. In CommonJS it would be `undefined` with no error. So
 * would one that a barrel has misspelt, as a name that is only re-exported may be a type.
 */
export function checkImports(source: SourceFile): void {
  for (const [index, {needed}] of source.compiled.imports.entries()) {
    for (const name of needed) checkName(source, index, name, [])
  }
}

/** Whether a statement re-exports something. */
export function isReexport({isStar, passedOn}: Import): boolean {
  return isStar || passedOn.length > 0
}

/** Whether a source re-exports from a file that makes a group or an oclif command. */
export function reexportsCommand(source: SourceFile, seen = new Set([source])): boolean {
  return source.targets.some((target, index) => {
    if (target.kind !== 'source' || seen.has(target.source) || !isReexport(source.compiled.imports[index]!))
      return false
    seen.add(target.source)
    return target.source.compiled.look.hasNamed || reexportsCommand(target.source, seen)
  })
}
