// Node has no public calls for these. Each is done by a module of one line, which `_compile` evaluates as if it stood in
// a given folder.

import type {Module as PublicModule} from 'node:module'
import {dirname, join} from 'node:path'

import {mainRealm} from '../system/realm.js'
import {PROBE} from './file-names.js'

/** The exports of a module. */
export type Exports = Record<string, unknown>

/** A CommonJS module, with the members that loaders of TypeScript use. */
export interface CommonModule extends NodeJS.Module {
  load: (filename: string) => void
  _compile: (code: string, filename: string, format?: 'module' | 'commonjs') => unknown
}

interface CommonLoader {
  new (id: string, parent?: CommonModule): CommonModule
  _cache: Record<string, CommonModule | undefined>
  _extensions: Record<string, ((module: CommonModule, file: string) => unknown) | undefined>
  _load: (request: string, parent: CommonModule | undefined, ...rest: unknown[]) => unknown
  _resolveFilename: (request: string, parent?: CommonModule, isMain?: boolean, options?: {paths?: unknown}) => string
}

/** `node:module`, with the members that are not documented. */
export const Module = mainRealm().process.getBuiltinModule('node:module') as unknown as CommonLoader &
  Omit<typeof PublicModule, 'prototype'> & {registerHooks?: (hooks: object) => unknown}

let count = 0

/** Evaluate `code` as the file `file`, and return its exports. An ES module enters Node's own map under that name. */
export function evaluateAs(code: string, file: string, format: 'module' | 'commonjs'): unknown {
  const module = new Module(file)
  module._compile(code, file, format)
  return module.exports
}

/** Evaluate an ES module that has no file, as if it stood beside `neighbour`. It must not await. */
export function evaluateBeside(code: string, neighbour: string): Exports {
  return evaluateAs(code, join(dirname(neighbour), `${PROBE}${++count}.mjs`), 'module') as Exports
}

/** Node's own `import()`, as if it stood in `importer`. Code that comes from a V8 code cache cannot use it itself. */
export function importNatively(specifier: string, importer: string, options?: unknown): Promise<Exports> {
  const code = 'module.exports = (specifier, options) => import(specifier, options)'
  const importHere = evaluateAs(code, importer, 'commonjs') as (...args: unknown[]) => Promise<Exports>
  return importHere(specifier, options)
}

const resolvers = new Map<string, (specifier: string) => string>()

/**
 * Node's own `import.meta.resolve()`, as if it stood in `importer`. It returns the URL of a file that is missing, too.
 */
export function resolveNatively(specifier: string, importer: string): string {
  const folder = dirname(importer)
  if (!resolvers.has(folder)) {
    const {resolve} = evaluateBeside('export const {resolve} = import.meta', importer)
    resolvers.set(folder, resolve as (specifier: string) => string)
  }
  return resolvers.get(folder)!(specifier)
}

/** Node's own `require.resolve()`, as if it stood beside `importer`. */
export function requireBeside(importer: string): NodeJS.Require {
  return Module.createRequire(join(dirname(importer), `${PROBE}0.cjs`))
}
