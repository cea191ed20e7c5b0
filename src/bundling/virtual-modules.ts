// The texts of the modules that an app's build has beside its files. They reach Sayer through `SAYER_BUNDLE`.

import {entryPointOf, isPath} from '../loader/file-names.js'
import {Module} from '../loader/native.js'
import {hostExports} from '../loader/running-copy.js'
import {packageNameOf} from './externals.js'

/** The name of the module that holds the mark of strict mode. */
export const MARK = 'sayer:mark'

const quoted = (value: unknown): string => JSON.stringify(value)

/**
 * The module that sets the order of the bundle, and runs nothing. esbuild writes what is required first, so the `sloppy`
 * files and all that they import come before the mark.
 */
export function orderModule(sloppy: readonly string[]): string {
  return `SAYER_BUNDLE.order = () => [${[...sloppy, MARK].map((file) => `require(${quoted(file)})`).join()}]\nexport {}`
}

/** The module that tells Sayer how to load each command file. esbuild evaluates a file when it is first imported. */
export function commandsModule(files: readonly string[]): string {
  return `SAYER_BUNDLE.files = [${files.map((file) => `() => import(${quoted(file)})`).join()}]\nexport {}`
}

/**
 * `'sayer'` or one of its subpaths, with the exports that `isWanted` picks. esbuild drops those that the app does not
 * use, and only the rest of Sayer is built.
 */
export function sayerModule(specifier: string, isWanted: (name: string) => boolean): string {
  const names = Object.keys(hostExports(specifier)).filter(isWanted)
  const valueOf = (name: string): string => `/* @__PURE__ */ (() => SAYER_BUNDLE.${entryPointOf(specifier)}.${name})()`
  const lines = names.map((name) => `export const ${name} = ${valueOf(name)}`)
  return [...lines, `export default {${names.join()}}`].join('\n')
}

/** `'sayer'`, with only these members of `types`. */
export function sayerWithTypes(members: readonly string[]): string {
  const known = members.filter((name) => name in (hostExports('sayer').types as object))
  const entries = known.map((name) => `${name}: SAYER_BUNDLE.types.${name}`)
  return `${sayerModule('sayer', (name) => name !== 'types')}\nexport const types = {${entries.join()}}`
}

/**
 * A module that is left out of the bundle. An import statement would load it at every start, and cannot stand in
 * CommonJS. An ES module comes with the `names` of its exports.
 */
export function outsideModule(specifier: string, names?: readonly string[]): string {
  const call = `${names ? 'import' : 'require'}(${quoted(specifier)})`
  const isPackage = !isPath(specifier) && !Module.isBuiltin(specifier)
  const load = isPackage ? `SAYER_BUNDLE.external(${quoted(packageNameOf(specifier))}, () => ${call})` : call
  if (!names) return `module.exports = ${load}`
  const lines = [...new Set(names)].map(
    (name, at) => `const $${at} = all[${quoted(name)}]; export {$${at} as ${quoted(name)}}`,
  )
  return [`const all = await ${load}`, ...lines].join('\n')
}

/** The CommonJS module in `file`, which is its own default export if it was compiled from an ES module without one. */
export function withDefaultModule(file: string): string {
  return `const all = require(${quoted(file)})
    const lacksDefault = all?.__esModule && !('default' in all)
    module.exports = lacksDefault ? Object.create(all, {...Object.getOwnPropertyDescriptors(all), default: {value: all}}) : all`
}

/** The CommonJS module in `file`, as Node's `import()` returns it. The name of this module must end in `.mjs`. */
export function asInNodeModule(file: string): string {
  return `export * from ${quoted(file)}\nexport {default} from ${quoted(file)}`
}
