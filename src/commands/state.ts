import {types} from 'node:util'

import type {Context} from './context.js'

/** Something that the commands and hooks of one run share. It is built on first use and disposed when the run ends. */
export abstract class State {
  /** Get ready. If this is async, `Inject` waits for it and `ctx.state()` gives a promise. */
  setup?(ctx: Context): void | Promise<void>

  /** Release what `setup` took. */
  dispose?(): void | Promise<void>
}

/** What `ctx.state()` gives for a class: the instance, or a promise of it if its `setup` is async. */
export type Ready<Instance> = Instance extends {setup(ctx: never): Promise<unknown>} ? Promise<Instance> : Instance

/** The instance of `type` for the run that `ctx` belongs to. */
export function stateOf(type: new () => State, ctx: Context): unknown {
  const {states} = ctx.run
  if (!states.has(type)) {
    const state = new type()
    // Registered after set-up, so that a state outlives the states that were built on it.
    const finish = (): State => {
      if (state.dispose) ctx.onClose(() => state.dispose?.())
      return state
    }
    const pending = state.setup?.(ctx)
    states.set(type, types.isPromise(pending) ? pending.then(finish) : finish())
  }
  return states.get(type)
}
