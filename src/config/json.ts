import {parseTree, type Node, type ParseError} from 'jsonc-parser'

import {literal} from '../params/config-value.js'
import {describeJsonError} from '../params/read-json.js'
import {ConfigSyntaxError, MAX_DEPTH} from './syntax-error.js'

/** Parse JSON, with comments and trailing commas, into config values, in which a number keeps its spelling. */
export function parseJson(text: string): unknown {
  const errors: ParseError[] = []
  let tree: Node | undefined
  try {
    tree = parseTree(text, errors, {allowTrailingComma: true, allowEmptyContent: true})
  } catch (error) {
    throw error instanceof RangeError ? ConfigSyntaxError.tooDeep(0) : error
  }
  if (errors[0]) throw new ConfigSyntaxError(describeJsonError(errors[0].error), errors[0].offset)

  function convert({type, value, children = [], offset, length}: Node, depth: number): unknown {
    if (depth > MAX_DEPTH) throw ConfigSyntaxError.tooDeep(offset)
    if (type === 'array') return children.map((item) => convert(item, depth + 1))
    if (type === 'number') return literal(value, text.slice(offset, offset + length))
    if (type !== 'object') return value
    const entries = new Map<string, unknown>()
    for (const property of children) {
      const [name, item] = property.children as [Node, Node]
      const key = name.value as string
      // Comments are often written as repeated "//" keys.
      if (entries.has(key) && key !== '//') throw ConfigSyntaxError.repeated(key, name.offset)
      entries.set(key, convert(item, depth + 1))
    }
    return Object.fromEntries(entries)
  }
  return tree && convert(tree, 0)
}
