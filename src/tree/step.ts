import {spellings, type ParamInfo} from '../params/param-info.js'
import {beforeDashes, scan, type Grammar, type Scan, type Typed} from '../params/scan.js'
import {UsageError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import type {Node} from './node.js'
import {claim, globalsAt, HELP_KEY, helpOptionAt, jsonOptionAt, withOffFlags} from './options.js'

/** One command or group of a command line, with its own words split. */
export interface Step {
  readonly node: Node
  readonly scan: Scan
}

/** Where a command or group stands on its line. */
export interface Position {
  /** Another command may follow it. */
  readonly isChained?: boolean
  /** A `--` before it has ended the global options. */
  readonly isAfterDashes?: boolean
}

function grammarOf(node: Node, {isChained, isAfterDashes}: Position): Grammar {
  const {isGroup, ignoreUnknownOptions, allowInterspersedArgs} = node.description
  const params = node.description.isOclif ? node.description.params : withOffFlags(node, node.scannable)
  return {
    params: params.concat(jsonOptionAt(node) ?? [], helpOptionAt(node) ?? []),
    inherited: isAfterDashes ? [] : globalsAt(node).map(({info}) => info),
    ignoreUnknownOptions,
    allowInterspersedArgs: !isChained && allowInterspersedArgs !== false,
    leadsOn: isGroup === true || (isChained && allowInterspersedArgs !== false),
  }
}

/** A plain oclif command parses for itself when it runs. It gets its words without the global options. */
export function oclifStep(node: Node, words: readonly string[], position: Position): Step {
  const grammar = grammarOf(node, position)
  const {inherited, inheritedAt} = scan({...grammar, ignoreUnknownOptions: true}, words)
  const own = (node.ctx.words = words.filter((_, at) => !inheritedAt.has(at)))
  const help = grammar.params.filter(({key}) => key === HELP_KEY)
  // oclif knows only `--help`. Another spelling may be a flag's value, or be among the words that a command passes on.
  const allowInterspersedArgs = !node.description.allowExtraArgs
  const isTyped = scan({params: grammar.params, ignoreUnknownOptions: true, allowInterspersedArgs}, own).typed.has(
    HELP_KEY,
  )
  const asked = beforeDashes(own).filter((word) => help[0]?.flags.includes(word) && (isTyped || word === HELP_KEY))
  return {node, scan: {...scan({params: help}, asked), inherited}}
}

/**
 * The options of the nameless groups around the folders that a command below `group` may come from. Which of them is
 * on the line shows only when the command is found.
 */
async function wrapperOptions(group: Node, grammar: Grammar): Promise<ParamInfo[]> {
  const taken = new Set([...grammar.params, ...grammar.inherited!].flatMap(spellings))
  const found: ParamInfo[] = []
  const {describeWrappers} = await import('./wrappers.js')
  for (const level of group.lineage) {
    for (const {params} of (await describeWrappers(level)).descriptions) {
      for (const declared of params.filter(({global}) => global || level === group)) {
        const info = claim(declared, taken)
        if (info) found.push(info)
      }
    }
  }
  return found
}

/** Split the words that follow the name of `node`. */
export async function takeStep(node: Node, words: readonly string[], position: Position): Promise<Step> {
  node.ctx.words = words
  const grammar = grammarOf(node, position)
  let result = scan(grammar, words)
  if (node.description.isGroup && !position.isAfterDashes && (result.unknown || result.extra[0]?.startsWith('-'))) {
    const more = await wrapperOptions(node, grammar)
    if (more.length > 0) result = scan({...grammar, inherited: [...grammar.inherited!, ...more]}, words)
  }
  const {error, unknown} = result
  const declares = ({description}: Node): boolean =>
    description.params.some((param) => !param.hidden && spellings(param).includes(unknown!.flag))
  const owner = unknown && node.parent?.lineage.findLast(declares)
  if (owner)
    error!.message = `No such option ${quote(unknown.flag)} here. It goes right after ${quote(owner.ctx.commandPath)}.`
  return {node, scan: result}
}

function append(typed: Map<string, Typed>, key: string, more: Typed): void {
  const {flags = [], words = [], omitted = []} = typed.get(key) ?? {}
  const places = [...omitted, ...[...(more.omitted ?? [])].map((at) => words.length + at)]
  typed.set(key, {
    flags: [...flags, ...more.flags],
    words: [...words, ...more.words],
    omitted: places.length > 0 ? new Set(places) : undefined,
  })
}

/** Give each group what was typed for it at other levels. An option that none has is an error if there `isCommand`. */
export function handOverGlobals(groups: readonly Step[], steps: readonly Step[], isCommand: boolean): void {
  for (const step of steps) {
    for (const [info, typed] of step.scan.inherited) {
      const isIt = (owner: Node, param: ParamInfo): boolean =>
        param.key === info.key &&
        (param.global === true || owner.parent === step.node) &&
        spellings(param).some((flag) => spellings(info).includes(flag))
      const isAbove = (owner: Node): boolean =>
        owner !== step.node && (owner.name === '' || step.node.lineage.includes(owner))
      const owner = groups.findLast(
        ({node}) => isAbove(node) && withOffFlags(node, node.scannable).some((param) => isIt(node, param)),
      )
      if (owner) append(owner.scan.typed, info.key, typed)
      else if (isCommand)
        step.scan.error ??= new UsageError(`No such option ${quote(typed.flags[0]!)} for this command.`)
    }
  }
}
