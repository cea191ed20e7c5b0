/**
 * A 64-bit digest, for telling texts apart and for naming files. It is no defence against forgery.
 * `node:crypto` would add 9 ms to every start.
 */
export function hash(text: string): string {
  let low = text.length
  let high = 0x811c9dc5
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    low = Math.imul(low ^ code, 0x9e3779b1)
    low ^= low >>> 15
    high = Math.imul(high ^ code, 0x01000193) + low
  }
  return [low, high].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('')
}
