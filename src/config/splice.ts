// Changes one key of a YAML, JSON or INI text by cutting and inserting, so that all else stays byte for byte.
// The libraries' own editors move comments and respell values.

import {parseTree, type Node as JsonNode} from 'jsonc-parser'
import {isMap, isNode, isScalar} from 'yaml'

import type {Format} from './formats.js'
import {iniEntries} from './ini.js'
import {parseYamlTree} from './yaml.js'

/** Where a value lies in the text. A map also has its entries. */
interface Span {
  readonly start: number
  readonly end: number
  readonly entries?: readonly {readonly key: string; readonly start: number; readonly value: Span}[]
  /** It is a map in braces. */
  readonly braced?: boolean
}

function jsonSpan({type, offset, length, children = []}: JsonNode): Span {
  const entries = children.map((property) => ({
    key: property.children?.[0]?.value as string,
    start: property.offset,
    get value() {
      return jsonSpan(property.children![1]!)
    },
  }))
  return {start: offset, end: offset + length, braced: true, entries: type === 'object' ? entries : undefined}
}

function yamlSpan(node: unknown, text: string, fallback: number): Span {
  const [start = fallback, rangeEnd = fallback] = (isNode(node) && node.range) || []
  if (!isMap(node)) return {start, end: start + text.slice(start, rangeEnd).trimEnd().length}
  const entries = node.items.map(({key, value}) => {
    const name = yamlSpan(key, text, start)
    return {key: (isScalar(key) && key.source) || '', start: name.start, value: yamlSpan(value, text, name.end + 1)}
  })
  return {start, end: node.flow ? rangeEnd : (entries.at(-1)?.value.end ?? rangeEnd), entries, braced: node.flow}
}

function yamlScalar(text: string): string {
  if (/^[a-z][\w ./=-]*(?<! )$/i.test(text) && !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text)) return text
  return /^[^'\p{C}]*$/u.test(text) ? `'${text}'` : JSON.stringify(text)
}

const splice = (text: string, start: number, end: number, insert = ''): string =>
  text.slice(0, start) + insert + text.slice(end)
const lineStart = (text: string, at: number): number =>
  at - /[^\r\n]*$/.exec(text.slice(Math.max(0, at - 1000), at))![0].length
const lineEnd = (text: string, at: number): number => at + text.slice(at).search(/[\r\n]|$/)

/** Cut a range, and its line if nothing else is on it. */
function cut(text: string, start: number, end: number): string {
  const [from, to] = [lineStart(text, start), lineEnd(text, end)]
  if ((text.slice(from, start) + text.slice(end, to)).trim() !== '')
    return splice(text, start, end + text.slice(end).search(/[^ \t]|$/))
  return splice(text, from, to + (text.startsWith('\r\n', to) ? 2 : 1))
}

