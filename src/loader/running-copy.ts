import {library} from '../system/libraries.js'

const SPECIFIERS = ['sayer', 'sayer/host', 'sayer/testing'] as const

/** What `'sayer'`, or one of its subpaths, exports in this process. */
export function hostExports(specifier: string): Readonly<Record<string, unknown>> {
  return library(specifier as (typeof SPECIFIERS)[number])
}

/** Have any other copy of this package that Node loads from now on give this copy's exports. */
export function announceRunningCopy(): void {
  const getters = SPECIFIERS.map((specifier) => [specifier, {get: () => hostExports(specifier)}] as const)
  const realm = globalThis as Record<symbol, unknown>
  realm[Symbol.for('sayer.running')] ??= Object.defineProperties({}, Object.fromEntries(getters))
}
