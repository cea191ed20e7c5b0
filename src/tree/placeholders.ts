import {constantCase} from '../system/names.js'
import type {Node} from './node.js'
import {render} from './oclif-template.js'

/** Whether the texts of `node` are oclif's templates. */
export function isForOclif({description, mount}: Node): boolean | undefined {
  return description.isOclif ?? mount.origin.isOclif
}

/** Fill in the placeholders in a text of `node` or its `child`. Only a text that was written for oclif is evaluated. */
export function fillIn(text: string, node: Node, child?: string): string {
  if (!text.includes('%')) return text
  const filled = fillInNames(text, [...node.names, ...(child === undefined ? [] : [child])])
  const isTemplate = child === undefined && isForOclif(node)
  return isTemplate && filled.includes('<%') ? render(filled, node) : filled
}

/** The placeholders that most commands have need no engine. */
function fillInNames(text: string, [bin = '', ...names]: readonly string[]): string {
  // The unseen character is that of `asTemplate`.
  return text
    .replace(/(?<=<)\u200b(?=%)|(?<=%)\u200b(?=>)/g, '')
    .replace(/<%[=-]\s*(config\.bin|command\.id)\s*%>/g, (_, key) => (key === 'config.bin' ? bin : names.join(' ')))
    .replace(
      /<%[=-]\s*config\.scopedEnvVarKey\(['"](\w+)['"]\)\s*%>/g,
      (_, key: string) => `${constantCase(bin)}_${key}`,
    )
}
