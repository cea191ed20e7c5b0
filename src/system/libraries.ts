import {PACKAGE_ROOT} from './installation.js'

interface Libraries {
  'es-module-lexer': typeof import('es-module-lexer')
  esbuild: typeof import('esbuild')
  'get-tsconfig': typeof import('get-tsconfig')
  'jsonc-parser': typeof import('jsonc-parser')
}

/** A dependency, loaded on first use. This is for code that cannot wait for `import()`. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return process.getBuiltinModule('node:module').createRequire(`${PACKAGE_ROOT}/`)(name) as Libraries[Name]
}
