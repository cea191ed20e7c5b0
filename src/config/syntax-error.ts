import {quote} from '../system/printable.js'

/** How deep the values of a config file may nest. */
export const MAX_DEPTH = 100

/** A fault in the text of a config file, at an offset. It never quotes a value, which may be a secret. */
export class ConfigSyntaxError extends Error {
  constructor(
    reason: string,
    readonly offset: number,
  ) {
    super(reason)
  }

  static tooDeep(offset: number): ConfigSyntaxError {
    return new ConfigSyntaxError(`it is nested deeper than the limit of ${MAX_DEPTH} levels`, offset)
  }

  static repeated(key: string, offset: number): ConfigSyntaxError {
    return new ConfigSyntaxError(`the key ${quote(key)} is given twice`, offset)
  }
}
