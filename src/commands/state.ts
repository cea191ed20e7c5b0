import {types} from 'node:util'

import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import type {Context} from './context.js'
import {ambient} from './run.js'

/**
 * A resource shared by the commands and hooks of one run. It is created on first use and disposed when the run ends.
 */
export abstract class State {
  /**
   * With `'invocation'`, each `ctx.call` gets an instance of its own, which is disposed when that call ends. Use it for a
   * state that is built from options. The default is `'run'`.
   */
  declare static scope?: unknown

  /** Initialise the instance. If this is async, `Inject` waits for it and `ctx.state()` returns a promise. */
  setup?(ctx: Context): void | Promise<void>

  /** Release the resources that `setup` acquired. */
  dispose?(): void | Promise<void>
}

/** What `ctx.state()` returns for a class: the instance, or a promise of it if its `setup` is async. */
export type Ready<Instance> = Instance extends {setup(ctx: never): Promise<unknown>} ? Promise<Instance> : Instance

/** The instance of `type` for the run or the invocation that `ctx` belongs to. */
export function stateOf(type: new () => State, ctx: Context): unknown {
  const {run} = ctx
  const {scope = 'run'} = type as {scope?: unknown}
  const owner = scope === 'invocation' ? ctx.invocation : run.top
  if (owner.states.has(type)) return owner.states.get(type)
  if (typeof scope === 'string' && scope !== 'run' && scope !== 'invocation')
    warning(`The scope ${quote(scope)} of ${quote(type.name)} has no effect: it must be 'run' or 'invocation'.`)

  // What it opens must last as long as it does, whichever command happens to ask first.
  ambient.run({run, ctx, owner}, () => {
    const state = new type()
    // Registered after set-up, so that a state outlives the states that were built on it.
    const finish = (): State => {
      if (state.dispose) owner.addCloser('state', () => run.enter(ctx, () => state.dispose?.()))
      return state
    }
    const pending = state.setup?.(ctx)
    owner.states.set(type, types.isPromise(pending) ? pending.then(finish) : finish())
  })
  return owner.states.get(type)
}
