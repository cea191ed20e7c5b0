import {Module} from 'node:module'
import {dirname, join} from 'node:path'

/** The exports of a module. */
export type Exports = Record<string, unknown>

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
  return module.exports(specifier)
}

/** A namespace from Node in the shape that compiled code expects, with the whole of a CommonJS package in reach. */
export function asCompiledExports(namespace: Exports): Exports {
  const inner = namespace.default as Exports | undefined
  if (inner?.__esModule && 'default' in inner) return inner
  return new Proxy(
    {...namespace},
    {
      get: (_target, key: string) =>
        key === '__esModule' ? true : key in namespace ? namespace[key] : key === 'then' ? undefined : inner?.[key],
    },
  )
}
