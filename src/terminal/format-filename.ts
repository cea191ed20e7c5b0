import {basename} from 'node:path'

import {printableLine} from '../system/printable.js'
import {warnOfUnknownOptions} from './unknown-options.js'

/** A file name as it is safe to show: control characters are spelt out, and bytes that are no text become `�`. */
export function formatFilename(
  name: string | Uint8Array,
  options: {/** Leave out the folder. */ readonly shorten?: boolean} = {},
): string {
  warnOfUnknownOptions('formatFilename', options, ['shorten'])
  const text = Buffer.from(name).toString()
  return printableLine(options.shorten ? basename(text) : text)
}
