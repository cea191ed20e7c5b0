import {isInstalled} from './file-names.js'
import {findFile, type Search} from './find-file.js'

/** The `paths` of a tsconfig, with absolute targets. A `baseUrl` is the pattern `*`. */
export type Paths = Readonly<Record<string, readonly string[]>>

/** The paths that a specifier stands for: by the same pattern, or else by the one with the longest start. */
export function substitute(specifier: string, paths: Paths): readonly string[] {
  if (Object.hasOwn(paths, specifier)) return paths[specifier]!
  let longest = -1
  let best: readonly string[] = []
  for (const [pattern, targets] of Object.entries(paths)) {
    const [start = '', end] = pattern.split('*')
    if (end === undefined || start.length <= longest) continue
    if (!specifier.startsWith(start) || !specifier.slice(start.length).endsWith(end)) continue
    const middle = specifier.slice(start.length, specifier.length - end.length)
    longest = start.length
    best = targets.map((target) => target.replace('*', () => middle))
  }
  return best
}

/** The file that a tsconfig maps a specifier to. */
export function byPaths({
  specifier,
  paths,
  onTry,
}: {
  specifier: string
  paths: readonly Paths[]
  onTry?: Search['onTry']
}): string | undefined {
  for (const path of paths.flatMap((mapping) => substitute(specifier, mapping))) {
    const file = findFile(path, {prefersSource: !isInstalled(path), onTry})
    // Such a pattern only tells an editor where a package's types are.
    if (file && !/\.d\.[cm]?ts$/.test(file)) return file
  }
  return undefined
}
