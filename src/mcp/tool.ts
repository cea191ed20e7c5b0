// A command as MCP lists it. Its description has what a model must know before it calls.

import {tidy} from '../help/prose.js'
import {variablesOf} from '../params/param-info.js'
import {quote} from '../system/printable.js'
import {findDefault, isSetByEnvironment} from '../tree/defaults.js'
import type {Node} from '../tree/node.js'
import {fillIn} from '../tree/placeholders.js'
import {withheldAt} from './inputs.js'
import type {Serving, Tool} from './protocol.js'
import {schemaOf} from './tools.js'

/** What the user must do for a confirmation. */
export const TO_CONFIRM =
  "A call cannot give it. Ask the user to run the command in a terminal, or to start the MCP server with '--ask' or '--yes'."

/** What the user must do for a value that a call cannot send, given the environment variables that can set it. */
export function toSupply(variables: readonly string[]): string {
  if (variables.length === 0) return 'Ask the user to set it in the config, or to run the command in a terminal.'
  return `Ask the user to set the environment variable ${variables.join(' or ')} for the MCP server.`
}

function deprecationOf({levels}: Node): string[] {
  const deprecated = levels.findLast(({description}) => description.deprecated)?.description.deprecated
  return deprecated ? [deprecated === true ? 'Deprecated.' : `Deprecated: ${deprecated}`] : []
}

/** A sentence for each thing that the command needs, and that neither a call nor the user's set-up gives. */
function needsOf(node: Node, {yes, ask}: Serving): string[] {
  const sentences = new Set<string>()
  for (const level of node.levels) {
    for (const {info, confirms} of withheldAt(level)) {
      if (level.typed?.has(info.key) || isSetByEnvironment(level, info) || findDefault(level, info)) continue
      const supply = toSupply(variablesOf(info, level.envPrefix))
      if (!confirms)
        sentences.add(`It needs ${quote(info.key)}, which is not set and which a call cannot send. ${supply}`)
      else if (ask) sentences.add('It asks the user for a confirmation.')
      else if (!yes) sentences.add(`It needs a confirmation. ${TO_CONFIRM}`)
    }
  }
  return [...sentences]
}

function examplesOf(node: Node): string[] {
  const lines = [node.description.examples ?? []].flat().map((example) => {
    const {command, description} = typeof example === 'string' ? {command: example, description: ''} : example
    return [tidy(description), command.trim()].filter(Boolean).join('\n')
  })
  return lines.length > 0 ? [`Examples, as typed in a shell:\n${fillIn(lines.join('\n'), node)}`] : []
}

/** The tool for a described command. */
export function toTool(name: string, node: Node, serving: Serving): Tool {
  const {help, effect, inputSchema} = schemaOf(node)
  const summary = help || `Runs ${quote(node.ctx.commandPath)}.`
  const description = [summary, ...deprecationOf(node), ...needsOf(node, serving), ...examplesOf(node)].join('\n\n')
  const annotations = effect ? {readOnlyHint: effect === 'read', destructiveHint: effect === 'destructive'} : undefined
  return {name, description, inputSchema, annotations}
}
