/** Node's own `globalThis`. jest runs us in a realm of its own, with copies of `process` and `node:module`. */
export function mainRealm(): typeof globalThis & Record<symbol, unknown> {
  return process.getBuiltinModule('node:vm').runInThisContext('globalThis') as never
}
