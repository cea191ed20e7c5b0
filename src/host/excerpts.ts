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

/** The text that excerpts of `source` stand for. */
export function fromExcerpts(parts: Excerpts, source: string): string {
  return parts.map((part) => (typeof part === 'string' ? part : excerptText(source, part))).join('')
}
