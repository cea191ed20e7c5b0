import * as libraries from './libraries.js'

const QUOTED = /'([^']*)'|"([^"]*)"/g
const WORD = /(?:'[^']*'|"[^"]*"|[^ \t\r\n'"]+)+/g

// In double quotes, `\"` starts a quotation if it has a partner and no space after it. Else it ends a folder's path.
const QUOTED_OR_BARE = /'[^']*'|"(?:\\"\S.*?\\"|[^"])*"|(?:\\"|[^'"])+/g

/** On Windows a backslash is part of a path. It escapes only a double quote, and not even that at a path's end. */
function splitOnWindows(line: string): string[] {
  const {split} = libraries.shlex()
  const keepBackslashes = (text: string): string => text.replace(/\\(?!")/g, '\\\\')
  const escape = (part: string): string => {
    if (part[0] === "'") return part
    return part[0] === '"' ? `"${keepBackslashes(part.slice(1, -1))}"` : keepBackslashes(part)
  }
  try {
    return split(line.replace(QUOTED_OR_BARE, escape))
  } catch {
    // As in `"a 5\" nail"`.
    return split(keepBackslashes(line))
  }
}

/**
 * Whether a command line has no escape, no `$'…'` and no unclosed quote. Most aliases have none, and shlex takes 1.5 ms
 * to load.
 */
function isPlain(line: string): boolean {
  return !/\\|\$['"]/.test(line) && !/['"]/.test(line.replace(QUOTED, ''))
}

/** Split a command line as a shell would, though nothing in it is expanded or run. It throws on an unclosed quote. */
export function splitLine(line: string): string[] {
  if (isPlain(line)) return (line.match(WORD) ?? []).map((word) => word.replace(QUOTED, '$1$2'))
  return process.platform === 'win32' ? splitOnWindows(line) : libraries.shlex().split(line)
}

/** The reverse of {@link splitLine}. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => libraries.shlex().quote(word)).join(' ')
}
