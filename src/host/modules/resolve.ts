import {realpathSync, statSync, type Stats} from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, isAbsolute, join, resolve} from 'node:path'
import {fileURLToPath} from 'node:url'

import {quote} from '../../terminal/printable.js'

/** The endings of the files that can be loaded, in the order in which they are tried. */
export const EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs']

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

/** The file that a path means in TypeScript: its ending may be left out, or be `.js` for a `.ts` file. */
export function findFile(path: string): string | undefined {
  const endings = [...EXTENSIONS, '.json']
  const candidates = [
    path,
    path.replace(/\.([cm]?)js$/, '.$1ts'),
    ...endings.map((ending) => path + ending),
    ...endings.map((ending) => join(path, `index${ending}`)),
  ]
  const file = candidates.find((candidate) => statOf(candidate)?.isFile())
  return file && realpathSync.native(file)
}

/** The file that Node's `require` would take for a package, if there is one. */
export function packageEntry(specifier: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(specifier)
  } catch {
    return undefined
  }
}

/** The file that an import means, if it is for us to load. Packages are for Node, unless their entry is TypeScript. */
export function resolveLocal(specifier: string, importer: string): string | undefined {
  const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier
  if (isAbsolute(path) || /^\.\.?(?:[/\\]|$)/.test(path)) {
    const file = findFile(resolve(dirname(importer), path))
    if (file) return file
    throw Object.assign(new Error(`Cannot find ${quote(specifier)}, which ${importer} imports.`), {
      code: 'MODULE_NOT_FOUND',
    })
  }
  const entry = packageEntry(specifier, importer)
  const isOurs =
    entry && isAbsolute(entry) && (specifier.startsWith('#') || isTypeScript(entry) || entry.endsWith('.json'))
  return isOurs ? entry : undefined
}
