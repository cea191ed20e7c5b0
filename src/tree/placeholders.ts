import {constantCase} from '../system/names.js'
import type {Node} from './node.js'

/** Fill in the placeholders that oclif commands commonly have, for `node` or its `child`. Nothing is evaluated. */
export function fillIn(text: string, node: Node, child?: string): string {
  if (!text.includes('%')) return text
  const [bin = '', ...names] = [...node.names, ...(child === undefined ? [] : [child])]
  // The unseen character is that of `asTemplate`.
  return text
    .replace(/(?<=<)\u200b(?=%)|(?<=%)\u200b(?=>)/g, '')
    .replace(/<%[=-]\s*(config\.bin|command\.id)\s*%>/g, (_, key) => (key === 'config.bin' ? bin : names.join(' ')))
    .replace(
      /<%[=-]\s*config\.scopedEnvVarKey\(['"](\w+)['"]\)\s*%>/g,
      (_, key: string) => `${constantCase(bin)}_${key}`,
    )
}
