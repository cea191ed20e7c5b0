import {inResolutionOrder, noteSecrets, resolveOne} from '../params/resolve.js'
import {scan} from '../params/scan.js'
import {findOffer} from '../params/sources.js'
import {isExit} from '../system/errors.js'
import {sourcesFor} from './defaults.js'
import type {Step} from './step.js'

/**
 * Resolve the eager parameters of a group before its own `getCommand` is asked, which may depend on them. One that
 * fails, or for which the rest of the line turns out to hold more, is resolved again in its turn.
 */
export async function resolveEarly({node, scan: own, words}: Step): Promise<void> {
  const {ctx, spec} = node
  ctx.words = words
  const eager = spec.parameters.filter(({settings}) => settings.eager)
  const globals = eager.map(({info}) => info).filter(({global}) => global)
  const later = scan({params: globals, ignoreUnknownOptions: true}, own.hasDashes ? [] : own.extra).typed
  const typed = new Map([...own.typed, ...later])
  const sources = sourcesFor(node, {typed})
  noteSecrets(spec.parameters, sources, ctx)
  for (const parameter of inResolutionOrder(eager, sources)) {
    // The line may still turn out to ask for help, for which nothing is asked.
    if (parameter.settings.prompt && !findOffer(parameter, sources)) continue
    try {
      await node.run.enter(ctx, () => resolveOne(parameter, sources, ctx, false))
      node.resolvedEarly.set(parameter.key, JSON.stringify(typed.get(parameter.key)))
    } catch (error) {
      if (isExit(error)) throw error
      return
    }
  }
}
