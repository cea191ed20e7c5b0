import {existsSync, realpathSync} from 'node:fs'
import {dirname, join} from 'node:path'

import {checkOwner} from '../config/search.js'
import {locatePackage, readJsonFile, type PackageJson} from './package.js'

/** A copy of Sayer. */
export interface Copy {
  /** The real path of its folder. */
  readonly root: string
  readonly version?: string
}

/** The Sayer that a project depends on. */
export interface Pinned {
  /** The `package.json` that names it. */
  readonly manifest: string
  /** The copy that is installed for it, with its binary. */
  readonly copy?: Copy & {readonly bin: string}
}

/** Under this key of `globalThis`, a copy finds the one that has handed the run over to it. All releases share it. */
export const HANDED_OVER_BY = Symbol.for('sayer.handedOverBy')

function namesSayer(manifest: string): boolean {
  try {
    checkOwner(manifest)
    const {dependencies, devDependencies, optionalDependencies} = readJsonFile<Record<string, object>>(manifest)
    return 'sayer' in {...dependencies, ...devDependencies, ...optionalDependencies}
  } catch {
    // A file that is broken or another user's must not keep the running copy from working.
    return false
  }
}

function copyFor(folder: string): Pinned['copy'] {
  const root = locatePackage('sayer', folder)
  if (!root || !existsSync(join(root, 'package.json'))) return undefined
  const {version, bin} = readJsonFile<PackageJson & {bin?: {sayer?: string}}>(join(root, 'package.json'))
  // It may be another package of that name, or a clone that is not built.
  if (!bin?.sayer || !existsSync(join(root, 'dist/host.cjs'))) return undefined
  return {root: realpathSync.native(root), version, bin: join(realpathSync.native(root), bin.sayer)}
}

/** The Sayer that the package in `folder` depends on, or one above it, such as the root of a workspace. */
export function pinnedFor(folder: string): Pinned | undefined {
  const manifest = join(folder, 'package.json')
  if (existsSync(manifest) && namesSayer(manifest)) return {manifest, copy: copyFor(folder)}
  return dirname(folder) === folder ? undefined : pinnedFor(dirname(folder))
}
