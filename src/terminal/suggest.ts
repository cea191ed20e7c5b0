import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'

const sortedLetters = (word: string): string => [...word].sort().join('')

/** A sentence that offers the candidates nearest to a misspelt word, with a space before it, or nothing. */
export function suggest(word: string, candidates: Iterable<string>): string {
  const bare = (text: string): string => text.replace(/^-+/, '').toLowerCase()
  const typed = bare(word)
  if (typed.length > 100) return ''
  let best = Math.max(1, Math.floor(typed.length / 3))
  let nearest: string[] = []
  for (const candidate of new Set(candidates)) {
    const name = bare(candidate)
    let edits = libraries.levenshtein().distance(typed, name)
    // Two swapped letters are one slip of the hand, and so is stopping early.
    if (edits === 2 && sortedLetters(typed) === sortedLetters(name)) edits = 1
    if (typed.length >= 3 && name.startsWith(typed)) edits = Math.min(edits, 1)
    if (edits > best || edits >= Math.max(typed.length, name.length)) continue
    nearest = edits < best ? [candidate] : [...nearest, candidate]
    best = edits
  }
  return nearest.length > 0 ? ` Did you mean ${nearest.sort().slice(0, 3).map(quote).join(' or ')}?` : ''
}
