// Yarn's Plug'n'Play makes no `node_modules`. Packages are found by hooks that Yarn adds to the processes that it starts.

import {existsSync} from 'node:fs'
import {dirname, join} from 'node:path'

/** Whether Yarn has started this process with those hooks. */
export function isUnderPlugAndPlay(): boolean {
  return process.versions.pnp !== undefined
}

/** The folder of the package that Yarn gives to code in the folder `from`, if it gives one. */
export function locateByYarn(name: string, from: string): string | undefined {
  if (!isUnderPlugAndPlay()) return undefined
  const issuer = join(from, 'package.json')
  try {
    const yarn = process.getBuiltinModule('node:module').createRequire(issuer)('pnpapi') as {
      resolveToUnqualified(name: string, issuer: string): string | null
    }
    return yarn.resolveToUnqualified(name, issuer) ?? undefined
  } catch {
    // The folder is in no Yarn project, or does not depend on the package.
    return undefined
  }
}

/** A sentence to follow the message that a package was not found from `folder`, if that is for want of Yarn. */
export function hintAtYarn(folder: string): string {
  if (isUnderPlugAndPlay()) return ''
  if (existsSync(join(folder, '.pnp.cjs'))) {
    return " This project uses Yarn Plug'n'Play, so run the command through Yarn: 'yarn sayer', or 'yarn exec sayer' for a global install."
  }
  return dirname(folder) === folder ? '' : hintAtYarn(dirname(folder))
}
