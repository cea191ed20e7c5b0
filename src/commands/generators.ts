// A generator does nothing until someone asks it for a value. So none may be dropped.

import {nextTurn} from '../system/turns.js'
import type {Context} from './context.js'
import type {Run} from './run.js'

// In milliseconds: how long a generator that never waits may keep a signal from being heard.
const LONGEST_TURN = 50

/** Whether it is what a generator function returns, async or not. */
export function isGenerator(value: unknown): value is AsyncGenerator<unknown> {
  return /^\[object (?:Async)?Generator\]$/.test(Object.prototype.toString.call(value))
}

/** Hand each value of a generator to `take` as it comes, until the run is aborted. */
export async function drain(
  values: AsyncIterable<unknown>,
  run: Run,
  take: (value: unknown) => unknown,
): Promise<void> {
  let turnStart = Date.now()
  for await (const value of values) {
    await take(value)
    if (Date.now() - turnStart > LONGEST_TURN) {
      await nextTurn()
      turnStart = Date.now()
    }
    run.throwIfAborted()
  }
}

/** Wait for what a hook or a group's `run` has returned. A generator is run to its end, and its values are dropped. */
export async function runToEnd(returned: unknown, ctx: Context): Promise<void> {
  const result: unknown = await returned
  if (!isGenerator(result)) return
  const {obj} = ctx
  // `(_, ctx) => (ctx.obj = lines())` returns the generator that it hands to a command.
  if (result === obj || Object.values(Object(obj) as object).includes(result)) return
  for await (const value of result) void value
}

/** If the command of `ctx` has returned a generator to other code, have the run fail unless that code starts it. */
export function expectStart(result: unknown, {run, commandPath}: Context): void {
  if (!isGenerator(result)) return
  run.unstarted.set(result, commandPath)
  for (const method of ['next', 'return', 'throw'] as const) {
    const original = result[method].bind(result)
    function noteStart(value: unknown): unknown {
      run.unstarted.delete(result as object)
      return original(value)
    }
    Object.defineProperty(result, method, {value: noteStart, configurable: true, writable: true})
  }
}
