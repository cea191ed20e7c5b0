import * as libraries from '../system/libraries.js'
import {mainRealm} from '../system/realm.js'

const ENTRIES = {sayer: libraries.ownIndex, 'sayer/host': libraries.ownHost, 'sayer/testing': libraries.ownTesting}

/** What `'sayer'`, or one of its subpaths, exports in this process. */
export function hostExports(specifier: string): Readonly<Record<string, unknown>> {
  return ENTRIES[specifier as keyof typeof ENTRIES]()
}

/** Have any other copy of this package that Node loads from now on return this copy's exports. */
export function announceRunningCopy(): void {
  const getters = Object.entries(ENTRIES).map(([specifier, get]) => [specifier, {get}] as const)
  mainRealm()[Symbol.for('sayer.running')] ??= Object.defineProperties({}, Object.fromEntries(getters))
}
