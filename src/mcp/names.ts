// The names of tools. One that a server has listed never moves to another command.

import {hash} from '../system/hash.js'

// What real clients accept, which is less than the specification does.
const LONGEST_NAME = 64

/** The names of a command below the app. An app that is a single command has none. */
export type Path = readonly string[]

/** A tool's name, with the path of its command. */
export type Named = readonly [name: string, path: Path]

const plainName = (path: Path): string => path.join('_').replace(/[^\w-]/gu, '_')

/** A name for each of `paths`: its `known` one, or else a new one. One that is too long, or taken, ends in a digest. */
export function nameTools(app: string, paths: readonly Path[], known: readonly Named[]): Named[] {
  const names = new Map(known.map(([name, path]) => [JSON.stringify(path), name]))
  const taken = new Set(names.values())
  return paths.map((path) => {
    const plain = plainName(path.length > 0 ? path : [app])
    const ending = `-${hash([app, ...path].join(' ')).slice(0, 8)}`
    const isUsable = plain.length <= LONGEST_NAME && !taken.has(plain)
    const name =
      names.get(JSON.stringify(path)) ?? (isUsable ? plain : plain.slice(0, LONGEST_NAME - ending.length) + ending)
    taken.add(name)
    return [name, path]
  })
}

/** Whether a value of `--only` names a tool, its command or one of that command's groups. */
export function isNamedBy([name, path]: Named, wanted: string): boolean {
  return name === wanted || path.some((_, at) => plainName(path.slice(0, at + 1)) === plainName(wanted.split(/[ :]/)))
}
