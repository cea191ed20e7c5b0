import {basename} from 'node:path'

import {printableLine} from '../system/printable.js'
import {warnOfUnknownOptions} from './unknown-options.js'

/** Returns a file name that is safe to print: control characters are escaped, and invalid UTF-8 becomes `�`. */
export function formatFilename(
  name: string | Uint8Array,
  options: {/** Leave out the folder. */ readonly shorten?: boolean} = {},
): string {
  warnOfUnknownOptions('formatFilename', options, ['shorten'])
  const text = Buffer.from(name).toString()
  return printableLine(options.shorten ? basename(text) : text)
}
