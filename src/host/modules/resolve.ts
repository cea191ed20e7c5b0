import {realpathSync, statSync, type Stats} from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, isAbsolute, resolve, sep} from 'node:path'
import {fileURLToPath, pathToFileURL} from 'node:url'

import {resolve as resolveImport} from 'import-meta-resolve'

import {quote} from '../../terminal/printable.js'

/** The endings of the files that can be loaded, in the order in which they are tried. */
export const EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs']

/** Matches any of those endings. */
export const SCRIPT = /\.[cm]?[jt]s$/

/** Whether `file` is TypeScript, by its name. */
export function isTypeScript(file: string): boolean {
  return /\.[cm]?ts$/.test(file)
}

/** What is at `path`, or undefined if that cannot be told, as with a link that leads nowhere or in a circle. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, {throwIfNoEntry: false})
  } catch {
    return undefined
  }
}

/** Told of each path that is tried. A file that appears at one of them later would change the outcome. */
export type OnTry = (path: string) => void

/** The file that a path means in TypeScript: its ending may be left out, or be `.js` for a `.ts` file. */
export function findFile(path: string, onTry?: OnTry): string | undefined {
  const endings = [...EXTENSIONS, '.json']
  const candidates = [
    path,
    path.replace(/\.([cm]?)js$/, '.$1ts'),
    ...endings.map((ending) => path + ending),
    ...endings.map((ending) => `${path}${sep}index${ending}`),
  ]
  const file = candidates.find((candidate) => (onTry?.(candidate), statOf(candidate)?.isFile()))
  return file && realpathSync.native(file)
}

/** The file that Node's `require` would take, if there is one. */
export function packageEntry(specifier: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(specifier)
  } catch {
    return undefined
  }
}

/** What `import.meta.resolve` would give in the file `importer`. */
export function resolveUrl(specifier: string, importer: string): string {
  return resolveImport(specifier, pathToFileURL(importer).href)
}

/** The file that an import or a `require` means, if it is ours to load. A package is Node's, unless it is TypeScript. */
export function resolveLocal(
  specifier: string,
  importer: string,
  by: 'import' | 'require',
  onTry?: OnTry,
): string | undefined {
  if (specifier.startsWith('#')) {
    const url = by === 'import' ? resolveUrl(specifier, importer) : undefined
    const path = url?.startsWith('file:') ? fileURLToPath(url) : packageEntry(specifier, importer)
    // It may also be another name for a package.
    const isOwn = path && isAbsolute(path) && path.lastIndexOf('node_modules') === importer.lastIndexOf('node_modules')
    return isOwn ? findFile(path, onTry) : undefined
  }
  if (isAbsolute(specifier) || /^(?:file:|\.\.?(?:[/\\]|$))/.test(specifier)) {
    const file =
      (specifier.startsWith('file:') ? undefined : findFile(resolve(dirname(importer), specifier), onTry)) ??
      (by === 'import' ? findFile(fileURLToPath(new URL(specifier, pathToFileURL(importer))), onTry) : undefined) ??
      // A folder whose package.json names its main file.
      packageEntry(specifier, importer)
    if (file) return file
    throw Object.assign(new Error(`Cannot find ${quote(specifier)}, which ${importer} imports.`), {
      code: 'MODULE_NOT_FOUND',
    })
  }
  const entry = packageEntry(specifier, importer)
  if (!entry || !isAbsolute(entry)) return undefined
  onTry?.(entry)
  return isTypeScript(entry) || entry.endsWith('.json') ? entry : undefined
}
