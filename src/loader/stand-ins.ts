// Small ES modules that stand between an import and what Node would refuse to link it to.

import {MORE} from './export-names.js'
import type {Exports} from './native.js'

const HANDLES = 'sayer.handles'

/** An expression that gives `value` in code that Node evaluates. */
export function handleFor(value: unknown): string {
  // A test runner may have put us in a realm of its own, but Node's modules run in the main one.
  const realm = process.getBuiltinModule('node:vm').runInThisContext('globalThis') as Record<symbol, unknown[]>
  const handles = (realm[Symbol.for(HANDLES)] ??= [])
  return `globalThis[Symbol.for('${HANDLES}')][${handles.push(value) - 1}]`
}

/** The URL of an ES module with this text. */
export function dataUrl(text: string): string {
  // Without a name, a stack trace would show all of it.
  return `data:text/javascript,${encodeURIComponent(`${text}\n//# sourceURL=sayer:stand-in`)}`
}

function exporting(names: readonly string[], valueOf: (quoted: string) => string): string[] {
  return names.map((name, index) => {
    const quoted = JSON.stringify(name)
    return `const $${index} = ${valueOf(quoted)}; export {$${index} as ${quoted}}`
  })
}

/** An ES module whose exports are these `names` of what `load` gives, and all that the module at `starUrl` has. */
export function namedExports(load: () => Exports, names: Iterable<string>, starUrl?: string): string {
  const listed = [...new Set(names)].filter((name) => name !== MORE)
  const lines = [`const all = ${handleFor(load)}()`, ...exporting(listed, (name) => `all[${name}]`)]
  if (starUrl) lines.push(`export * from ${JSON.stringify(starUrl)}`)
  return lines.join('\n')
}

/** The ES module at `url`, with `undefined` under the names of `types` that an importer passes on as if they were values. */
export function withTypes(url: string, hasDefault: boolean, types: readonly string[]): string {
  const lines = [`export * from ${JSON.stringify(url)}`, ...exporting([...new Set(types)], () => 'undefined')]
  if (hasDefault) lines.push(`export {default} from ${JSON.stringify(url)}`)
  return lines.join('\n')
}

/** What an import sees of `module.exports`: its members, and as the default the whole, or else its own default. */
export function asNamespace(exports: unknown, honoursMark: boolean): Exports {
  const members = Object(exports) as Exports
  const isMarked = honoursMark && members.__esModule === true && 'default' in members
  const namespace = Object.create(members, {
    default: {value: isMarked ? members.default : exports, enumerable: true},
    // With a `then`, it would be taken for a promise.
    then: {value: undefined},
  }) as Exports
  for (const name of Object.keys(members)) {
    if (!Object.hasOwn(namespace, name))
      Object.defineProperty(namespace, name, {enumerable: true, get: () => members[name]})
  }
  return namespace
}
