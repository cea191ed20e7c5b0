import type {Effect} from '../commands/settings.js'
import {tidy} from '../help/prose.js'
import type {JsonSchema} from '../params/param-type.js'
import {messageOf, UsageError} from '../system/errors.js'
import {hash} from '../system/hash.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import {suggest} from '../terminal/suggest.js'
import {describeAll, placeAll} from '../tree/describe.js'
import type {Node} from '../tree/node.js'
import {fillIn} from '../tree/placeholders.js'
import {inputSchemaOf, inputsOf} from './inputs.js'
import type {Serving, Tool} from './protocol.js'

// What real clients accept, which is less than the specification does.
const LONGEST_NAME = 64

/** A command, as a program sees it. */
export interface CommandSchema {
  /** Its names below the app. */
  readonly path: readonly string[]
  /** What it does. */
  readonly help: string
  /** What it does to the world, if it says. */
  readonly effect: Effect | null
  /** Its parameters and those of its groups, by JSON Schema 2020-12. */
  readonly inputSchema: JsonSchema & {type: 'object'}
}

const effectOf = (node: Node): Effect | undefined =>
  node.levels.findLast(({description}) => description.effect)?.description.effect

function isOffered(node: Node): boolean {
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

const plainName = (path: readonly string[]): string => path.join('_').replace(/[^\w-]/gu, '_')

/** A name for each. One that is too long, or taken, ends in a digest of its path. */
function byToolName(nodes: readonly Node[]): Map<string, Node> {
  const named = new Map<string, Node>()
  for (const node of nodes) {
    const name = plainName(node.parent ? node.ctx.path : [node.name])
    const ending = `-${hash(node.ctx.commandPath).slice(0, 8)}`
    const isUsable = name.length <= LONGEST_NAME && !named.has(name)
    named.set(isUsable ? name : name.slice(0, LONGEST_NAME - ending.length) + ending, node)
  }
  return named
}

/** The commands that are served, by the names of their tools. A list tells of what is wrong on the way. */
export async function servedCommands(
  root: Node,
  {only = [], readOnly}: Serving,
  isListing: boolean,
): Promise<Map<string, Node>> {
  const {nodes, errors} = await offeredCommands(root)
  const all = [...byToolName(nodes)]
  const isNamed = ([name, {ctx}]: [string, Node], wanted: string): boolean =>
    name === wanted ||
    ctx.path.some((_, at) => plainName(ctx.path.slice(0, at + 1)) === plainName(wanted.split(/[ :]/)))
  if (isListing) {
    for (const error of errors) warning(messageOf(error))
    const unknown = only.find((wanted) => !all.some((entry) => isNamed(entry, wanted)))
    const names = all.map(([name]) => name)
    if (unknown !== undefined && errors.length === 0)
      throw new UsageError(`'--only' names ${quote(unknown)}, which is no tool.${suggest(unknown, names)}`)
  }
  const chosen = only.length === 0 ? all : all.filter((entry) => only.some((wanted) => isNamed(entry, wanted)))
  return new Map(chosen.filter(([, node]) => !readOnly || effectOf(node) === 'read'))
}

/** A served command as MCP lists it. */
export function toTool(name: string, node: Node): Tool {
  const {help, effect, inputSchema} = schemaOf(node)
  const annotations = effect ? {readOnlyHint: effect === 'read', destructiveHint: effect === 'destructive'} : undefined
  return {name, description: help || `Runs ${quote(node.ctx.commandPath)}.`, inputSchema, annotations}
}
