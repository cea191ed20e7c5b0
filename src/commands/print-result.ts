import {types} from 'node:util'

import {echo} from '../terminal/echo.js'
import type {Run} from './run.js'

// In milliseconds: how long a generator that never waits may keep a signal from being heard.
const LONGEST_TURN = 50
// Taken now, before a test can put fake timers in its place.
const nextTurn = setImmediate

const jsonKey = (key: unknown): string =>
  types.isDate(key) ? key.toISOString() : typeof key === 'object' ? JSON.stringify(key) : `${key as string}`

/** JSON for any data: a set is an array, a map an object, and a bigint a string, which no reader rounds. */
export function toJson(value: unknown, indent = 2): string | undefined {
  const replace = (_key: string, item: unknown): unknown => {
    if (typeof item === 'bigint') return item.toString()
    // A test runner may have made it in another realm.
    if (types.isSet(item)) return [...item]
    if (!types.isMap(item)) return item
    return Object.fromEntries([...item].map(([key, entry]) => [jsonKey(key), entry]))
  }
  return JSON.stringify(value, replace, indent)
}

/** Print what a command returned. */
export function printResult(result: unknown): void {
  const text = typeof result === 'string' ? result : toJson(result)
  if (text !== undefined) echo(text, {newline: !text.endsWith('\n')})
}

/** Whether it is what a generator function gives, async or not. */
export function isGenerator(value: unknown): value is AsyncIterable<unknown> {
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
      await new Promise(nextTurn)
      turnStart = Date.now()
    }
    run.throwIfAborted()
  }
}
