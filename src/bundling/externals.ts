import {realpathSync} from 'node:fs'
import {dirname, relative, resolve, sep} from 'node:path'

import {isInstalled, isPath, packageFolderOf, SCRIPT} from '../loader/file-names.js'
import {statOf} from '../system/stat.js'

/** Whether `path` is `top`, or lies below it. */
export const isWithin = (path: string, top: string, separator: string = sep): boolean =>
  path === top || path.startsWith(top + separator)

/** A path from `folder`, as a specifier spells it. */
export function pathFrom(folder: string, file: string): string {
  return relative(folder, file).replaceAll(sep, '/')
}

/** A file of an installed package as a specifier names it, such as `figlet/fonts`. */
export function nameInPackage(file: string): string | undefined {
  const folder = packageFolderOf(file + sep)
  if (folder === undefined) return undefined
  const isScoped = !dirname(folder).endsWith('node_modules')
  return pathFrom(dirname(isScoped ? dirname(folder) : folder), file)
}

/** The package that a specifier names, without a path in it. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')
}

/** Where a file is to seem to stand, from the bundle's folder. The entry is the bundle itself. */
export function placeOf(file: string, entry: string): string {
  if (file === entry) return ''
  return isInstalled(file) ? `node_modules/${nameInPackage(file)}` : pathFrom(dirname(entry), file)
}

/** What `--external` names: packages, and files or folders. */
export class Externals {
  readonly #names: readonly string[]
  readonly #paths: readonly string[]

  constructor(given: readonly string[]) {
    this.#names = given.filter((name) => !isPath(name))
    this.#paths = given.filter((name) => statOf(name)).map((path) => realpathSync.native(resolve(path)))
  }

  hasPackage(specifier: string): boolean {
    return this.#names.some((name) => isWithin(specifier, name, '/'))
  }

  /** Whether an imported file is to stay out. A folder may be named for its data, so its scripts still go in. */
  hasModule(file: string): boolean {
    return this.#paths.includes(file) || (!SCRIPT.test(file) && this.hasFile(file))
  }

  hasFile(file: string): boolean {
    return this.#paths.some((path) => isWithin(file, path)) || this.hasPackage(nameInPackage(file) ?? '')
  }
}
