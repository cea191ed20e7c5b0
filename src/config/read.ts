import {reasonOf, SayerError} from '../system/errors.js'
import {decode, readLimited} from '../system/text-file.js'

const MAX_BYTES = 2 ** 20

/** The error for a config file that cannot be used. */
export function configError(place: string, reason: string, cause?: unknown): SayerError {
  return new SayerError(`Cannot read ${place}: ${reason.replace(/[^.?]$/, '$&.')}`, {cause})
}

/** The bytes of a config file, and its text. */
export function readConfigText(file: string): {bytes: Buffer; text: string} {
  try {
    const bytes = readLimited(file, MAX_BYTES)
    return {bytes, text: decode(bytes)}
  } catch (error) {
    throw configError(file, reasonOf(error), error)
  }
}
