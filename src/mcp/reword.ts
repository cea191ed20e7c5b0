// Usage errors speak of flags and of a terminal. A model has neither: it has the keys of the tool's input.

import {label, spellings, variablesOf} from '../params/param-info.js'
import {quote} from '../system/printable.js'
import type {Node} from '../tree/node.js'
import {inputsOf, withheldAt} from './inputs.js'
import {TO_CONFIRM, toSupply} from './tool.js'

/** The last line of an error from oclif's parser. */
export const OCLIF_HINT = '\nSee more help with --help'

/** What the user must do, if `message` is about a missing value that a call cannot send. */
function forUser(message: string, {levels}: Node): string | undefined {
  for (const level of levels) {
    for (const {info, confirms} of withheldAt(level)) {
      if (!message.startsWith(`Missing ${info.kind} ${label(info)}`)) continue
      if (confirms) return `This command needs a confirmation. ${TO_CONFIRM}`
      return `Missing ${quote(info.key)}, which a call cannot send. ${toSupply(variablesOf(info, level.envPrefix))}`
    }
  }
  return undefined
}

/** The message of a usage error of the loaded command `node`, in terms of its tool. */
export function reword(message: string, node: Node): string {
  const names = new Map<string, string>()
  for (const {owner, key, name} of inputsOf(node)) {
    const info = owner.description.params.find((param) => param.key === key)
    const flags = info ? spellings(info) : []
    // oclif writes its flags without quotes.
    const bare = owner.description.isOclif ? flags.filter((flag) => flag.startsWith('--')) : []
    for (const text of info ? [label(info), ...flags.map(quote), ...bare] : [])
      if (!names.has(text)) names.set(text, quote(name))
  }
  const patterns = [...names.keys()].sort((a, b) => b.length - a.length).map((text) => text.replace(/\W/g, '\\$&'))
  const pattern = new RegExp(`(?<![\\w'-])(?:${patterns.join('|') || '$.'})(?![\\w-])`, 'g')
  const inKeys = message.replace(pattern, (text) => names.get(text)!)
  return (
    forUser(message, node) ??
    inKeys.replace(/^Missing (?:option|argument) /, 'Missing parameter ').replace(OCLIF_HINT, '')
  )
}
