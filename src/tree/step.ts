import {spellings, type ParamInfo} from '../params/param-info.js'
import {scan, type Grammar, type Scan, type Typed} from '../params/scan.js'
import {UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import type {Node} from './node.js'
import {claim, globalsAt, helpOptionAt, jsonOptionAt, withOffFlags} from './options.js'

/** One command or group of a command line, with its own arguments split. */
export interface Step {
  readonly node: Node
  readonly scan: Scan
  /** The arguments after its name. In a chain, they end where the next command starts. */
  readonly words: readonly string[]
}

/** Where a command or group stands on its line. */
export interface Position {
  /** Another command may follow it. */
  readonly isChained?: boolean
  /** A `--` before it has ended the global options. */
  readonly isAfterDashes?: boolean
}

/** What may be typed for `node`. */
export function grammarOf(node: Node, {isChained, isAfterDashes}: Position): Grammar {
  const {isGroup, ignoreUnknownOptions, allowInterspersedArgs} = node.description
  const params = node.description.isOclif ? node.description.params : withOffFlags(node, node.scannable)
  const help = helpOptionAt(node)
  // In a chain, a command's options end at its first argument. Help must not become one more of those.
  const isHelpLate = isChained && !ignoreUnknownOptions
  return {
    params: params.concat(jsonOptionAt(node) ?? [], help ? {...help, global: isHelpLate} : []),
    inherited: isAfterDashes ? [] : globalsAt(node).map(({info}) => info),
    ignoreUnknownOptions,
    allowInterspersedArgs: !isChained && allowInterspersedArgs !== false,
    leadsOn: isGroup === true || (isChained && allowInterspersedArgs !== false),
  }
}

/**
 * The options of the root groups and inner groups that may be around a command below `group`. Which of them is on the
 * line shows only when the command is found.
 */
async function possibleOptions(group: Node, grammar: Grammar): Promise<ParamInfo[]> {
  const taken = new Set([...grammar.params, ...grammar.inherited!].flatMap(spellings))
  const found: ParamInfo[] = []
  const {unnamedGroupsAt} = await import('./unnamed.js')
  for (const level of group.lineage.filter(({role}) => role === 'named')) {
    for (const node of (await unnamedGroupsAt(level)).nodes) {
      const params = withOffFlags(node, node.scannable).filter(({kind}) => kind === 'option')
      for (const declared of params.filter(({global}) => global || level === group)) {
        const info = claim(declared, taken)
        if (info) found.push(info)
      }
    }
  }
  return found
}

/** Split the arguments that follow the name of `node`. */
export async function takeStep(node: Node, words: readonly string[], position: Position): Promise<Step> {
  const grammar = grammarOf(node, position)
  let result = scan(grammar, words)
  if (node.description.isGroup && !position.isAfterDashes && (result.unknown || result.extra[0]?.startsWith('-'))) {
    const more = await possibleOptions(node, grammar)
    if (more.length > 0) result = scan({...grammar, inherited: [...grammar.inherited!, ...more]}, words)
  }
  const {error, unknown} = result
  const declares = ({description}: Node): boolean =>
    description.params.some((param) => !param.hidden && spellings(param).includes(unknown!.flag))
  const owner = unknown && node.parent?.lineage.findLast(declares)
  if (owner)
    error!.message = `No such option ${quote(unknown.flag)} here. It goes right after ${quote(owner.ctx.commandPath)}.`
  return {node, scan: result, words}
}

/** Split off the arguments of one command of a chain. `rest` holds all that are left, the next one last. */
export async function takeChainedStep(node: Node, rest: string[], isAfterDashes: boolean): Promise<Step> {
  // Scanning all that is left for each command would take quadratic time and memory.
  for (let size = 8; ; size *= 2) {
    const words = rest.slice(-size).reverse()
    const {scan} = await takeStep(node, words, {isChained: true, isAfterDashes})
    if (words.length < rest.length && !(scan.optionsEnded && scan.extra.length > 0)) continue
    const extra = scan.extra.splice(0)
    rest.length -= words.length
    for (const word of extra.toReversed()) rest.push(word)
    return {node, scan, words: words.slice(0, words.length - extra.length)}
  }
}

function append(typed: Map<string, Typed>, key: string, more: Typed): void {
  const all = typed.get(key) ?? {flags: [], words: []}
  for (const at of more.omitted ?? []) (all.omitted ??= new Set()).add(all.words.length + at)
  for (const flag of more.flags) all.flags.push(flag)
  for (const word of more.words) all.words.push(word)
  typed.set(key, all)
}

/** The parameter of `owner` that takes what was scanned as `info` at `step`, if it has one. */
function takerOf(owner: Node, step: Node, info: ParamInfo, {flags}: Typed): ParamInfo | undefined {
  const isUnnamed = owner.role !== 'named'
  if (owner === step || !(isUnnamed || step.lineage.includes(owner))) return undefined
  // Another folder's option of the same spelling may have been scanned in its place.
  const isAlike = (param: ParamInfo): boolean =>
    param.key === info.key
      ? spellings(param).some((flag) => spellings(info).includes(flag))
      : isUnnamed && param.words.length === info.words.length && flags.every((flag) => spellings(param).includes(flag))
  const isAccepted = ({global}: ParamInfo): boolean =>
    global === true || (isUnnamed && step.description.isGroup === true)
  return withOffFlags(owner, owner.scannable).find((param) => isAccepted(param) && isAlike(param))
}

/** Give each group what was typed for it at other levels. An option that none has is an error if there `isCommand`. */
export function handOverGlobals(groups: readonly Step[], steps: readonly Step[], isCommand: boolean): void {
  for (const step of steps) {
    for (const [info, typed] of step.scan.inherited) {
      const owner = groups.findLast(({node}) => takerOf(node, step.node, info, typed))
      if (owner) append(owner.scan.typed, takerOf(owner.node, step.node, info, typed)!.key, typed)
      else if (isCommand)
        step.scan.error ??= new UsageError(`No such option ${quote(typed.flags[0]!)} for this command.`)
    }
  }
}
