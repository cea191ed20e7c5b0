import {types} from 'node:util'
import {delimiter, dirname, isAbsolute, relative, resolve} from 'node:path'

import {BadParameter} from '../system/errors.js'
import {configData, configPairs, configText, isConfigMap} from './config-value.js'
import type {Configured} from './defaults.js'
import type {ParamContext} from './param-context.js'
import {isBoolean, mapInOrder, wordTypes, type Scalar, type Shape} from './param-type.js'
import {itemsOf, type Parameter} from './parameter.js'
import type {Typed} from './scan.js'

// Each function here returns the value of a parameter from one kind of source, or a promise of it.

function wrongCount(size: number, given: number, repeats: boolean): BadParameter {
  const wanted = `${size} values${repeats ? ' at a time' : ''}`
  return new BadParameter(`it takes ${wanted}, but ${given} ${given === 1 ? 'was' : 'were'} given.`)
}

function then(value: unknown, next: (values: unknown[]) => unknown): unknown {
  return types.isPromise(value) ? (value as Promise<unknown[]>).then(next) : next(value as unknown[])
}

/** Deal a flat list of arguments out to the scalars of `shape`. */
function fromWords<Word>(shape: Shape, words: readonly Word[], read: (type: Scalar, word: Word) => unknown): unknown {
  if (shape.form === 'scalar') return read(shape, words[0]!)
  if (shape.form === 'tuple') {
    if (words.length !== shape.items.length) throw wrongCount(shape.items.length, words.length, false)
    return mapInOrder(shape.items, (type, index) => read(type, words[index]!))
  }
  const {item} = shape
  const collect = (values: unknown[]): unknown => shape.collect(values)
  if (item.form === 'scalar') {
    const values = mapInOrder(words, (word) => read(item, word))
    return then(values, collect)
  }
  const size = item.items.length
  if (words.length % size !== 0) throw wrongCount(size, words.length, true)
  const groups = Array.from({length: words.length / size}, (_, index) => words.slice(index * size, (index + 1) * size))
  const values = mapInOrder(groups, (group) => fromWords(item, group, read))
  return then(values, collect)
}

function splitAt(delimiter: string | undefined, words: readonly string[]): readonly string[] {
  return delimiter === undefined ? words : words.flatMap((word) => word.split(delimiter)).filter(Boolean)
}

/** The values in the text of an environment variable or an answer. */
export function splitText({shape, info}: Parameter, text: string): readonly string[] {
  if (shape.form === 'scalar') return [text]
  const types = wordTypes(shape)
  const own = types.find((type) => 'splitEnv' in type)?.splitEnv?.(text)
  const words = own ?? (types.every((type) => type.path) ? text.split(delimiter) : text.split(/\s+/).filter(Boolean))
  return splitAt(info.delimiter, words)
}

function asDefault(type: Scalar, value: unknown, ctx: ParamContext): unknown {
  return type.fromDefault ? type.fromDefault(value, ctx) : value
}

/** From the command line, where a repeated option keeps its last value. */
export function fromTyped(parameter: Parameter, typed: Typed, ctx: ParamContext): unknown {
  if (process.platform !== 'win32' || !parameter.info.words.some(({path}) => path))
    return fromGiven(parameter, typed, ctx)
  return import('./wildcards.js').then(({expandPaths}) =>
    fromGiven(parameter, {...typed, words: [...expandPaths(parameter, typed.words)]}, ctx),
  )
}

function fromGiven(parameter: Parameter, {flags, words: all, omitted}: Typed, ctx: ParamContext): unknown {
  const {shape, info, settings, switches} = parameter
  const flag = flags.at(-1)!
  if (settings.count) return asDefault(shape as Scalar, flags.length, ctx)
  if (switches) return switches.find((one) => one.flags.includes(flag))!.value
  if (info.words.length === 0) return info.flags.includes(flag)

  const first = info.repeats ? 0 : all.length - info.words.length
  const words = first === 0 ? all : all.slice(first)
  if (!omitted) return fromWords(shape, splitAt(info.delimiter, words), (type, word) => type.parse(word, ctx))

  const {flagValue} = settings
  const isSeveral = shape.form === 'collection' && (shape.sides !== undefined || Array.isArray(flagValue))
  const standIns = (isSeveral ? itemsOf(flagValue) : [flagValue]).map((value) => ({value}))
  const items = words.flatMap<string | {value: unknown}>((word, at) =>
    omitted.has(first + at) ? standIns : splitAt(info.delimiter, [word]),
  )
  return fromWords(shape, items, (type, item) =>
    typeof item === 'string' ? type.parse(item, ctx) : asDefault(type, item.value, ctx),
  )
}

/** From an environment variable or an answer, which holds all the values of a tuple or a collection. */
export function fromText(parameter: Parameter, text: string, ctx: ParamContext): unknown {
  return fromWords(parameter.shape, splitText(parameter, text), (type, word) => type.parse(word, ctx))
}

/** From the declared default. */
export function fromDefault({shape, settings}: Parameter, value: unknown, ctx: ParamContext): unknown {
  const isNone = settings.count ? value === 0 : value === null && isBoolean(shape)
  if (settings.switches || isNone) return value
  const items = shape.form === 'scalar' ? [value] : itemsOf(value)
  const words = shape.form === 'collection' && shape.item.form === 'tuple' ? items.flat() : items
  return fromWords(shape, words, (type, word) => asDefault(type, word, ctx))
}

function configWords(parameter: Parameter, value: unknown): readonly unknown[] {
  const {shape} = parameter
  if (shape.form === 'scalar') return [value]
  if (Array.isArray(value)) return shape.form === 'collection' && shape.item.form === 'tuple' ? value.flat() : value
  if (!isConfigMap(value)) return splitText(parameter, configText(value) ?? '')
  if (shape.form !== 'collection' || !shape.sides) throw new BadParameter('it takes a list, not a map.')
  return configPairs(value)
}

/** From `defaults`. A relative path in a config file starts at the file's folder. */
export function fromConfig(parameter: Parameter, {value, file}: Configured, ctx: ParamContext): unknown {
  const relocate = (path: string): string =>
    path === '-' || isAbsolute(path) || file === undefined || dirname(file) === process.cwd()
      ? path
      : relative('.', resolve(dirname(file), path)) || '.'
  return fromWords(parameter.shape, configWords(parameter, value), (type, word) => {
    const text = configText(word)
    if (text === undefined) {
      if (type.fromData) return type.fromData(configData(word))
      throw new BadParameter(
        `it takes a single value, not ${Array.isArray(word) ? 'a list' : word ? 'a map' : 'null'}.`,
      )
    }
    if (type.name === 'json' && text.startsWith('@')) return type.parse(`@${relocate(text.slice(1))}`, ctx)
    return type.parse(type.path ? relocate(text) : text, ctx)
  })
}
