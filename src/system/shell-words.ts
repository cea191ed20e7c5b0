import * as libraries from './libraries.js'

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

/** Split a line as a shell would, though nothing in it is expanded or run. It throws on an unclosed quote. */
export function splitLine(line: string): string[] {
  if (!/["'\\]/.test(line)) return line.split(/[ \t\r\n]+/).filter(Boolean)
  return process.platform === 'win32' ? splitOnWindows(line) : libraries.shlex().split(line)
}

/** The reverse of {@link splitLine}. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => libraries.shlex().quote(word)).join(' ')
}
