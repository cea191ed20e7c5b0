import {constantCase, kebabCase} from '../system/names.js'
import {SayerError} from '../terminal/errors.js'
import type {Declaration} from './param.js'
import type {ParamInfo} from './param-info.js'
import {shapeOf, wordTypes, type Shape, type TypeLike} from './param-type.js'
import type {Settings} from './settings.js'
import {float, int} from './types/numbers.js'
import {boolean, oneOf, string} from './types/words.js'

/** A declaration under its key, with all that follows from its settings worked out. */
export interface Parameter extends Declaration {
  readonly key: string
  readonly info: ParamInfo
  readonly shape: Shape
  readonly secret: boolean
  /** It must end up with a value. */
  readonly required: boolean
  /** The declared default, or the one that its type implies. */
  readonly fallback: unknown
}

function typeOf({type, count, switches, offFlags, default: fallback}: Settings): TypeLike {
  if (count) return int({min: 0})
  if (switches) {
    return oneOf(
      Object.values(switches).map((value) => [String(value), value]),
      {},
    )
  }
  if (type !== undefined) return type
  if (typeof fallback === 'boolean' || offFlags) return boolean()
  if (typeof fallback === 'number') return Number.isSafeInteger(fallback) ? int() : float()
  if (fallback === undefined || typeof fallback === 'string' || typeof fallback === 'function') return string()
  throw new SayerError("this default needs a 'type' beside it.")
}

function flagsOf(key: string, {flags, short, switches}: Settings): string[] {
  if (switches) return Object.keys(switches)
  if (short !== undefined && !/^-?[^\s=-]$/u.test(short)) throw new SayerError("'short' must be one letter.")
  const long = flags ?? [`--${kebabCase(key)}`]
  return short === undefined ? [...long] : [...long, `-${short.replace('-', '')}`]
}

function offFlagsOf(flags: readonly string[], settings: Settings): readonly string[] | undefined {
  if (settings.offFlags || settings.default !== true || settings.switches) return settings.offFlags
  return flags.filter((flag) => flag.startsWith('--')).map((flag) => `--no-${flag.slice(2)}`)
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
  if (typeof fallback === 'function') return showDefault ? '(dynamic)' : undefined
  return fallback === false && !showDefault ? undefined : showValue(shape, fallback) || undefined
}

/** Work out what a declaration means under `key`. */
export function toParameter(key: string, declaration: Declaration): Parameter {
  const {kind, settings} = declaration
  const shape = shapeOf(typeOf(settings))
  const isOption = kind === 'option'
  const isBoolean = shape.form === 'scalar' && shape.isBoolean === true
  const takesNoWord = isOption && (isBoolean || settings.count === true || settings.switches !== undefined)
  const implied = settings.count ? 0 : isBoolean ? false : shape.form === 'collection' ? [] : undefined
  const fallback = settings.default !== undefined ? settings.default : settings.required ? undefined : implied
  const required = settings.required ?? fallback === undefined
  const secret = settings.secret === true || settings.hideInput === true
  const flags = isOption ? flagsOf(key, settings) : []

  const info: ParamInfo = {
    key,
    kind,
    flags,
    offFlags: isOption && isBoolean ? offFlagsOf(flags, settings) : undefined,
    words: takesNoWord ? [] : wordTypes(shape).map(({name, choices, range, path}) => ({name, choices, range, path})),
    metavar: settings.metavar ?? (isOption ? undefined : constantCase(key)),
    help: settings.help,
    repeats: shape.form === 'collection' || settings.count || undefined,
    switches: settings.switches && true,
    required: (required && fallback === undefined && !settings.prompt) || undefined,
    hidden: settings.hidden,
    deprecated: settings.deprecated,
    defaultText: defaultTextOf(settings, shape, secret),
    envvars: settings.envvar === undefined ? undefined : [settings.envvar].flat(),
    envSuffix: isOption && !declaration.typedOnly ? constantCase(key) : undefined,
    completes: settings.complete && true,
  }
  return {...declaration, key, info, shape, secret, required, fallback}
}

/** The parameters that take words, as the scanner wants them. */
export function scannable(parameters: readonly Parameter[]): ParamInfo[] {
  return parameters.filter(({state}) => !state).map(({info}) => info)
}

/** The parameters that help may tell of. */
export function describable(parameters: readonly Parameter[]): Parameter[] {
  return parameters.filter(({state, silent}) => !state && !silent)
}
