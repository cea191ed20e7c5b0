import {readFileSync, realpathSync} from 'node:fs'

import {hash} from './hash.js'
import {stampOf} from './stamp.js'
import {statOf} from './stat.js'

/** A file as it was: its path, what `stat` said of it, and a digest of its content and real path. */
export type Fingerprint = [file: string, stamp: number, digest: string]

function digestOf(file: string): string {
  // A device may never end, and a pipe can be read only once.
  if (!statOf(file)?.isFile()) return ''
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
  readonly #stamps = new Map<string, number>()
  readonly #digests = new Map<string, string>()
  /** How many fingerprints have had their stamp brought up to date, which makes the next check quicker. */
  renewed = 0

  readonly isFresh = (print: Fingerprint): boolean => {
    const file = print[0]
    let stamp = this.#stamps.get(file)
    if (stamp === undefined) this.#stamps.set(file, (stamp = stampOf(file)))
    if (stamp !== 0 && stamp === print[1]) return true
    if (!this.#digests.has(file)) this.#digests.set(file, digestOf(file))
    if (this.#digests.get(file) !== print[2]) return false
    if (stamp !== print[1]) this.renewed++
    print[1] = stamp
    return true
  }
}
