import type {ParamInfo} from '../params/param-info.js'
import {wordTypes} from '../params/param-type.js'
import {inResolutionOrder, resolveOne} from '../params/resolve.js'
import type {Completion} from '../params/settings.js'
import {computeDefaults, sourcesFor} from '../tree/defaults.js'
import type {Step} from '../tree/step.js'

/**
 * Give the contexts what values the command line has so far. Nothing is asked, and a value that is wrong is left out.
 */
async function resolveSoFar(levels: readonly Step[]): Promise<void> {
  for (const {node, scan} of levels) {
    const {parameters} = await node.load()
    const {ctx} = node
    const sources = sourcesFor(node, scan)
    ctx.resilientParsing = true
    for (const parameter of inResolutionOrder(parameters, sources)) {
      if (!parameter.state) await node.run.enter(ctx, () => resolveOne(parameter, sources, ctx, false)).catch(() => {})
    }
    await node.run.enter(ctx, () => computeDefaults(node)).catch(() => {})
  }
}

/**
 * Load the command, and call the `complete` callback of a parameter, or that of the type of its argument at `index`.
 */
export async function askCallback(
  levels: readonly Step[],
  param: ParamInfo,
  index: number,
  incomplete: string,
): Promise<Completion[]> {
  await resolveSoFar(levels)
  const isIt = ({info}: {info: ParamInfo}): boolean =>
    info.key === param.key && info.global === param.global && param.flags.every((flag) => info.flags.includes(flag))
  const {node} = levels.findLast((level) => level.node.spec.parameters.some(isIt))!
  const {settings, shape} = node.spec.parameters.find(isIt)!
  const complete = settings.complete ?? wordTypes(shape)[index]!.complete!
  const offers = await node.run.enter(node.ctx, async () => [
    ...((await complete(incomplete, node.ctx)) as Iterable<Completion>),
  ])
  // Some shells would put an offer in place of the argument, whatever it starts with.
  return offers.filter((offer) => (typeof offer === 'string' ? offer : offer.value).startsWith(incomplete))
}
