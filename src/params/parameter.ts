import {SayerError} from '../system/errors.js'
import {constantCase, kebabCase} from '../system/names.js'
import type {Declaration} from './param.js'
import {negations, type ParamInfo, type WordInfo} from './param-info.js'
import {isBoolean, shapeOf, wordTypes, type Scalar, type Shape, type TypeLike} from './param-type.js'
import type {Settings} from './settings.js'
import {shortFlag, switchesOf, type Switch} from './switches.js'
import {float, int} from './types/numbers.js'
import {boolean, oneOf, string} from './types/words.js'

/** A declaration under its key, with all that follows from its settings worked out. */
export interface Parameter extends Declaration {
  readonly key: string
  readonly info: ParamInfo
  readonly shape: Shape
  readonly switches?: readonly Switch[]
  readonly secret: boolean
  /** It must end up with a value. */
  readonly required: boolean
  /** The declared default, or the one that its type implies. */
  readonly fallback: unknown
  /** What is wrong with its declaration, but does not keep it from working. */
  readonly warning?: string
}

function typeOf(settings: Settings, switches: readonly Switch[] | undefined): TypeLike {
  const {type, count, offFlags, flagValue} = settings
  if (count) return type && 'range' in shapeOf(type) ? type : int({min: 0})
  if (switches) {
    return oneOf(
      switches.map(({value}) => [String(value), value]),
      {},
    )
  }
  if (type !== undefined) return type
  const sample = settings.default === undefined ? flagValue : settings.default
  if (typeof sample === 'boolean' || offFlags) return boolean()
  if (typeof sample === 'number') {
    const isWhole = Number.isSafeInteger(sample) && Number.isSafeInteger(flagValue ?? 0)
    return isWhole ? int() : float()
  }
  if (sample === undefined || typeof sample === 'string' || typeof sample === 'function') return string()
  throw new SayerError("this default needs a 'type' beside it.")
}

function flagsOf(key: string, {flags, short}: Settings, switches: readonly Switch[] | undefined): string[] {
  if (switches) return switches.flatMap((one) => one.flags)
  if (short !== undefined && !/^-?[^\s=-]$/u.test(short)) throw new SayerError("'short' must be one letter.")
  const long = flags ?? [`--${kebabCase(key)}`]
  return short === undefined ? [...long] : [...long, shortFlag(short)]
}

function offFlagsOf(flags: readonly string[], settings: Settings): readonly string[] | undefined {
  const needsOne = settings.default === true || settings.default === null
  return settings.offFlags ?? (needsOne ? negations(flags) : undefined)
}

function wordInfo({name, choices, range, format, path, ignoresCase, complete}: Scalar): WordInfo {
  return {name, choices, range, format, path, ignoresCase, completes: complete && true}
}

/** The items of a collection's default, which may be an array, a set, a map or a plain object. */
export function itemsOf(value: unknown): unknown[] {
  if (typeof value !== 'object' || value === null) return [value]
  return Symbol.iterator in value ? [...(value as Iterable<unknown>)] : Object.entries(value)
}

/** A default, written the way a user would type it. */
export function showValue(shape: Shape, value: unknown): string {
  if (shape.form === 'scalar') return shape.show?.(value) ?? String(value)
  if (shape.form === 'tuple') return shape.items.map((item, at) => showValue(item, (value as unknown[])[at])).join(' ')
  return itemsOf(value)
    .map((item) => showValue(shape.item, item))
    .join(', ')
}

function defaultTextOf(settings: Settings, shape: Shape, secret: boolean): string | undefined {
  const {showDefault, default: fallback} = settings
  if (typeof showDefault === 'string') return showDefault
  if (showDefault === false || secret || fallback === undefined) return undefined
  if (fallback === null && isBoolean(shape)) return undefined
  if (typeof fallback === 'function') return showDefault ? '(dynamic)' : undefined
  return fallback === false && !showDefault ? undefined : showValue(shape, fallback) || undefined
}

/** Work out what a declaration means under `key`. */
export function toParameter(key: string, declaration: Declaration): Parameter {
  const {kind, settings} = declaration
  const switches = switchesOf(settings)
  const shape = shapeOf(typeOf(settings, switches))
  const isOption = kind === 'option'
  const hasFlagValue = settings.flagValue !== undefined
  const isOnOrOff = isOption && isBoolean(shape) && !hasFlagValue
  const takesNoWord = isOnOrOff || settings.count === true || switches !== undefined
  const implied = settings.count ? 0 : isBoolean(shape) ? false : shape.form === 'collection' ? [] : undefined
  const fallback = settings.default !== undefined ? settings.default : settings.required ? undefined : implied
  const required = settings.required ?? fallback === undefined
  const secret = settings.secret === true || settings.hideInput === true
  const flags = isOption ? flagsOf(key, settings, switches) : []

  const info: ParamInfo = {
    key,
    kind,
    flags,
    offFlags: isOnOrOff ? offFlagsOf(flags, settings) : undefined,
    words: takesNoWord ? [] : wordTypes(shape).map(wordInfo),
    optionalValue: hasFlagValue && !takesNoWord ? (settings.requireEquals ? 'attached' : 'next') : undefined,
    delimiter: shape.form === 'collection' ? settings.delimiter : undefined,
    isOclif: declaration.isOclif,
    isGreedy: declaration.isGreedy,
    passThrough: settings.passThrough,
    global: settings.global,
    section: settings.section,
    metavar: settings.metavar ?? (isOption ? undefined : constantCase(key)),
    help: settings.help,
    repeats: shape.form === 'collection' || settings.count || undefined,
    switches: switches?.map(({flags, help}) => ({flags, help})),
    required: (required && fallback === undefined && !settings.prompt) || undefined,
    hidden: settings.hidden,
    deprecated: settings.deprecated,
    defaultText: defaultTextOf(settings, shape, secret),
    hidesDefault: secret || settings.showDefault === false || undefined,
    typedOnly: declaration.typedOnly,
    envvars: settings.envvar === undefined ? undefined : [settings.envvar].flat(),
    envSuffix: isOption && !declaration.typedOnly ? constantCase(key) : undefined,
    completes: settings.complete && true,
  }
  const unexposed = declaration.unexposed ?? settings.exposeValue === false
  return {...declaration, key, info, shape, switches, secret, required, fallback, unexposed}
}

/** The parameters that take arguments, as the scanner wants them. */
export function scannable(parameters: readonly Parameter[]): ParamInfo[] {
  return parameters.filter(({state}) => !state).map(({info}) => info)
}

/** The parameters that help may show. */
export function describable(parameters: readonly Parameter[]): Parameter[] {
  return parameters.filter(({state, silent}) => !state && !silent)
}
