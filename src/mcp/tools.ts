import type {Effect} from '../commands/settings.js'
import {tidy} from '../help/prose.js'
import type {JsonSchema} from '../params/param-type.js'
import {describeAll, placeAll} from '../tree/describe.js'
import type {Node} from '../tree/node.js'
import {fillIn} from '../tree/placeholders.js'
import {inputSchemaOf, inputsOf} from './inputs.js'

/** A machine-readable description of a command. */
export interface CommandSchema {
  /** The command's path, without the app's name. */
  readonly path: readonly string[]
  /** The command's description. */
  readonly help: string
  /** The command's side effects, or `null` if none are declared. */
  readonly effect: Effect | null
  /** The parameters of the command and its groups, as JSON Schema 2020-12. */
  readonly inputSchema: JsonSchema & {type: 'object'}
}

/** A command's side effects, by its own setting or that of its nearest group. */
export const effectOf = (node: Node): Effect | undefined =>
  node.levels.findLast(({description}) => description.effect)?.description.effect

/** Whether programs are offered a described command. */
export function isOffered(node: Node): boolean {
  const {isGroup, invokeWithoutCommand} = node.description
  if (node.mount.origin.isBuiltIn || (isGroup && !invokeWithoutCommand)) return false
  return node.levels.every(({description}) => !description.hidden && description.mcp !== false)
}

/** The commands at and below `top` that programs are offered, described from the index, and the errors of the broken. */
export async function offeredCommands(top: Node): Promise<{nodes: Node[]; errors: unknown[]}> {
  const described = await describeAll(top)
  const {nodes, errors} = await placeAll([top, ...described.nodes])
  return {nodes: nodes.filter(isOffered), errors: [...described.errors, ...errors]}
}

/** The schema of a described command. */
export function schemaOf(node: Node): CommandSchema {
  const {help, shortHelp} = node.description
  const text = tidy(fillIn(help ?? shortHelp ?? '', node))
  return {path: node.ctx.path, help: text, effect: effectOf(node) ?? null, inputSchema: inputSchemaOf(inputsOf(node))}
}
