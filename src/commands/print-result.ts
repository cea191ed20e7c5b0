import {types} from 'node:util'

import {echo} from '../terminal/echo.js'
import {currentRun} from './run.js'

/** The results that tell a person nothing, as that of a child process whose output has been seen. */
export const unprinted = new WeakSet<object>()

const jsonKey = (key: unknown): string =>
  types.isDate(key) ? key.toISOString() : typeof key === 'object' ? JSON.stringify(key) : `${key as string}`

/** JSON for any data: a set is an array, a map or an error an object, and a bigint a string, which no reader rounds. */
export function toJson(value: unknown, indent = 2): string | undefined {
  const replace = (_key: string, item: unknown): unknown => {
    if (typeof item === 'bigint') return item.toString()
    // A test runner may have made it in another realm.
    if (types.isSet(item)) return [...item]
    if (types.isNativeError(item) || item instanceof Error)
      return Object.assign({name: item.name, message: currentRun()?.redact(item.message) ?? item.message}, item)
    if (!types.isMap(item)) return item
    return Object.fromEntries([...item].map(([key, entry]) => [jsonKey(key), entry]))
  }
  return JSON.stringify(value, replace, indent)
}

/** Print what a command returned. */
export function printResult(result: unknown): void {
  const items = [result].flat() as object[]
  if (items.length > 0 && items.every((item) => unprinted.has(item))) return
  const text = typeof result === 'string' ? result : toJson(result)
  if (text !== undefined) echo(text, {newline: !text.endsWith('\n')})
}
