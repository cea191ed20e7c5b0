import {quote} from '../terminal/printable.js'
import {suggest} from '../terminal/suggest.js'
import type {Destination, Graph, SourceFile} from './graph.js'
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

/** The names that a target exports, as far as they can be told without evaluating it. */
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

/** The error for an import of a name that is not among those that its module exports. */
export function notExported(importer: string, name: string, specifier: string, names: Iterable<string>): SyntaxError {
  return new SyntaxError(
    `${importer} imports ${quote(name)}, which ${quote(specifier)} does not export.${suggest(name, names)}`,
  )
}

/** Refuse a misspelt import from the project or from `'sayer'`. In CommonJS it would be `undefined` without a word. */
export function checkImports({file, compiled, targets, graph}: SourceFile): void {
  for (const [index, target] of targets.entries()) {
    if (target.kind !== 'source' && target.kind !== 'host') continue
    const {needed, specifier} = compiled.imports[index]!
    if (needed.length === 0) continue
    const names = exportNames(target, specifier, graph)
    const missing = needed.find((name) => !names.has(name) && !(name === 'default' && target.kind === 'host'))
    if (missing !== undefined && !names.has(MORE)) throw notExported(file, missing, specifier, names)
  }
}
