import {SayerError} from '../../system/errors.js'
import {checkSettingNames} from '../check-names.js'
import {BadValue, textual, type JsonSchema, type ParamType} from '../param-type.js'

/** The bounds of a number. */
export interface RangeOptions {
  /** The minimum value. */
  readonly min?: number
  /** The maximum value. */
  readonly max?: number
  /** Make `min` exclusive. */
  readonly minOpen?: boolean
  /** Make `max` exclusive. */
  readonly maxOpen?: boolean
  /** Clamp an out-of-range value to the nearest bound, instead of rejecting it. */
  readonly clamp?: boolean
}

const WHOLE = /^[+-]?\d+$/
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

/** The text of a number without the space around it, or the underscores that may group its digits. */
const bare = (text: string): string => text.trim().replace(/(?<=\d)_(?=\d)/g, '')

function describeRange({min, max, minOpen, maxOpen}: RangeOptions): string | undefined {
  if (min !== undefined && max !== undefined && !minOpen && !maxOpen) return `${min} to ${max}`
  const bounds: string[] = []
  if (min !== undefined) bounds.push(`${minOpen ? 'above' : 'at least'} ${min}`)
  if (max !== undefined) bounds.push(`${maxOpen ? 'below' : 'at most'} ${max}`)
  return bounds.join(' and ') || undefined
}

function checkRange(options: RangeOptions, owner: string): void {
  checkSettingNames(options, ['min', 'max', 'minOpen', 'maxOpen', 'clamp'], owner)
  if ((options.min ?? -Infinity) > (options.max ?? Infinity))
    throw new SayerError(`the 'min' of ${owner} is above its 'max'.`)
}

function withinRange(value: number, text: string, options: RangeOptions): number {
  const {min = -Infinity, max = Infinity, minOpen, maxOpen, clamp} = options
  // Only whole numbers are clamped to an open bound.
  if (clamp) return Math.min(Math.max(value, minOpen ? Math.floor(min) + 1 : min), maxOpen ? Math.ceil(max) - 1 : max)
  const isOnOpenBound = (minOpen && value === options.min) || (maxOpen && value === options.max)
  if (value >= min && value <= max && !isOnOpenBound) return value
  const range = describeRange(options)!
  throw new BadValue(text, `is not in the range${range.includes(' to ') ? '' : ': it must be'} ${range}.`)
}

function schemaOf(type: string, {min, max, minOpen, maxOpen}: RangeOptions, limit: number): JsonSchema {
  const finite = (bound: number): number | undefined => (Number.isFinite(bound) ? bound : undefined)
  return {
    type,
    [minOpen ? 'exclusiveMinimum' : 'minimum']: finite(Math.max(min ?? -limit, -limit)),
    [maxOpen ? 'exclusiveMaximum' : 'maximum']: finite(Math.min(max ?? limit, limit)),
  }
}

function wholeDigits(text: string): string {
  const digits = WHOLE.test(text) ? text : bare(text)
  if (!WHOLE.test(digits)) throw new BadValue(text, 'is not a valid integer. Write digits only, such as 1500.')
  return digits
}

/** A decimal integer: `types.int({min: 0, max: 20, clamp: true})`. */
export function int(options: RangeOptions = {}): ParamType<number> {
  checkRange(options, 'types.int()')
  return textual({
    name: 'integer',
    range: describeRange(options),
    schema: () => schemaOf('integer', options, Number.MAX_SAFE_INTEGER),
    parse(text) {
      const value = Number(wholeDigits(text))
      if (!Number.isSafeInteger(value)) {
        throw new BadValue(text, `is too large for an integer, which ends at ±${Number.MAX_SAFE_INTEGER}.`)
      }
      return withinRange(value === 0 ? 0 : value, text, options)
    },
  })
}

/** A finite number, optionally with a decimal point or an exponent: `types.float({min: 0})`. */
export function float(options: RangeOptions = {}): ParamType<number> {
  checkRange(options, 'types.float()')
  if (options.clamp && (options.minOpen || options.maxOpen))
    throw new SayerError('types.float() cannot clamp to an open bound, as no number is nearest to it.')
  return textual({
    name: 'float',
    range: describeRange(options),
    schema: () => schemaOf('number', options, Infinity),
    // No one can type an infinite value, but an author may mean one as "no limit".
    fromDefault: (value) => withinRange(value as number, String(value), options),
    parse(text) {
      const value = DECIMAL.test(bare(text)) ? Number(bare(text)) : NaN
      if (!Number.isFinite(value)) {
        throw new BadValue(text, 'is not a valid number. Write it with a point and no commas, such as 1.5.')
      }
      return withinRange(value, text, options)
    },
  })
}

/** An integer of any size. */
export function bigint(): ParamType<bigint> {
  return textual({
    name: 'integer',
    schema: () => ({type: 'string', pattern: '^-?\\d+$'}),
    parse: (text) => BigInt(wholeDigits(text)),
  })
}
