const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  blink: [5, 25],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
}

/** Dress a word of our own. Loading chalk for that would slow help and errors, and add 22 kB to every bundle. */
export function paint(text: string, ...looks: (keyof typeof CODES)[]): string {
  let painted = text
  for (const look of text === '' ? [] : looks.toReversed()) {
    const [on, off] = CODES[look].map((code) => `\x1b[${code}m`) as [string, string]
    painted = on + painted.replaceAll(off, off + on).replaceAll('\n', `${off}\n${on}`) + off
  }
  return painted
}
