import {statOf} from './stat.js'

// File systems keep time in steps of up to two seconds, so a younger file can change again without a sign.
const SETTLING_TIME = 2000
const MISSING = -1

type RawStat = (path: string, bigint: false, request: undefined, throwIfMissing: false) => Float64Array | undefined

let rawStat: RawStat | false | undefined

/**
 * Node 20's `statSync` makes four dates for each call, and takes 17 ms for 1,000 files where the call beneath it takes
 * 5. On Node 24 it still takes twice as long. That call is internal, so it is used only on versions that we have tested.
 */
function findRawStat(): RawStat | false {
  const {binding} = process as unknown as {binding: (name: string) => {stat: RawStat}}
  // Under --pending-deprecation or the permission model, something else stands in its place.
  const isNode = !('Bun' in globalThis || 'Deno' in globalThis)
  const isUsable =
    isNode && /^v2[024]\./.test(process.version) && binding.name === 'binding' && !('permission' in process)
  return isUsable && binding('fs').stat
}

function combine(ctimeMs: number, mtimeMs: number, size: number, inode: number): number {
  if (Date.now() - Math.max(ctimeMs, mtimeMs) < SETTLING_TIME) return 0
  return Math.round(ctimeMs * 1000 + mtimeMs * 7) + size * 8191 + (inode % 2 ** 32)
}

/** A number that changes when what `stat` says of a file does, or 0 if that cannot be relied on. */
export function stampOf(file: string): number {
  rawStat ??= findRawStat()
  if (!rawStat) {
    const stats = statOf(file)
    return stats ? combine(stats.ctimeMs, stats.mtimeMs, stats.size, stats.ino) : MISSING
  }
  try {
    const raw = rawStat(file, false, undefined, false)
    return raw ? combine(raw[14]! * 1e3 + raw[15]! / 1e6, raw[12]! * 1e3 + raw[13]! / 1e6, raw[8]!, raw[7]!) : MISSING
  } catch {
    return MISSING
  }
}
