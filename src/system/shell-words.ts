import {library} from './libraries.js'

/** Split a line as a shell would, though nothing in it is expanded or run. It throws on an unclosed quote. */
export function splitLine(line: string): string[] {
  return /["'\\]/.test(line) ? library('shlex').split(line) : line.split(/[ \t\r\n]+/).filter(Boolean)
}

/** The reverse of {@link splitLine}. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => library('shlex').quote(word)).join(' ')
}
