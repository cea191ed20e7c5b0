/** A piece of a source file, as its offset and length. Caches hold these in place of text that may be a secret. */
export type Excerpt = readonly [offset: number, length: number]

/** Gives a function that finds pieces of text in `source`. It is quickest when they are asked for in order. */
export function excerptFinder(source: string): (text: string) => Excerpt | undefined {
  let last = 0
  return (text) => {
    let offset = source.indexOf(text, last)
    if (offset < 0) offset = source.indexOf(text)
    if (offset < 0) return undefined
    last = offset
    return [offset, text.length]
  }
}

/** The text that an excerpt stands for. */
export function excerptText(source: string, [offset, length]: Excerpt): string {
  return source.slice(offset, offset + length)
}

/** Text that was made from a source: excerpts of it, and between them what is not found there. */
export type Excerpts = readonly (Excerpt | string)[]

/** Write `text` so that no word of `source` is spelt out in it. */
export function toExcerpts(text: string, source: string): Excerpts {
  const find = excerptFinder(source)
  const absent = new Set<string>()
  const parts: (Excerpt | string)[] = []
  const words = /[\w\x80-\uffff]+/g
  let copied = 0
  for (let word; (word = words.exec(text));) {
    const excerpt = absent.has(word[0]) ? undefined : find(word[0])
    if (!excerpt) {
      absent.add(word[0])
      continue
    }
    let [, length] = excerpt
    while (word.index + length < text.length && text[word.index + length] === source[excerpt[0] + length]) length++
    parts.push(text.slice(copied, word.index), [excerpt[0], length])
    words.lastIndex = copied = word.index + length
  }
  return [...parts, text.slice(copied)]
}

/** The text that excerpts of `source` stand for. */
export function fromExcerpts(parts: Excerpts, source: string): string {
  return parts.map((part) => (typeof part === 'string' ? part : excerptText(source, part))).join('')
}
