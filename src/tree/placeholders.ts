import * as libraries from '../system/libraries.js'
import {constantCase} from '../system/names.js'
import type {Node} from './node.js'

/** Evaluate the template in the text of an oclif command or topic, with oclif's engine. A faulty one stays as it is. */
function render(text: string, node: Node): string {
  const config = node.run.host.oclifConfig()
  const command = {...node.description.oclif, id: node.path.join(' ')}
  try {
    const formatter = new (libraries.oclifHelp().HelpFormatter)(config)
    return Object.assign(formatter, {command}).render(text)
  } catch {
    return text
  }
}

/** Fill in the placeholders in a text of `node` or its `child`. Only a text that was written for oclif is evaluated. */
export function fillIn(text: string, node: Node, child?: string): string {
  if (!text.includes('%')) return text
  const filled = fillInNames(text, [...node.names, ...(child === undefined ? [] : [child])])
  const isTemplate = child === undefined && (node.description.isOclif ?? node.mount.origin.isOclif)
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
