import {Module} from 'node:module'
import {dirname, join} from 'node:path'

import {outsideRun} from '../../commands/run.js'
import type {Exports} from './namespace.js'

interface CompilableModule {
  exports: (specifier: string) => Promise<Exports>
  _compile(code: string, filename: string): void
}

/**
 * Node's own `import()`, as if it stood in the file `importer`. Node 20 has no stable call for that, and code that
 * comes from a V8 code cache cannot use `import()` at all, so a one-line module is compiled in that folder.
 */
export function importNatively(specifier: string, importer: string): Promise<Exports> {
  const module = new Module(importer) as unknown as CompilableModule
  module._compile('module.exports = (specifier) => import(specifier)', join(dirname(importer), '[import].cjs'))
  return outsideRun(() => module.exports(specifier))
}
