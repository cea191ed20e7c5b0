import {BadParameter} from '../system/errors.js'
import type {ParamContext} from './param-context.js'
import {BadValue, mapInOrder, type Scalar, type Shape} from './param-type.js'

// The streams of a process, by their names on disk.
const STREAM = /^\/+(?:dev\/+(?:std|tty|fd\/)|proc\/.*\/fd\/)/

function fromScalar(type: Scalar, value: unknown, ctx: ParamContext): unknown {
  if (type.fromData) return type.fromData(value)
  const wanted = type.schema?.().type ?? (type.choices ? undefined : 'string')
  if (typeof value === 'object' || (typeof value !== 'string' && wanted === 'string'))
    throw new BadParameter(`it takes ${wanted === 'string' ? 'text' : 'a single value'}.`)
  const text = typeof value === 'string' ? value : JSON.stringify(value)
  if (type.name !== 'filename') return type.parse(text, ctx)
  if (STREAM.test(text)) throw new BadValue(text, 'is a stream, not a file.')
  return type.parse(text === '-' ? './-' : text, ctx)
}

/** Convert what a program has given as JSON. Text stays text: `-` is no stream, and `@x` no file. */
export function fromData(shape: Shape, value: unknown, ctx: ParamContext): unknown {
  if (shape.form === 'scalar') return fromScalar(shape, value, ctx)
  if (shape.form === 'tuple') {
    if (!Array.isArray(value) || value.length !== shape.items.length)
      throw new BadParameter(`it takes a list of ${shape.items.length} values.`)
    return mapInOrder(shape.items, (type, at) => fromScalar(type, value[at], ctx))
  }
  const {sides} = shape
  if (typeof value !== 'object' || value === null || Array.isArray(value) === Boolean(sides))
    throw new BadParameter(`it takes a ${sides ? 'map' : 'list'}.`)
  const items = sides
    ? mapInOrder(Object.entries(value), (pair) => mapInOrder(sides, (type, side) => fromScalar(type, pair[side], ctx)))
    : mapInOrder(value as unknown[], (item) => fromData(shape.item, item, ctx))
  return Promise.resolve(items).then((values) => shape.collect(values as unknown[]))
}
