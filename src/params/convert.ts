import {delimiter, dirname, isAbsolute, relative, resolve} from 'node:path'

import {BadParameter} from '../terminal/errors.js'
import {configData, configText, isConfigMap} from './config-value.js'
import type {ParamContext} from './param-context.js'
import {mapInOrder, wordTypes, type Scalar, type Shape} from './param-type.js'
import {itemsOf, type Parameter} from './parameter.js'
import type {Typed} from './scan.js'
import {expandPaths} from './wildcards.js'

// Each function here gives the value of a parameter from one kind of source, or a promise of it.

function wrongCount(size: number, given: number, repeats: boolean): BadParameter {
  const wanted = `${size} values${repeats ? ' at a time' : ''}`
  return new BadParameter(`it takes ${wanted}, but ${given} ${given === 1 ? 'was' : 'were'} given.`)
}

function then(value: unknown, next: (values: unknown[]) => unknown): unknown {
  return value instanceof Promise ? value.then(next) : next(value as unknown[])
}

/** Deal a flat list of words out to the scalars of `shape`. */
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

function split(shape: Shape, text: string): string[] {
  if (shape.form === 'scalar') return [text]
  if (wordTypes(shape).every((type) => type.path)) return text.split(delimiter)
  return text.split(/\s+/).filter(Boolean)
}

/** From the command line, where a repeated option keeps its last value. */
export function fromTyped(parameter: Parameter, {flags, words: typed}: Typed, ctx: ParamContext): unknown {
  const {shape, info, settings} = parameter
  const words = process.platform === 'win32' ? expandPaths(parameter, typed) : typed
  if (settings.count) return flags.length
  if (settings.switches) return settings.switches[flags.at(-1)!]
  if (info.words.length === 0) return info.flags.includes(flags.at(-1)!)
  return fromWords(shape, info.repeats ? words : words.slice(-info.words.length), (type, word) => type.parse(word, ctx))
}

/** From a variable or an answer, which holds all the words of a tuple or a collection. */
export function fromText(shape: Shape, text: string, ctx: ParamContext): unknown {
  return fromWords(shape, split(shape, text), (type, word) => type.parse(word, ctx))
}

/** From the declared default. */
export function fromDefault({shape, settings}: Parameter, value: unknown, ctx: ParamContext): unknown {
  if (settings.switches) return value
  const items = shape.form === 'scalar' ? [value] : itemsOf(value)
  const words = shape.form === 'collection' && shape.item.form === 'tuple' ? items.flat() : items
  return fromWords(shape, words, (type, word) => (type.fromDefault ? type.fromDefault(word, ctx) : word))
}

function configWords(shape: Shape, value: unknown): unknown[] {
  if (shape.form === 'scalar') return [value]
  if (Array.isArray(value)) return shape.form === 'collection' && shape.item.form === 'tuple' ? value.flat() : value
  if (!isConfigMap(value)) return split(shape, configText(value) ?? '')
  if (shape.form !== 'collection' || !shape.keyed) throw new BadParameter('it takes a list, not a map.')
  return Object.entries(value).map(([key, item]) => `${key}=${configText(item) ?? JSON.stringify(configData(item))}`)
}

/** From the config `file`. A relative path there starts at the file's folder. */
export function fromConfig(shape: Shape, value: unknown, file: string, ctx: ParamContext): unknown {
  const relocate = (path: string): string =>
    path === '-' || isAbsolute(path) || dirname(file) === process.cwd()
      ? path
      : relative('.', resolve(dirname(file), path)) || '.'
  return fromWords(shape, configWords(shape, value), (type, word) => {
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
