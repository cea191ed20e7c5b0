// In the child process: the commands that a server offers, and the one that a call names.

import {messageOf, SayerError, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import {suggest} from '../terminal/suggest.js'
import {describeInFull} from '../tree/describe.js'
import type {Node} from '../tree/node.js'
import {place} from '../tree/place.js'
import {prepareDefaults} from '../tree/preview.js'
import {isNamedBy, nameTools, type Named, type Path} from './names.js'
import {NO_SUCH_TOOL, type Call, type Listing, type Serving} from './protocol.js'
import {toTool} from './tool.js'
import {effectOf, isOffered, offeredCommands} from './tools.js'

const isChosen = (named: Named, {only = []}: Serving): boolean =>
  only.length === 0 || only.some((wanted) => isNamedBy(named, wanted))

const isServed = (named: Named, node: Node, serving: Serving): boolean =>
  isOffered(node) && isChosen(named, serving) && (!serving.readOnly || effectOf(node) === 'read')

/** Whether a command can be described, with all the groups that are around it. */
async function loads(node: Node): Promise<boolean> {
  try {
    for (const level of node.lineage) await level.describe()
    await place(node, 'describe')
    return true
  } catch {
    return false
  }
}

/** The paths below `node` of the `offered` commands and of the broken ones, in order. A broken one keeps its name. */
async function pathsBelow(node: Node, offered: ReadonlyMap<string, Node>): Promise<Path[]> {
  const paths: Path[] = []
  for (const child of await node.children()) {
    const {load, commands, origin} = child.mount
    const mayBeCommand = load !== undefined && !commands && !origin.isBuiltIn
    if (offered.has(JSON.stringify(child.path)) || (mayBeCommand && !(await loads(child)))) paths.push(child.path)
    paths.push(...(await pathsBelow(child, offered).catch(() => [])))
  }
  return paths
}

/** The tools that are served. It warns of the commands that are broken. */
export async function listTools(root: Node, serving: Serving, known: readonly Named[]): Promise<Listing> {
  const {nodes, errors} = await offeredCommands(root)
  for (const error of errors) warning(messageOf(error))
  const offered = new Map(nodes.map((node) => [JSON.stringify(node.path), node]))
  const own = offered.has('[]') ? [[]] : []
  const paths = errors.length === 0 ? nodes.map(({path}) => path) : [...own, ...(await pathsBelow(root, offered))]
  const names = nameTools(root.name, paths, known)

  const unknown = serving.only?.find((wanted) => !names.some((named) => isNamedBy(named, wanted)))
  if (unknown !== undefined && errors.length === 0) {
    const advice = suggest(unknown, new Map(names).keys())
    throw new UsageError(`'--only' names ${quote(unknown)}, which is not a tool.${advice}`)
  }
  const served = new Map<string, Node>()
  for (const named of names) {
    const node = offered.get(JSON.stringify(named[1]))
    if (node && isServed(named, node, serving)) served.set(named[0], node)
  }
  await describeInFull([...served.values()])
  await prepareDefaults([...served.values()], 'user')
  return {names, tools: [...served].map(([name, node]) => toTool(name, node, serving))}
}

/** Load the command of a call and its groups, and nothing else. It must still be one that is served. */
export async function loadTool(root: Node, {name, path, mustRead}: Call, serving: Serving): Promise<Node> {
  const noSuchTool = new SayerError(`No such tool ${quote(name)}.`, {code: NO_SUCH_TOOL})
  if (!isChosen([name, path], serving)) throw noSuchTool
  let node = root
  await root.load()
  for (const part of path) {
    const mount = await (await node.source())?.find(part, node.ctx)
    if (mount?.stray) throw new SayerError(mount.stray.reason)
    if (!mount) throw noSuchTool
    node = node.below(mount)
    await node.load()
  }
  node = await place(node, 'load')
  if (!isServed([name, path], node, serving)) throw noSuchTool
  if (mustRead && effectOf(node) !== 'read')
    throw new UsageError(`${quote(name)} is not known to be read-only, so it was not run. Use call_command.`)
  return node
}
