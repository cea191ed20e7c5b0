import {configData, configText, isConfigMap, literal} from '../../params/config-value.js'
import {excerptFinder, excerptText, fromExcerpts, type Excerpt, type Excerpts} from '../excerpts.js'

/**
 * Config values with each single value as an excerpt of the file. This is what the cache holds: it spares the parser,
 * and a secret among the `defaults` stays where the user put it.
 */
export type Skeleton =
  | null
  | {readonly text: Excerpts}
  | {readonly number: Excerpt}
  | {readonly boolean: Excerpt}
  | {readonly list: readonly Skeleton[]}
  | {readonly map: readonly (readonly [string, Skeleton])[]}

/** The skeleton of the values parsed from `source`, or undefined if one of them is not spelt out there. */
export function toSkeleton(values: unknown, source: string): Skeleton | undefined {
  const find = excerptFinder(source)
  let complete = true
  function locate(text: string): Excerpt {
    const excerpt = find(text)
    complete &&= excerpt !== undefined
    return excerpt!
  }
  function convert(value: unknown): Skeleton {
    if (Array.isArray(value)) return {list: value.map(convert)}
    if (isConfigMap(value)) return {map: Object.entries(value).map(([key, item]) => [key, convert(item)])}
    const text = configText(value)
    if (text === undefined) return null
    const data = configData(value)
    if (typeof data === 'boolean') return {boolean: locate(text)}
    if (typeof data === 'number') {
      complete &&= Number(text) === data
      return {number: locate(text)}
    }
    // Quotes, backslashes and line breaks are what a file spells in its own way, so the text is cut at those.
    return {text: text.split(/(["'\\\n]+)/).map((part, index) => (index % 2 === 1 ? part : locate(part)))}
  }
  const skeleton = convert(values)
  return complete ? skeleton : undefined
}

/** The values that a skeleton of `source` stands for. */
export function fromSkeleton(skeleton: Skeleton, source: string): unknown {
  if (skeleton === null) return null
  if ('list' in skeleton) return skeleton.list.map((item) => fromSkeleton(item, source))
  if ('map' in skeleton) return Object.fromEntries(skeleton.map.map(([key, item]) => [key, fromSkeleton(item, source)]))
  if ('text' in skeleton) return fromExcerpts(skeleton.text, source)
  const text = excerptText(source, 'number' in skeleton ? skeleton.number : skeleton.boolean)
  return literal('number' in skeleton ? Number(text) : /^t/i.test(text), text)
}
