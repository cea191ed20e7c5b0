import type {Cache} from './cache.js'
import {fingerprint, Freshness, type Fingerprint} from './fingerprint.js'

/** Names a path that a result depends on, whether or not there is a file. Call it before the path is read. */
export type DependOn = (path: string) => void

/** A result, and the files that it was made from. */
export interface Remembered<Value> {
  readonly value: Value
  readonly inputs: readonly Fingerprint[]
}

/** What `compute` returns, from the cache for as long as the files that it depends on are unchanged. */
export function remember<Value>(
  cache: Cache,
  kind: string,
  key: string,
  compute: (dependOn: DependOn) => Value,
): Remembered<Value> {
  const known = recall<Value>(cache, kind, key)
  if (known) return known
  const {dependOn, save} = record(cache, kind, key)
  return save(compute(dependOn))
}

/** The two halves of storing a result: naming what it depends on while it is made, and saving it. */
export function record(
  cache: Cache,
  kind: string,
  key: string,
  /** The fingerprints that were taken for other results of the same batch. */
  taken = new Map<string, Fingerprint>(),
): {dependOn: DependOn; save: <Value>(value: Value) => Remembered<Value>} {
  const inputs = new Map<string, Fingerprint>()
  return {
    dependOn(path) {
      if (!taken.has(path)) taken.set(path, fingerprint(path))
      inputs.set(path, taken.get(path)!)
    },
    save(value) {
      const made = {value, inputs: [...inputs.values()]}
      cache.write(kind, key, made)
      return made
    },
  }
}

/** What the cache holds under `key`, if the files that it was made from are unchanged. */
export function recall<Value>(cache: Cache, kind: string, key: string): Remembered<Value> | undefined {
  const stored = cache.read<Remembered<Value>>(kind, key)
  const freshness = new Freshness()
  if (!stored?.inputs.every(freshness.isFresh)) return undefined
  if (freshness.renewed > 0) cache.write(kind, key, stored)
  return stored
}
