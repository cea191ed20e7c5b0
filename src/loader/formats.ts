import {isUnderPlugAndPlay} from '../system/yarn.js'
import {isReexport} from './export-names.js'
import type {Destination, SourceFile} from './graph.js'

/** The sources that `entry` leads to, each after those that it imports, and those of them that lie on a cycle. */
export function walk(
  entry: SourceFile,
  stopsAt: (source: SourceFile) => boolean,
): {order: SourceFile[]; inCycle: Set<SourceFile>} {
  const order = new Set<SourceFile>()
  const inCycle = new Set<SourceFile>()
  const trail: SourceFile[] = []
  function visit(source: SourceFile): void {
    if (order.has(source) || stopsAt(source)) return
    const again = trail.indexOf(source)
    if (again >= 0) return trail.slice(again).forEach((member) => inCycle.add(member))
    trail.push(source)
    source.imported.forEach(visit)
    trail.pop()
    order.add(source)
  }
  visit(entry)
  return {order: [...order], inCycle}
}

/** Whether a source does something that CommonJS cannot, or imports a package that `require` cannot load. */
function isBeyondCommonJs({compiled, targets, graph}: SourceFile): boolean {
  if (compiled.awaits) return true
  return targets.some((target) => {
    if (target.kind !== 'package') return false
    const {needsImport, exports} = graph.survey(target.file)
    // `require` would link an ES module without Yarn's hooks, and so not find its dependencies.
    return needsImport || (exports !== undefined && isUnderPlugAndPlay())
  })
}

/** The sources that can be imported, but not required. */
const importOnly = new WeakSet<SourceFile>()

/** Make modules of those that cannot be required, and of all that import them. */
function spreadUpwards(sources: readonly SourceFile[]): void {
  // Along a cycle, one pass does not reach every importer.
  for (let isSpreading = true; isSpreading;) {
    const reached = sources.filter(
      (source) => !importOnly.has(source) && source.imported.some((other) => importOnly.has(other)),
    )
    for (const source of reached) importOnly.add(source)
    isSpreading = reached.length > 0
  }
  for (const source of sources) if (importOnly.has(source) && source.compiled.imports.length > 0) source.makeModule()
}

/** Whether a source exports a variable, or re-exports from one that does. */
function changesExports(source: SourceFile, seen = new Set<SourceFile>()): boolean {
  if (seen.has(source)) return false
  seen.add(source)
  const {exportsVariable, imports} = source.compiled
  const passesOn = (target: Destination, index: number): boolean =>
    target.kind === 'source' && isReexport(imports[index]!) && changesExports(target.source, seen)
  return exportsVariable || source.targets.some(passesOn)
}

/**
 * Decide the format of all that `entry` leads to. In a CommonJS package a file is CommonJS, as under `tsc`, unless it
 * leads to something that cannot be required. That is any ES module if we `cannotRequireModules`.
 */
export function settleFormats(entry: SourceFile, cannotRequireModules: boolean): void {
  const {order, inCycle} = walk(entry, ({isSettled}) => isSettled)
  const isModule = (source: SourceFile): boolean => source.compiled.format === 'module'
  for (const source of order) if (isBeyondCommonJs(source)) importOnly.add(source)
  for (let isChanging = true; isChanging;) {
    for (const source of order)
      if (isModule(source) && (cannotRequireModules || inCycle.has(source))) importOnly.add(source)
    spreadUpwards(order)
    // An ES module would see only the first value of a CommonJS module's variable.
    const imported = order.filter(isModule).flatMap((source) => source.imported)
    const changing = imported.filter((source) => !source.isSettled && !isModule(source) && changesExports(source))
    for (const source of changing) source.makeModule()
    isChanging = changing.length > 0
  }
  for (const source of order) source.isSettled = true
}
