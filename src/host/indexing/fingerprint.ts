import {readFileSync, realpathSync} from 'node:fs'

import {hash} from '../hash.js'
import {statOf} from '../modules/resolve.js'

/** A file as it was: its path, what `stat` said of it, and a digest of its content and real path. */
export type Fingerprint = [file: string, stamp: string, digest: string]

// File systems keep time in steps of up to two seconds, so a younger file can change again without a sign.
const SETTLING_TIME = 2000

/** What `stat` says of a file, in a form that changes when it does. Empty if that cannot be relied on. */
export function stampOf(file: string): string {
  const stats = statOf(file)
  if (!stats || Date.now() - Math.max(stats.ctimeMs, stats.mtimeMs) < SETTLING_TIME) return ''
  return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
}

function digestOf(file: string): string {
  try {
    return hash(realpathSync.native(file) + readFileSync(file, 'latin1'))
  } catch {
    return ''
  }
}

/** The fingerprint of a file as it is now. */
export function fingerprint(file: string): Fingerprint {
  return [file, stampOf(file), digestOf(file)]
}

/** Compares fingerprints with the disk, looking at each file once. */
export class Freshness {
  readonly #stamps = new Map<string, string>()
  readonly #digests = new Map<string, string>()
  /** How many fingerprints have had their stamp brought up to date, which makes the next check quicker. */
  renewed = 0

  isFresh(print: Fingerprint): boolean {
    const [file, stamp, digest] = print
    if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file))
    const now = this.#stamps.get(file)!
    if (now !== '' && now === stamp) return true
    if (!this.#digests.has(file)) this.#digests.set(file, digestOf(file))
    if (this.#digests.get(file) !== digest) return false
    if (now !== stamp) this.renewed++
    print[1] = now
    return true
  }
}
