import {fromData} from '../params/from-data.js'
import type {ParamInfo} from '../params/param-info.js'
import {scan} from '../params/scan.js'
import {BadParameter, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import type {Node} from '../tree/node.js'
import type {Route} from '../tree/route.js'
import type {Step} from '../tree/step.js'
import {EXTRA, inputsOf} from './inputs.js'

/** The further arguments for a command that takes any. */
function extraIn(values: ReadonlyMap<string, unknown>): string[] {
  const extra = values.get(EXTRA) ?? []
  if (Array.isArray(extra) && extra.every((item) => typeof item !== 'object')) return extra.map(String)
  throw new BadParameter('Further arguments must be a list of strings.')
}

/** A plain oclif command parses for itself, so its values become arguments. */
function oclifWords(params: readonly ParamInfo[], values: ReadonlyMap<string, unknown>): string[] {
  const flags: string[] = []
  const args: string[] = []
  let skipped: string | undefined
  for (const {key, kind, words, repeats, offFlags = [], envvars = [], oclifValue} of params) {
    const value = values.get(key)
    if (value === undefined) {
      if (kind === 'argument') skipped ??= key
      continue
    }
    const items: unknown[] = repeats && Array.isArray(value) ? value : [value]
    const isFlag = words.length === 0
    if (items.some((item) => (isFlag ? typeof item !== 'boolean' : typeof item === 'object')))
      throw new BadParameter(`Invalid value for ${quote(key)}: it takes ${isFlag ? 'true or false' : 'text'}.`)
    const isOn = oclifValue?.isOn ?? envvars.some((name) => /^(?:1|true|y|yes)$/i.test(process.env[name] ?? ''))
    if (value === false && isFlag && isOn && offFlags.length === 0)
      throw new BadParameter(`Invalid value for ${quote(key)}: it is on, and the command has no way to turn it off.`)
    if (kind === 'argument' && skipped) throw new UsageError(`${quote(key)} needs ${quote(skipped)} as well.`)
    if (kind === 'argument') args.push(...items.map(String))
    else if (isFlag) flags.push(...(value ? [`--${key}`] : offFlags))
    else flags.push(...items.map((item) => `--${key}=${String(item)}`))
  }
  const extra = extraIn(values)
  if (extra.length > 0 && skipped) throw new UsageError(`Further arguments need ${quote(skipped)} as well.`)
  args.push(...extra)
  return args.length > 0 ? [...flags, '--', ...args] : flags
}

function stepOf(node: Node, values: ReadonlyMap<string, unknown>): Step {
  const words = (node.ctx.words = node.description.isOclif ? oclifWords(node.description.params, values) : [])
  const step = {node, words, scan: {...scan({params: []}, []), typed: new Map(node.typed), extra: extraIn(values)}}
  for (const {key, shape, info} of node.spec.parameters.filter((parameter) => values.has(parameter.key))) {
    const value = values.get(key)
    // Some clients give null for all that they leave out.
    if (value === null && info.words[0]?.name !== 'json') continue
    step.scan.typed.set(key, {flags: [], words: [], convert: (ctx) => fromData(shape, value, ctx)})
  }
  return step
}

/** The route that runs a loaded command with the `values` of a tool call. They win over what was typed for the app. */
export function routeOfCall(node: Node, values: Readonly<Record<string, unknown>>): Route {
  const inputs = inputsOf(node)
  const given = new Map(node.levels.map((level) => [level, new Map<string, unknown>()]))
  for (const [name, value] of Object.entries(values)) {
    const input = inputs.find((one) => one.name === name || one.rawName === name)
    if (!input) {
      const names = inputs.map((one) => one.name)
      throw new UsageError(`No such parameter ${quote(name)}.${suggest(name, names)}`)
    }
    if (value !== null || !input.owner.description.isOclif) given.get(input.owner)!.set(input.key, value)
  }
  const steps = [...given].map(([level, own]) => stepOf(level, own))
  return {groups: steps.slice(0, -1), commands: steps.slice(-1)}
}
