import type {SourceFile} from './graph.js'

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
  return targets.some((target) => target.kind === 'package' && graph.survey(target.file).needsImport)
}

/** The sources that can be imported, but not required. */
const importOnly = new WeakSet<SourceFile>()

/**
 * Decide the format of all that `entry` leads to. In a CommonJS package a file is CommonJS, as under `tsc`, unless it
 * leads to something that cannot be required. That is any ES module if we `cannotRequireModules`.
 */
export function settleFormats(entry: SourceFile, cannotRequireModules: boolean): void {
  const {order, inCycle} = walk(entry, ({isSettled}) => isSettled)
  for (const source of order) {
    const isModule = source.compiled.format === 'module'
    if ((isModule && (cannotRequireModules || inCycle.has(source))) || isBeyondCommonJs(source)) importOnly.add(source)
  }
  // Along a cycle, one pass does not reach every importer.
  for (let isSpreading = true; isSpreading;) {
    isSpreading = false
    for (const source of order) {
      if (importOnly.has(source) || !source.imported.some((other) => importOnly.has(other))) continue
      importOnly.add(source)
      isSpreading = true
    }
  }
  for (const source of order) {
    if (importOnly.has(source) && source.compiled.isWrittenAsModule) source.makeModule()
    source.isSettled = true
  }
}