/** The offset of the comma that follows `at`, past white space and comments. */
function commaAfter(text: string, at: number): number | undefined {
  const gap = /^(?:\s|\/\*[^]*?\*\/|(?:\/\/|#).*$)*/m.exec(text.slice(at))![0]
  return text[at + gap.length] === ',' ? at + gap.length : undefined
}

/** Edits the maps of one YAML or JSON text. */
class MapEditor {
  readonly #eol: string
  readonly #step: string

  constructor(
    readonly text: string,
    readonly spell: (text: string) => string,
  ) {
    this.#eol = /\r\n?|\n/.exec(text)?.[0] ?? '\n'
    this.#step = /^[ \t]+(?=[\w"'])/m.exec(text)?.[0] ?? '  '
  }

  /** `key: value`, where the value lies at the end of `path`. */
  entry([key, ...path]: readonly string[], value: string, braced: boolean | undefined, indent: string): string {
    if (path.length === 0) return `${this.spell(key!)}: ${this.spell(value)}`
    const inner = this.entry(path, value, braced, indent + this.#step)
    return `${this.spell(key!)}:${braced ? ` {${inner}}` : this.#eol + indent + this.#step + inner}`
  }

  /** Add lines at the end of the text. */
  append(lines: string): string {
    return this.text + (/[^\r\n]$/.test(this.text) ? this.#eol : '') + lines + this.#eol
  }

  set(map: Span, path: readonly string[], value: string): string {
    const {text} = this
    const [key, ...rest] = path
    const found = map.entries!.find((entry) => entry.key === key)
    if (!found) return this.#add(map, path, value)
    if (rest.length === 0) {
      // A value that is empty, or that starts on a line of its own, leaves no place for ours after the key.
      const isBeside = found.value.start < found.value.end && found.value.start < lineEnd(text, found.start)
      if (isBeside) return splice(text, found.value.start, found.value.end, this.spell(value))
      return splice(text, found.start, found.value.end, this.entry(path, value, map.braced, ''))
    }
    if (found.value.entries) return this.set(found.value, rest, value)
    // The key is there with nothing under it.
    const {start, end} = found.value
    if (map.braced) return splice(text, start, end, `{${this.entry(rest, value, true, '')}}`)
    const indent = this.#indentAt(found.start) + this.#step
    const at = lineEnd(text, end)
    return splice(splice(text, at, at, this.#eol + indent + this.entry(rest, value, false, indent)), start, end)
  }

  remove(map: Span, [key, ...rest]: readonly string[]): string {
    const {text} = this
    const index = map.entries?.findIndex((entry) => entry.key === key) ?? -1
    const found = map.entries?.[index]
    if (!found) return text
    if (rest.length > 0) return this.remove(found.value, rest)
    if (!map.braced) return cut(text, found.start, found.value.end)
    const following = commaAfter(text, found.value.end)
    if (following !== undefined) return cut(splice(text, following, following + 1), found.start, found.value.end)
    const without = cut(text, found.start, found.value.end)
    const preceding = index > 0 ? commaAfter(text, map.entries[index - 1]!.value.end) : undefined
    if (preceding === undefined) return without
    return splice(without, preceding, without.startsWith(', }', preceding) ? preceding + 2 : preceding + 1)
  }

  #add(map: Span, path: readonly string[], value: string): string {
    const {text} = this
    const last = map.entries!.at(-1)
    const indent = last ? this.#indentAt(last.start) : ''
    const entry = this.entry(path, value, map.braced, indent)
    if (!last) return splice(text, map.start + 1, map.start + 1, entry)
    const {end} = last.value
    if (!map.braced) return splice(text, lineEnd(text, end), lineEnd(text, end), this.#eol + indent + entry)
    if (lineEnd(text, end) >= map.end) return splice(text, end, end, `, ${entry}`)
    const at = text.slice(0, map.end - 1).trimEnd().length
    if (commaAfter(text, end) !== undefined) return splice(text, at, at, `${this.#eol}${indent}${entry},`)
    return splice(splice(text, at, at, this.#eol + indent + entry), end, end, ',')
  }

  #indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(lineStart(this.text, offset)))![0]
  }
}

function spliceIni(text: string, [section, key]: readonly string[], value: string | undefined): string {
  const entries = iniEntries(text).filter((entry) => entry.section.join('.') === section)
  const found = entries.find((entry) => entry.key === key)
  if (value === undefined) return found ? cut(text, found.start, found.end) : text
  const eol = /\r\n?|\n/.exec(text)?.[0] ?? '\n'
  const near = found ?? entries.at(-1)
  if (!near) return new MapEditor(text, String).append(`[${section}]${eol}${key} = ${value}`)
  const line = `${/^[ \t]*/.exec(text.slice(near.start))![0]}${key} = ${value}`
  return found
    ? splice(text, found.start, found.end, line)
    : splice(text, lineEnd(text, near.end), lineEnd(text, near.end), eol + line)
}

/** The text with the key at `path` set to `value`, or removed for `undefined`. The caller checks the result. */
export function spliceKey(text: string, format: Format, path: readonly string[], value: string | undefined): string {
  if (format === 'ini') return spliceIni(text, path, value)
  const isJson = format === 'json'
  const editor = new MapEditor(text, isJson ? (word) => JSON.stringify(word) : yamlScalar)
  const tree = isJson ? parseTree(text, [], {allowTrailingComma: true}) : undefined
  const root = isJson
    ? tree && jsonSpan(tree)
    : yamlSpan(parseYamlTree(text.replace(/\r(?!\n)/g, '\n')).contents, text, 0)
  if (value === undefined) return root ? editor.remove(root, path) : text
  if (root?.entries) return editor.set(root, path, value)
  const entry = editor.entry(path, value, isJson, '')
  return editor.append(isJson ? `{${entry}}` : entry)
}
