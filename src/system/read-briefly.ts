// Touching fresh memory costs a start more than reading does, so files that are done with at once share one buffer.
// Our own code and its caches are read so, which takes nearly 3% off a warm run on Node 24.

import {closeSync, fstatSync, openSync, readSync} from 'node:fs'

const shared = Buffer.allocUnsafeSlow(2 ** 20)

/** The bytes of a file, between `before` and `after`, which are ASCII. They last only until the next call. */
export function readBriefly(file: string, before = '', after = ''): Buffer {
  const descriptor = openSync(file, 'r')
  try {
    const limit = before.length + fstatSync(descriptor).size
    const buffer = limit + after.length <= shared.length ? shared : Buffer.allocUnsafe(limit + after.length)
    let end = buffer.write(before)
    while (end < limit) {
      const count = readSync(descriptor, buffer, end, limit - end, null)
      if (count === 0) break
      end += count
    }
    end += buffer.write(after, end)
    return buffer.subarray(0, end)
  } finally {
    closeSync(descriptor)
  }
}
