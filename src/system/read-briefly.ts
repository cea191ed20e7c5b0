// Touching fresh memory costs a start more than reading does, so files that are done with at once share one buffer.
// Our own code and the cache are read so, which takes about 4% off a warm run on Node 24.

import {closeSync, fstatSync, openSync, readSync} from 'node:fs'

const PIECE = 2 ** 15

const shared = Buffer.allocUnsafeSlow(2 ** 20)
const roomFor = (size: number): Buffer => (size <= shared.length ? shared : Buffer.allocUnsafe(size))

/** Read on from a file into `buffer`, from `start` up to `limit`. Returns where that ended: sooner, if the file did. */
function fill(descriptor: number, buffer: Buffer, start: number, limit: number): number {
  let end = start
  while (end < limit) {
    const count = readSync(descriptor, buffer, end, limit - end, null)
    if (count === 0) break
    end += count
  }
  return end
}

/** The text of a file, between `before` and `after`, which are ASCII. */
export function readBetween(before: string, file: string, after: string): string {
  const descriptor = openSync(file, 'r')
  try {
    const limit = before.length + fstatSync(descriptor).size
    const buffer = roomFor(limit + after.length)
    const end = fill(descriptor, buffer, buffer.write(before), limit)
    return buffer.toString('utf8', 0, end + buffer.write(after, end))
  } finally {
    closeSync(descriptor)
  }
}

/** The first half of a file, if the second half is the same. The bytes last only until the next file is read. */
export function readFirstCopy(file: string): Buffer | undefined {
  const descriptor = openSync(file, 'r')
  try {
    const half = fstatSync(descriptor).size >> 1
    const buffer = roomFor(half + PIECE)
    if (fill(descriptor, buffer, 0, half) < half) return undefined
    for (let start = 0; start < half; start += PIECE) {
      const size = Math.min(PIECE, half - start)
      const end = fill(descriptor, buffer, half, half + size)
      if (buffer.compare(buffer, half, end, start, start + size) !== 0) return undefined
    }
    return buffer.subarray(0, half)
  } finally {
    closeSync(descriptor)
  }
}
