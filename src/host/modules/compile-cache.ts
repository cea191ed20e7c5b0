import type {Cache} from '../cache.js'
import {excerptFinder, excerptText, type Excerpt} from '../excerpts.js'
import {hash} from '../hash.js'
import {compile} from './compile.js'
import type {Compiled} from './compiled.js'

interface Stored extends Omit<Compiled, 'code'> {
  readonly sourceHash: string
  /** The code, with each string literal as an excerpt of the source: one may be a secret's default. */
  readonly parts: readonly (string | Excerpt)[]
}

const STRING_LITERAL = /('[^'\n]+'|"[^"\n]+"|`[^`\n]+`)/

/** Compile `source`, unless the cache holds the result for this very text. */
export function compileCached(source: string, file: string, cache: Cache): Compiled {
  const sourceHash = hash(source)
  const stored = cache.read<Stored>('module', file)
  if (stored?.sourceHash === sourceHash) {
    const code = stored.parts.map((part) => (typeof part === 'string' ? part : excerptText(source, part))).join('')
    return {...stored, code}
  }
  const {code, ...facts} = compile(source, file)
  const find = excerptFinder(source)
  const parts = code.split(STRING_LITERAL).map((part, index) => (index % 2 === 1 && find(part)) || part)
  cache.write('module', file, {...facts, sourceHash, parts} satisfies Stored)
  return {...facts, code}
}
