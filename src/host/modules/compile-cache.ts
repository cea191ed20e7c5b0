import type {Cache} from '../cache.js'
import {fromExcerpts, toExcerpts, type Excerpts} from '../excerpts.js'
import {hash} from '../hash.js'
import {compile} from './compile.js'
import type {Compiled} from './compiled.js'

interface Stored extends Omit<Compiled, 'code'> {
  readonly sourceHash: string
  /** The code, as excerpts of the source: a secret's default may be written there. */
  readonly parts: Excerpts
}

/** Compile `source`, unless the cache holds the result for this very text. */
export function compileCached(source: string, file: string, cache: Cache): Compiled {
  const sourceHash = hash(source)
  const stored = cache.read<Stored>('module', file)
  if (stored?.sourceHash === sourceHash) return {...stored, code: fromExcerpts(stored.parts, source)}
  const {code, ...facts} = compile(source, file)
  cache.write('module', file, {...facts, sourceHash, parts: toExcerpts(code, source)} satisfies Stored)
  return {...facts, code}
}
