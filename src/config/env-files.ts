import * as libraries from '../system/libraries.js'
import {statOf} from '../system/stat.js'
import {Expansion, type Definition} from './env-expansion.js'
import {readConfigText} from './read.js'

/** A warning for each line that dotenv has passed over in silence. None shows the line, which may hold a secret. */
function strayLines(file: string, text: string, values: readonly string[]): string[] {
  const continued = new Set(values.flatMap((value) => value.split('\n').slice(1)).map((line) => line.trim()))
  const isUnderstood = (line: string): boolean =>
    /^(?:$|#|(?:export\s+)?[\w.-]+(?:\s*=|:\s))/.test(line) ||
    continued.has(line) ||
    continued.has(line.replace(/\s*["'`]\s*(?:#.*)?$/, ''))
  return text
    .split(/\r\n?|\n/)
    .flatMap((line, index) =>
      isUnderstood(line.trim()) ? [] : `${file}:${index + 1}: this line is left out, as it is not NAME=value.`,
    )
}

function definitionsIn(file: string, text: string): Definition[] {
  const lines = new Map<string, {number: number; written: string}>()
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [, name, written = ''] = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)\s*(.*)/.exec(line) ?? []
    if (name) lines.set(name, {number: index + 1, written})
  }
  return Object.entries(libraries.dotenv().parse(text)).map(([name, value]) => {
    const {number = 1, written = ''} = lines.get(name) ?? {}
    return {name, value, place: `${file}:${number}`, written}
  })
}

/** What `files` define, the strongest first. A later file wins. */
export function readEnvFiles(files: readonly string[]): {definitions: Definition[]; warnings: string[]} {
  const definitions: Definition[] = []
  const warnings: string[] = []
  for (const file of new Set(files.toReversed())) {
    // Python's virtual environments are often called `.env` too.
    if (statOf(file)?.isDirectory() ?? true) continue
    const {text} = readConfigText(file)
    const found = definitionsIn(file, text)
    const values = found.map(({value}) => value)
    definitions.push(...found)
    warnings.push(...strayLines(file, text, values))
  }
  return {definitions, warnings}
}

/** Set the environment variables of `files`, but none that is set already, and note each in `set`. Returns warnings. */
export function loadEnvFiles(
  files: readonly string[],
  expands: boolean | undefined,
  set: Map<string, string>,
): string[] {
  const {definitions, warnings} = readEnvFiles(files)
  const expansion = new Expansion(definitions, process.env)
  for (const definition of definitions) {
    const {name, value} = definition
    if (process.env[name] === undefined && !set.has(name))
      set.set(name, expands ? expansion.valueOf(definition) : value)
  }
  for (const [name, value] of set) process.env[name] = value
  for (const {place, name} of expansion.circular) warnings.push(`${place}: ${name} refers to itself in a loop.`)
  return warnings
}
