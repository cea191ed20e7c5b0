import {inResolutionOrder, resolveOne} from '../params/resolve.js'
import type {Completion} from '../params/settings.js'
import type {Step} from '../tree/route.js'

/**
 * Load the command, and call the `complete` callback of one of its parameters.
 * The contexts get what values the line has so far. Nothing is asked, and a value that is wrong is left out.
 */
export async function askCallback(levels: readonly Step[], key: string, incomplete: string): Promise<Completion[]> {
  for (const {node, scan} of levels) {
    const {parameters} = await node.load()
    const {ctx} = node
    const sources = node.sourcesFor(scan)
    ctx.resilientParsing = true
    for (const parameter of inResolutionOrder(parameters, sources)) {
      if (!parameter.state) await node.run.enter(ctx, () => resolveOne(parameter, sources, ctx, false)).catch(() => {})
    }
  }
  const {node} = levels.at(-1)!
  const {complete} = (await node.load()).parameters.find((parameter) => parameter.key === key)!.settings
  const offers = await node.run.enter(node.ctx, async () => [...(await complete!(incomplete, node.ctx))])
  // Some shells would put an offer in place of the word, whatever it starts with.
  return offers.filter((offer) => (typeof offer === 'string' ? offer : offer.value).startsWith(incomplete))
}
