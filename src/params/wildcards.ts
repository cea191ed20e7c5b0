// On Windows no shell expands `~` or `*.txt` for a program, so that is done here for the words that name paths.

import {normalize} from 'node:path'

import {homeFolder} from '../system/folders.js'
import {library} from '../system/libraries.js'
import {BadValue} from './param-type.js'
import type {Parameter} from './parameter.js'

function withHome(word: string): string {
  return word.replace(/^~(?=[/\\]|$)/, homeFolder)
}

/** The paths that a word matches, or the word itself if there are none. Only `*` and `?` are wild. */
function matchesOf(word: string): string[] {
  // A long path starts with `\\?\`.
  const wild = word.replace(/^\\\\\?\\/, '....').search(/[*?]/)
  if (wild < 0) return [word]
  const start = Math.max(word.lastIndexOf('\\', wild), word.lastIndexOf('/', wild)) + 1
  const folder = word.slice(0, start)
  const pattern = word
    .slice(start)
    .replaceAll('\\', '/')
    .replace(/[^\w*?/.\x80-\uffff-]/g, '\\$&')
  const options = {cwd: folder || '.', onlyFiles: false, expandDirectories: false, caseSensitiveMatch: false}
  const found = library('tinyglobby').globSync(pattern, options)
  return found.length === 0 ? [word] : found.sort().map((path) => folder + normalize(path).replace(/\\$/, ''))
}

/** The words that were typed for a parameter, as a Unix shell would have handed them over. */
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
