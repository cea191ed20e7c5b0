// The texts of the modules that an app's build has beside its files. They reach Sayer through `SAYER_BUNDLE`.

import {entryPointOf} from '../loader/file-names.js'
import {hostExports} from '../loader/running-copy.js'
import {toListed} from '../tree/listing.js'
import {OWN_CODE} from '../tree/source.js'
import {placeOf} from './app-file.js'
import type {PackedFolder, PackedMount} from './packed-folders.js'
import type {Survey} from './survey.js'

const quoted = (value: unknown): string => JSON.stringify(value)

/** The module that hands the command folders to Sayer. */
export function foldersModule(survey: Survey, entry: string): string {
  const numbers = new Map([...survey.files.keys()].map((file, number) => [file, number]))
  const numberOf = (file: string | undefined): number | undefined => numbers.get(file!)
  const pack = (mounts: readonly PackedMount<string>[]): PackedMount[] =>
    mounts.map(({name, file, mounts: below}) => ({name, file: numberOf(file), mounts: below && pack(below)}))
  const folders = survey.folders.map(({path, rootGroup, mounts}): PackedFolder => {
    return {path: placeOf(path, entry), rootGroup: numberOf(rootGroup), mounts: pack(mounts)}
  })
  const descriptions = [...survey.files.values()]
  const listed = descriptions.map(
    (description) => description && {...toListed('', description, OWN_CODE), name: undefined},
  )
  return `SAYER_BUNDLE.folders = JSON.parse(${quoted(quoted(folders))})
    SAYER_BUNDLE.listed = ${quoted(quoted(listed))}
    SAYER_BUNDLE.descriptions = ${quoted(quoted(descriptions))}
    SAYER_BUNDLE.files = []`
}

/** The module that hands Sayer the way to load a command file. */
export const loaderModule = (file: string, number: number): string =>
  `SAYER_BUNDLE.files[${number}] = () => import(${quoted(file)})`

/** The module that makes `import.meta` for a file, as if the bundle stood where the entry did. */
export const META_MODULE = `SAYER_BUNDLE.metaOf = (name) => {
    const path = process.getBuiltinModule('node:path')
    const {pathToFileURL} = process.getBuiltinModule('node:url')
    const filename = name ? path.join(__dirname, name) : __filename
    const url = pathToFileURL(filename).href
    const resolve = (wanted) => {
      if (/^[./]/.test(wanted) || URL.canParse(wanted)) return new URL(wanted, url).href
      const found = (0, require).resolve(wanted)
      return path.isAbsolute(found) ? pathToFileURL(found).href : 'node:' + found
    }
    return {url, filename, dirname: path.dirname(filename), main: !name, resolve}
  }`

/** The module that makes the function which stands for an import of a pattern. It fails as Node would. */
export const CHOICE_MODULE = `SAYER_BUNDLE.choice = (by, loaders) => (specifier) => {
    if (Object.hasOwn(loaders, specifier)) return loaders[specifier]()
    const error = new Error("Cannot find module '" + specifier + "'")
    error.code = by === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND'
    if (by === 'import') return Promise.reject(error)
    throw error
  }`

/**
 * `'sayer'` or one of its subpaths, with the exports that `isWanted` picks. esbuild drops those that the app does not
 * use, and {@link usedExports} then tells which are left.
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

/** The exports of an entry point of Sayer that an app's built code uses. */
export function usedExports(code: string, entryPoint: string): string[] {
  const uses = code.matchAll(new RegExp(`\\bSAYER_BUNDLE\\.${entryPoint}\\.(\\w+)`, 'g'))
  return [...new Set([...uses].map(([, name]) => name!))].sort()
}

/**
 * A module that is left out of the bundle. An import statement would load it at every start, and cannot stand in
 * CommonJS. An ES module comes with the `names` of its exports.
 */
export function outsideModule(specifier: string, names?: readonly string[]): string {
  if (!names) return `module.exports = require(${quoted(specifier)})`
  const lines = names.map((name, at) => `const $${at} = all[${quoted(name)}]; export {$${at} as ${quoted(name)}}`)
  return [`const all = await import(${quoted(specifier)})`, ...lines].join('\n')
}

/** The CommonJS module in `file`, which is its own default export if it was compiled from an ES module without one. */
export function withDefaultModule(file: string): string {
  return `const all = require(${quoted(file)})
    const lacksDefault = all?.__esModule && !('default' in all)
    module.exports = lacksDefault ? Object.create(all, {...Object.getOwnPropertyDescriptors(all), default: {value: all}}) : all`
}
