// What the built code of an app uses, from its syntax tree.

import {keyOf, parse, pathOf, textOf, visit} from '../loader/syntax.js'
import {STRICT_MARK, type Mark} from './strict-mode.js'

/** What an app's code uses. */
export interface AppUses {
  /** The members of `SAYER_BUNDLE`, each with the members of that, such as `index` with `command`. */
  readonly members: ReadonlyMap<string, ReadonlySet<string>>
  /** Every property name and every string. A setting that the app uses is among them. */
  readonly words: ReadonlySet<string>
  readonly mark: Mark
}

/** Read the code that `buildApp` has made. */
export function usesOf(code: string): AppUses {
  const members = new Map<string, Set<string>>()
  const words = new Set<string>()
  let mark: Mark | undefined
  visit(parse(code), (node, above) => {
    words.add(keyOf(node) ?? textOf(node) ?? '')
    // The visit does not go into the keys of a pattern.
    if (node.type === 'ObjectPattern') for (const property of node.properties) words.add(keyOf(property) ?? '')
    const [top, member, name] = pathOf(node)?.split('.') ?? []
    if (top === STRICT_MARK) mark = {statement: above[1]!, at: node.start}
    if (top !== 'SAYER_BUNDLE' || member === undefined) return
    if (!members.has(member)) members.set(member, new Set())
    if (name !== undefined) members.get(member)!.add(name)
  })
  return {members, words, mark: mark!}
}
