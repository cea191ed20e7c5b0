import {readdirSync, readFileSync, realpathSync} from 'node:fs'

import {hash} from './hash.js'
import {stampOf} from './stamp.js'
import {statOf} from './stat.js'

/** In place of a path, this and a name stand for an environment variable. Alone, it stands for which ones exist. */
export const VARIABLE = '$'

/**
 * A shell changes these from one command to the next, so a file that copies all environment variables would never be up
 * to date.
 */
export const RESTLESS = /^(?:_|OLDPWD|SHLVL|COMP_\w+|COLUMNS|LINES)$/

/** A file as it was: its path, what `stat` said of it, and a digest of its content and real path. */
export type Fingerprint = [file: string, stamp: number, digest: string]

function digestOf(file: string, env: NodeJS.ProcessEnv): string {
  if (file === VARIABLE)
    return hash(
      Object.keys(env)
        .filter((name) => !RESTLESS.test(name))
        .sort()
        .join(),
    )
  if (file.startsWith(VARIABLE)) return hash(JSON.stringify([env[file.slice(VARIABLE.length)]]))
  try {
    const stats = statOf(file)
    if (stats?.isDirectory()) return hash(readdirSync(file).join('/'))
    // A device may never end, and a pipe can be read only once.
    return stats?.isFile() ? hash(realpathSync.native(file) + readFileSync(file, 'latin1')) : ''
  } catch {
    return ''
  }
}

/** A number that changes with a file or an environment variable, or 0 if that cannot be relied on. */
export function stampOfInput(path: string, env = process.env): number {
  return path.startsWith(VARIABLE) ? parseInt(digestOf(path, env).slice(0, 12), 16) : stampOf(path)
}

/** The fingerprint of a file or an environment variable as it is now. */
export function fingerprint(path: string, env = process.env): Fingerprint {
  return [path, stampOfInput(path, env), digestOf(path, env)]
}

/** Compares fingerprints with the disk, looking at each file once. */
export class Freshness {
  readonly #stamps = new Map<string, number>()
  readonly #digests = new Map<string, string>()
  /** How many fingerprints have had their stamp brought up to date, which makes the next check quicker. */
  renewed = 0

  readonly isFresh = (print: Fingerprint): boolean => {
    const file = print[0]
    const stamp = this.#stamps.get(file) ?? stampOfInput(file)
    this.#stamps.set(file, stamp)
    if (stamp !== 0 && stamp === print[1]) return true
    if (!this.#digests.has(file)) this.#digests.set(file, digestOf(file, process.env))
    if (this.#digests.get(file) !== print[2]) return false
    if (stamp !== print[1]) this.renewed++
    print[1] = stamp
    return true
  }
}
