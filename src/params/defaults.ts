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

/** The part of `defaults` for the command at `path`, whose names may also be one key, joined by spaces or dots. */
export function sectionFor(defaults: unknown, path: readonly string[]): unknown {
  return path.reduce(valueFor, defaults) ?? valueFor(defaults, path.join(' ')) ?? valueFor(defaults, path.join('.'))
}
