// For the imports of files that Node loads by itself. Ours have theirs resolved before Node sees them.

import {fileURLToPath, pathToFileURL} from 'node:url'

import {entryPointOf, isPath} from './file-names.js'
import {findFile} from './find-file.js'
import {byPaths, type Paths} from './paths.js'

/** What a resolve hook returns. */
export interface Resolution {
  readonly url: string
  readonly shortCircuit?: boolean
}

/** The running copy's entry point, if the specifier is `'sayer'` or one of its subpaths. */
export function hostResolution(specifier: string, packageRoot: string): Resolution | undefined {
  const name = entryPointOf(specifier)
  return name ? {url: pathToFileURL(`${packageRoot}/dist/${name}.mjs`).href, shortCircuit: true} : undefined
}

/** The file that TypeScript would take where Node has failed with `error`, which is thrown if there is none. */
export function resolutionAfter(
  error: unknown,
  specifier: string,
  parentUrl = '',
  paths: readonly Paths[],
): Resolution {
  const {url} = error as {url?: string}
  let file = url?.startsWith('file:') ? findFile(fileURLToPath(url)) : undefined
  if (!isPath(specifier) && !parentUrl.includes('/node_modules/')) file ??= byPaths({specifier, paths})
  if (!file) throw error
  return {url: pathToFileURL(file).href, shortCircuit: true}
}
