import {echo} from '../terminal/echo.js'

const jsonKey = (key: unknown): string =>
  key instanceof Date ? key.toISOString() : typeof key === 'object' ? JSON.stringify(key) : `${key as string}`

/** JSON for any data: a set is an array, a map an object, and a bigint a string, which no reader rounds. */
function toJson(value: unknown): string | undefined {
  const replace = (_key: string, item: unknown): unknown => {
    if (typeof item === 'bigint') return item.toString()
    if (item instanceof Set) return [...(item as Set<unknown>)]
    if (!(item instanceof Map)) return item
    return Object.fromEntries([...(item as Map<unknown, unknown>)].map(([key, entry]) => [jsonKey(key), entry]))
  }
  return JSON.stringify(value, replace, 2)
}

/** Print what a command returned. */
export function printResult(result: unknown): void {
  const text = typeof result === 'string' ? result : toJson(result)
  if (text !== undefined) echo(text, {newline: !text.endsWith('\n')})
}
