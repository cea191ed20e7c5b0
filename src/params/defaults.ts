import {kebabCase} from '../system/names.js'
import {isConfigMap} from './config-value.js'

/** An entry of `defaults`. */
export interface Configured {
  readonly value: unknown
  /** The config file that holds it, unless it is a group's. */
  readonly file?: string
  /** Where it is, for messages. */
  readonly place: string
}

/** Whether a key of `defaults` stands for a command's name or a parameter's key: `dry-run` does for `dryRun`. */
export function standsFor(key: string, name: string): boolean {
  return key === name || kebabCase(key) === kebabCase(name)
}

/** The value in a map whose key stands for `name`. */
export function valueFor(map: unknown, name: string): unknown {
  if (!isConfigMap(map)) return undefined
  const key = Object.hasOwn(map, name) ? name : Object.keys(map).find((other) => standsFor(other, name))
  return key === undefined ? undefined : map[key]
}

/** The entries of a map for the command at `path`, whose names may be nested, or joined by spaces or dots. */
function spelledSections(map: unknown, path: readonly string[]): unknown[] {
  if (path.length === 0) return [map]
  if (!isConfigMap(map)) return []
  const nested: unknown[] = []
  const joined: unknown[] = []
  for (const [key, inner] of Object.entries(map)) {
    const names = key.split(/[ .]+/)
    if (key === path[0]) nested.unshift(...spelledSections(inner, path.slice(1)))
    else if (names.length <= path.length && names.every((name, at) => standsFor(name, path[at]!)))
      (names.length === 1 ? nested : joined).push(...spelledSections(inner, path.slice(names.length)))
  }
  return [...nested, ...joined]
}

/** The parts of `defaults` for the command at `path`, strongest first. */
export function sectionsFor(defaults: unknown, path: readonly string[]): unknown[] {
  const sections = spelledSections(defaults, path)
  if (sections.length > 0) return sections
  // `db-drop` and `db drop` stand for each other where only one of them is there.
  return [path.reduce(valueFor, defaults) ?? valueFor(defaults, path.join(' ')) ?? valueFor(defaults, path.join('.'))]
}

/** What `defaults` say of a parameter of the command at `path`. */
export function configuredIn(defaults: unknown, path: readonly string[], key: string): unknown {
  const values = sectionsFor(defaults, path).map((section) => valueFor(section, key))
  return values.find((value) => value !== undefined && value !== null)
}
