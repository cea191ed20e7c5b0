import {readFileSync, realpathSync} from 'node:fs'
import {extname, join, sep} from 'node:path'

import {statOf} from '../system/stat.js'

/** How a path is searched. */
export interface Search {
  /** Take `a.ts` for `a.js` even if both exist, as `tsc` does: the second is a build, and may be stale. */
  readonly prefersSource?: boolean
  /** Called with each path that is tried. A file that appears at one of them later would change the outcome. */
  readonly onTry?: (path: string) => void
}

/**
 * The file extensions that an import may leave out. Neither Node nor `tsc` tries the last four, so they come after
 * theirs.
 */
const LEFT_OUT = ['.ts', '.tsx', '.js', '.jsx', '.json', '.node', '.mts', '.cts', '.mjs', '.cjs']

const SOURCES_OF: Readonly<Record<string, readonly string[]>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
}

function withEndings(path: string, {prefersSource}: Search): string[] {
  // An installed package's JavaScript is what its author meant to run.
  const endings = prefersSource === false ? ['.js', ...LEFT_OUT] : LEFT_OUT
  return endings.map((ending) => path + ending)
}

function firstFile(candidates: readonly string[], {onTry}: Search): string | undefined {
  for (const candidate of candidates) {
    onTry?.(candidate)
    if (statOf(candidate)?.isFile()) return realpathSync.native(candidate)
  }
  return undefined
}

function asFile(path: string, search: Search): string | undefined {
  if (path.endsWith(sep)) return undefined
  const ending = extname(path)
  const sources = (SOURCES_OF[ending] ?? []).map((other) => path.slice(0, -ending.length) + other)
  const named = search.prefersSource ? [...sources, path] : [path, ...sources]
  return firstFile([...named, ...withEndings(path, search)], search)
}

function mainOf(folder: string, search: Search): string | undefined {
  const manifest = firstFile([join(folder, 'package.json')], search)
  try {
    const {main} = JSON.parse(readFileSync(manifest!, 'utf8')) as {main: string}
    return join(folder, main)
  } catch {
    return undefined
  }
}

/** The real path of the file that `path` means to TypeScript: it may lack its extension, say `.js`, or be a folder. */
export function findFile(path: string, search: Search = {}): string | undefined {
  const file = asFile(path, search)
  if (file) return file
  const indexOf = (folder: string): string | undefined => firstFile(withEndings(join(folder, 'index'), search), search)
  const main = mainOf(path, search)
  return (main && (asFile(main, search) ?? indexOf(main))) ?? indexOf(path)
}
