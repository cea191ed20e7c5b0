// Small ES modules that stand between an import and what Node would refuse to link it to.

import {mainRealm} from '../system/realm.js'
import {MORE} from './export-names.js'
import {unusedName} from './file-names.js'
import type {Exports} from './native.js'

/** An expression that is `value` in code that Node evaluates. That may hold the `other` code too. */
export function handleFor(value: unknown, other = ''): string {
  // A global of its own, since a file may declare any other name: `Symbol`, and even `globalThis`.
  const name = unusedName('__sayerHandles', other)
  const realm = mainRealm()
  if (!(name in realm)) Object.defineProperty(realm, name, {value: []})
  const handles = Reflect.get(realm, name) as unknown[]
  return `${name}[${handles.push(value) - 1}]`
}

/** The URL of an ES module with this text. */
export function dataUrl(text: string): string {
  // Without a name, a stack trace would show all of it.
  return `data:text/javascript,${encodeURIComponent(`${text}\n//# sourceURL=sayer:stand-in`)}`
}

const quoted = (text: string): string => JSON.stringify(text)

function exporting(names: Iterable<string>): string[] {
  return [...new Set(names)].map((name, index) => {
    const value = name === WHOLE ? 'all' : `all[${quoted(name)}]`
    return `const $${index} = ${value}; export {$${index} as ${quoted(name)}}`
  })
}

/** The name under which a shim exports the whole namespace, which then has every name, and stays live. */
export const WHOLE = '* as'

/** An ES module whose exports are these `names` of what `load` returns. */
export function namedExports(load: () => Exports, names: Iterable<string>): string {
  const listed = [...names].filter((name) => name !== MORE)
  return [`const all = ${handleFor(load)}()`, ...exporting(listed)].join('\n')
}

/** A statement that re-exports one export of the module at `url`, or without a name all but its default. */
export function passingOn(url: string, name?: string): string {
  return `export ${name === undefined ? '*' : `{${quoted(name)}}`} from ${quoted(url)}`
}

/** The ES module at `url`, with `undefined` under any of the names of `types` that it lacks. */
export function withTypes(url: string, hasDefault: boolean, types: readonly string[]): string {
  const lines = [`import * as all from ${quoted(url)}`, passingOn(url), ...exporting(types)]
  if (hasDefault) lines.push(passingOn(url, 'default'))
  return lines.join('\n')
}

function newNamespace(exports: unknown, isMarked: boolean): Exports {
  const members = Object(exports) as Exports
  // Behind it stand the members that are inherited, or are added later.
  const namespace = Object.create(members) as Exports
  const define = (name: string, get: () => unknown, enumerable = true): unknown =>
    Object.defineProperty(namespace, name, {get, enumerable, configurable: true})
  for (const name of Object.keys(members)) define(name, () => members[name])
  if (!isMarked) define('default', () => exports)
  // It would be taken for a promise.
  if (typeof members.then === 'function') define('then', () => undefined, false)
  return namespace
}

const namespaces = {marked: new WeakMap<object, Exports>(), plain: new WeakMap<object, Exports>()}

/** What an import sees of `module.exports`: its members, and as the default the whole, unless it `isMarked` as a module. */
export function asNamespace(exports: unknown, isMarked: boolean): Exports {
  if (Object(exports) !== exports) return newNamespace(exports, false)
  const known = isMarked ? namespaces.marked : namespaces.plain
  if (!known.has(exports as object)) known.set(exports as object, newNamespace(exports, isMarked))
  return known.get(exports as object)!
}

/** Whether `module.exports` says that it was compiled from an ES module with a default export. */
export function hasOwnDefault(exports: unknown): boolean {
  const members = Object(exports) as Exports
  return members.__esModule === true && 'default' in members
}
