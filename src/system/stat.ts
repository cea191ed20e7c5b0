import {realpathSync, statSync, type Stats} from 'node:fs'

/** The same text for every name of a file, if it exists. On Windows, names that differ in case are one. */
export function identityOf(path: string): string {
  const real = statOf(path)?.isFile() ? realpathSync.native(path) : path
  return process.platform === 'win32' ? real.toLowerCase() : real
}

/** What is at `path`, or undefined if that cannot be determined, as with a link that leads nowhere or in a circle. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, {throwIfNoEntry: false})
  } catch {
    return undefined
  }
}
