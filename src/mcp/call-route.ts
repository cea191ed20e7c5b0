import {fromData} from '../params/from-data.js'
import type {ParamInfo} from '../params/param-info.js'
import {scan} from '../params/scan.js'
import {BadParameter, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import type {Node} from '../tree/node.js'
import type {Route} from '../tree/route.js'
import type {Step} from '../tree/step.js'
import {inputsOf} from './inputs.js'

/** A plain oclif command parses for itself, so its values become words. */
function oclifWords(params: readonly ParamInfo[], values: ReadonlyMap<string, unknown>): string[] {
  const flags: string[] = []
  const args: string[] = []
  let skipped: string | undefined
  for (const {key, kind, words, repeats, offFlags = []} of params) {
    const value = values.get(key)
    if (value === undefined) {
      if (kind === 'argument') skipped ??= key
      continue
    }
    const items: unknown[] = repeats && Array.isArray(value) ? value : [value]
    const isFlag = words.length === 0
    if (items.some((item) => (isFlag ? typeof item !== 'boolean' : typeof item === 'object')))
      throw new BadParameter(`Invalid value for ${quote(key)}: it takes ${isFlag ? 'true or false' : 'text'}.`)
    if (kind === 'argument' && skipped) throw new UsageError(`${quote(key)} needs ${quote(skipped)} as well.`)
    if (kind === 'argument') args.push(...items.map(String))
    else if (isFlag) flags.push(...(value ? [`--${key}`] : offFlags))
    else flags.push(...items.map((item) => `--${key}=${String(item)}`))
  }
  return args.length > 0 ? [...flags, '--', ...args] : flags
}

function stepOf(node: Node, values: ReadonlyMap<string, unknown>): Step {
  const words = (node.ctx.words = node.description.isOclif ? oclifWords(node.description.params, values) : [])
  const step = {node, words, scan: {...scan({params: []}, []), typed: new Map(node.typed)}}
  for (const {key, shape, info} of node.spec.parameters.filter((parameter) => values.has(parameter.key))) {
    const value = values.get(key)
    // Some clients give null for all that they leave out.
    if (value === null && info.words[0]?.name !== 'json') continue
    step.scan.typed.set(key, {flags: [], words: [], convert: (ctx) => fromData(shape, value, ctx)})
  }
  return step
}

/** The route that runs a placed command with the `values` of a tool call. They win over what was typed for the app. */
export async function routeOfCall(node: Node, values: Readonly<Record<string, unknown>>): Promise<Route> {
  const levels = node.levels
  for (const level of levels) await level.load()
  const inputs = inputsOf(node)
  const names = inputs.map(({name}) => name)
  const unknown = Object.keys(values).find((name) => !names.includes(name))
  if (unknown !== undefined) throw new UsageError(`No such parameter ${quote(unknown)}.${suggest(unknown, names)}`)

  const steps = levels.map((level) => {
    const given = inputs.filter(
      ({owner, name}) =>
        owner === level && Object.hasOwn(values, name) && (values[name] !== null || !level.description.isOclif),
    )
    return stepOf(level, new Map(given.map(({key, name}) => [key, values[name]])))
  })
  return {groups: steps.slice(0, -1), commands: steps.slice(-1)}
}
