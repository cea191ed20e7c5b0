// On Windows no shell expands `~` or `*.txt` for a program, so that is done here for the arguments that name paths.

import {readdirSync} from 'node:fs'
import {sep} from 'node:path'

import {homeFolder} from '../system/folders.js'
import {statOf} from '../system/stat.js'
import {BadValue} from './param-type.js'
import type {Parameter} from './parameter.js'

function withHome(word: string): string {
  return word.replace(/^~(?=[/\\]|$)/, homeFolder)
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || '.')
  } catch {
    return []
  }
}

/**
 * The paths below `folder`, which ends in a separator, whose names match `patterns`. A library for this would be a fifth
 * of every bundle, and would know more wild characters than a Windows user expects.
 */
function below(folder: string, [pattern, ...rest]: readonly string[]): string[] {
  if (pattern === undefined || pattern === '') return statOf(folder) ? [folder.slice(0, -1)] : []
  const enter = (name: string, patterns: readonly string[]): string[] =>
    patterns.length > 0 ? below(folder + name + sep, patterns) : [folder + name]
  if (pattern === '.' || pattern === '..') return enter(pattern, rest)
  const names = namesIn(folder).filter((name) => pattern[0] === '.' || name[0] !== '.')
  if (pattern === '**')
    return [
      ...below(folder, rest.length > 0 ? rest : ['*']),
      ...names.flatMap((name) => enter(name, [pattern, ...rest])),
    ]
  const source = pattern
    .replace(/[$()+.[\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.')
  const matcher = new RegExp(`^${source}$`, 'isu')
  return names.filter((name) => matcher.test(name)).flatMap((name) => enter(name, rest))
}

/** The paths that an argument matches, or the argument itself if there are none. Only `*` and `?` are wild. */
function matchesOf(word: string): string[] {
  // A long path starts with `\\?\`.
  const wild = word.replace(/^\\\\\?\\/, '....').search(/[*?]/)
  if (wild < 0) return [word]
  const start = Math.max(word.lastIndexOf('\\', wild), word.lastIndexOf('/', wild)) + 1
  const found = below(word.slice(0, start), word.slice(start).split(/[/\\]+/))
  return found.length === 0 ? [word] : [...new Set(found)].sort()
}

/** The arguments that were typed for a parameter, as a Unix shell would have handed them over. */
export function expandPaths({kind, info}: Parameter, words: readonly string[]): readonly string[] {
  const isPath = (index: number): boolean => info.words[index % info.words.length]?.path !== undefined
  const expanded = words.map((word, index) => (isPath(index) ? withHome(word) : word))
  // An option's value may be meant as a pattern, and a shell could not have put several in its place.
  if (kind === 'option' || info.words.length > 1 || !isPath(0)) return expanded
  const paths = expanded.flatMap(matchesOf)
  if (paths.length > 1 && !info.repeats)
    throw new BadValue(words[0]!, `matches ${paths.length} files, but only one is wanted.`)
  return paths
}
