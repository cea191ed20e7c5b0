import {inspect, types} from 'node:util'

import {
  BadValue,
  mapInOrder,
  shapeOf,
  type Collection,
  type DefaultOf,
  type ParamType,
  type Scalar,
  type Tuple,
  type TypeLike,
  type ValueOf,
} from '../param-type.js'
import {string} from './words.js'

/** The type of a collection, which starts empty. */
export interface CollectionType<Value, Default> extends ParamType<Value, Default> {
  /** Sets collections apart from other types. */
  readonly form: 'collection'
}

function oneWord(type: TypeLike, container: string): Scalar {
  const shape = shapeOf(type)
  if (shape.form !== 'scalar') throw new TypeError(`types.${container}() cannot hold a ${shape.form}.`)
  return shape
}

function collection(name: string, type: TypeLike, collect: (values: unknown[]) => unknown): Collection {
  const item = shapeOf(type)
  if (item.form === 'collection') throw new TypeError(`types.${name}() cannot hold a collection.`)
  return {form: 'collection', name, item, collect}
}

/** Any number of values, as an array. It makes an argument variadic and an option repeatable. */
export function list<Item extends TypeLike = ParamType<string>>(
  item?: Item,
): CollectionType<ValueOf<Item>[], readonly DefaultOf<Item>[]> {
  return collection('list', item ?? string(), (values) => values)
}

/** A `Set` would keep two dates or tuples that are equal, as they are two objects. */
function toSet(values: unknown[]): Set<unknown> {
  const identity = (value: unknown): unknown =>
    types.isDate(value) || Array.isArray(value)
      ? inspect(value, {depth: null, maxStringLength: null, maxArrayLength: null})
      : value
  return new Set(new Map(values.map((value) => [identity(value), value])).values())
}

/** Like `list`, but as a `Set`, without duplicates. */
export function set<Item extends TypeLike = ParamType<string>>(
  item?: Item,
): CollectionType<Set<ValueOf<Item>>, readonly DefaultOf<Item>[] | ReadonlySet<DefaultOf<Item>>> {
  return collection('set', item ?? string(), toSet)
}

function freeze(values: unknown[]): ReadonlySet<unknown> {
  const refuse = {
    value(): never {
      throw new TypeError('A frozen set cannot be changed.')
    },
  }
  return Object.freeze(Object.defineProperties(toSet(values), {add: refuse, delete: refuse, clear: refuse}))
}

/** Like `set`, but immutable. */
export function frozenSet<Item extends TypeLike = ParamType<string>>(
  item?: Item,
): CollectionType<ReadonlySet<ValueOf<Item>>, readonly DefaultOf<Item>[] | ReadonlySet<DefaultOf<Item>>> {
  return collection('frozenSet', item ?? string(), freeze)
}

/** Any number of `key=value` pairs, as a `Map`. Each is split at its first `=`, and the last value for a key wins. */
export function dict<Key extends TypeLike = ParamType<string>, Value extends TypeLike = ParamType<string>>(
  key?: Key,
  value?: Value,
): CollectionType<
  Map<ValueOf<Key>, ValueOf<Value>>,
  ReadonlyMap<DefaultOf<Key>, DefaultOf<Value>> | Readonly<Record<string, DefaultOf<Value>>>
> {
  const sides = [oneWord(key ?? string(), 'dict'), oneWord(value ?? string(), 'dict')]
  const item: Scalar = {
    form: 'scalar',
    name: 'key=value',
    parse(text, ctx) {
      const at = text.indexOf('=')
      if (at < 1) throw new BadValue(text, 'is not a pair. Write it as key=value.')
      return mapInOrder([text.slice(0, at), text.slice(at + 1)], (word, side) => sides[side]!.parse(word, ctx))
    },
    fromDefault: (pair, ctx) =>
      mapInOrder(sides, (type, side) => {
        const given = (pair as unknown[])[side]
        return type.fromDefault ? type.fromDefault(given, ctx) : given
      }),
    show: (pair) =>
      sides.map((type, side) => type.show?.((pair as unknown[])[side]) ?? String((pair as unknown[])[side])).join('='),
  }
  const shape: Collection = {
    form: 'collection',
    name: 'dict',
    item,
    sides,
    collect: (pairs) => new Map(pairs as [unknown, unknown][]),
  }
  return shape
}

/** A fixed number of values, each with its own type: `types.tuple(types.string(), types.int())`. */
export function tuple<Items extends [TypeLike, ...TypeLike[]]>(
  ...items: Items
): ParamType<{[I in keyof Items]: ValueOf<Items[I]>}, {readonly [I in keyof Items]: DefaultOf<Items[I]>}> {
  const shape: Tuple = {form: 'tuple', name: 'tuple', items: items.map((item) => oneWord(item, 'tuple'))}
  return shape
}
