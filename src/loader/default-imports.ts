import type {SourceFile} from './graph.js'
import type {CommonModule, Exports} from './native.js'
import {asNamespace} from './stand-ins.js'

/**
 * Make `import x from 'package'` the whole `module.exports` of a package that was compiled from an ES module without a
 * default export. The CommonJS that esbuild and `tsc` write would read `undefined` there.
 */
export function supplyDefaults(module: CommonModule, {compiled, targets}: SourceFile): void {
  const specifiers = new Set<string>()
  for (const [index, {specifier, needed, passedOn}] of compiled.imports.entries()) {
    const target = targets[index]!
    const isWrittenAsModule = target.kind === 'source' && target.source.compiled.isWrittenAsModule
    if (!isWrittenAsModule && [...needed, ...passedOn].includes('default')) specifiers.add(specifier)
  }
  if (specifiers.size === 0) return

  // The `require` that a module's code is given calls this method.
  const require = module.require.bind(module)
  module.require = (specifier: string): unknown => {
    const exports = require(specifier) as Exports | undefined
    const lacksDefault = specifiers.has(specifier) && exports?.__esModule === true && !('default' in exports)
    return lacksDefault ? asNamespace(exports, false) : exports
  }
}
