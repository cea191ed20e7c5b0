import {join, relative, resolve, sep} from 'node:path'

import {findFile} from '../loader/find-file.js'
import * as libraries from '../system/libraries.js'
import {statOf} from '../system/stat.js'

/** Where a package's tsconfig puts its build, and where it finds the sources. */
function foldersOf(root: string): {outDir?: string; rootDir?: string} {
  try {
    const {compilerOptions = {}} = libraries.getTsconfig().parseTsconfig(join(root, 'tsconfig.json'))
    return {outDir: compilerOptions.outDir, rootDir: compilerOptions.rootDir ?? compilerOptions.rootDirs?.[0]}
  } catch {
    return {}
  }
}

const located = (path: string, isFolder: boolean): string | undefined =>
  isFolder ? statOf(path) && path : findFile(path, {prefersSource: false})

/** The file or folder that a plugin's `package.json` names as `target`, or its source if it has not been built. */
export function locateTarget(
  root: string,
  target: string,
  isFolder = false,
): {path: string; isSource: boolean} | undefined {
  const path = resolve(root, target)
  const built = located(path, isFolder)
  if (built) return {path: built, isSource: false}
  const {outDir = relative(root, path).split(sep)[0]!, rootDir = 'src'} = foldersOf(root)
  const source = located(resolve(root, rootDir, relative(resolve(root, outDir), path)), isFolder)
  return source === undefined ? undefined : {path: source, isSource: true}
}
