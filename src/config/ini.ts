import {ConfigSyntaxError, MAX_DEPTH} from './syntax-error.js'

/** A `[section]` line, or a `key = value` line with the indented lines that continue it. */
export interface IniEntry {
  /** The names in the section's heading, which dots or spaces divide. */
  readonly section: readonly string[]
  /** Absent for the heading itself. */
  readonly key?: string
  readonly lines: string[]
  readonly start: number
  end: number
}

// The `ini` package would cut `commit -m "fix #1"` at the hash. Here a comment starts after a space, outside quotes.
function withoutComment(line: string): string {
  const comment = [...line.matchAll(/"(?:\\.|[^"\\])*"|'[^']*'|(?:^|\s)[#;]/g)].find(([match]) => !/^["']/.test(match))
  return line.slice(0, comment?.index).trimEnd()
}

/** The entries of an INI file, with their places. */
export function iniEntries(text: string): IniEntry[] {
  const entries: IniEntry[] = []
  let section: string[] = []
  let keyIndent = Infinity
  for (const {0: whole, index: start} of text.matchAll(/^.+$/gm)) {
    const line = withoutComment(whole)
    const content = line.trim()
    const end = start + line.length
    if (content === '') continue
    const heading = /^\[([^\]]+)\]$/.exec(content)?.[1]
    const divider = content.search(/[=:]/)
    if (line.search(/\S/) > keyIndent) {
      entries.at(-1)!.lines.push(content)
      entries.at(-1)!.end = end
    } else if (heading !== undefined) {
      section = heading.trim().split(/[.\s]+/)
      if (section.length > MAX_DEPTH) throw ConfigSyntaxError.tooDeep(start)
      keyIndent = Infinity
      entries.push({section, lines: [], start, end})
    } else if (divider > 0) {
      keyIndent = line.search(/\S/)
      const lines = [content.slice(divider + 1).trim()].filter(Boolean)
      entries.push({section, key: content.slice(0, divider).trim(), lines, start, end})
    } else {
      throw new ConfigSyntaxError("expected '[section]' or 'key = value'", start)
    }
  }
  return entries
}

/** Parse INI into config values. A value of several lines is a list, but for an alias, where it is one command line. */
export function parseIni(text: string): unknown {
  const root = Object.create(null) as Record<string, unknown>
  for (const {section, key, lines, start} of iniEntries(text)) {
    let map = root
    for (const name of section) {
      map[name] ??= Object.create(null)
      if (typeof map[name] === 'string' || Array.isArray(map[name])) throw ConfigSyntaxError.repeated(name, start)
      map = map[name] as Record<string, unknown>
    }
    if (key === undefined) continue
    if (key in map) throw ConfigSyntaxError.repeated(key, start)
    const values = lines.map((line) => /^"([^"]*)"$/.exec(line)?.[1] ?? line)
    map[key] = values.length > 1 && section[0] !== 'aliases' ? values : values.join(' ')
  }
  return root
}
