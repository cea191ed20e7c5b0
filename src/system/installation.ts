import {dirname} from 'node:path'

// The build fills these in.
declare const SAYER_VERSION: string
declare const SAYER_BUILD: string

/** The version of this package. */
export const VERSION = SAYER_VERSION

/** Tells this build from every other, whatever their versions. What one build has cached, another ignores. */
export const BUILD = SAYER_BUILD

/** The folder of this package. All our code runs from a bundle in its `dist` folder. */
export const PACKAGE_ROOT = dirname(__dirname)

/** What `'sayer'` and each of its subpaths export in this process. */
export function runningCopy(): Readonly<Record<string, Readonly<Record<string, unknown>>>> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the bundle that this code is part of
  return (require('./core.cjs') as {modules: ReturnType<typeof runningCopy>}).modules
}
