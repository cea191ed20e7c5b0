import {existsSync, realpathSync} from 'node:fs'
import {dirname, join} from 'node:path'
import {fileURLToPath} from 'node:url'

import {SayerError} from '../system/errors.js'
import {decode, readLimited} from '../system/text-file.js'

const LARGEST = 2 ** 24

/** The file of the first frame of a stack, or else the script that Node runs. */
function fileOf(stack: string): string | undefined {
  const place = /^\s+at (?:.*? \()?((?:file:\/\/|\/|[A-Za-z]:\\).*):\d+:\d+\)?$/m.exec(stack)?.[1]
  const file = place?.startsWith('file:') ? fileURLToPath(place) : place
  return [file, process.argv[1]].find((path) => path !== undefined && existsSync(path))
}

/** The version of the package that `file` belongs to, if it has one. */
export function versionOfPackageAt(file: string): string | undefined {
  for (let path = realpathSync(file); path !== dirname(path); path = dirname(path)) {
    const manifest = join(dirname(path), 'package.json')
    if (!existsSync(manifest)) continue
    const {name, version} = JSON.parse(decode(readLimited(manifest, LARGEST))) as Record<string, unknown>
    if (typeof version === 'string') return version
    // One without a name may only set the module format of a build folder.
    if (name !== undefined) break
  }
  return undefined
}

/** The version of the package whose code is at the top of `stack`. */
export function packageVersion(stack = ''): string {
  const file = fileOf(stack)
  const version = file && versionOfPackageAt(file)
  if (version) return version
  throw new SayerError(
    "versionOption() has no version to show: give it one, or set the 'version' of the app or of its package.json.",
  )
}
