import {statSync, type Stats} from 'node:fs'

/** What is at `path`, or undefined if that cannot be told, as with a link that leads nowhere or in a circle. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, {throwIfNoEntry: false})
  } catch {
    return undefined
  }
}
