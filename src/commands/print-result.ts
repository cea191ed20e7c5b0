import {types} from 'node:util'

import {echo} from '../terminal/echo.js'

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
