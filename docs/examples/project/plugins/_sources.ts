// A name that starts with '_' is no command, so this is a place for shared code.
import {readdirSync, readFileSync} from 'node:fs'
import {join} from 'node:path'

export interface SourceFile {
  readonly path: string
  readonly lines: readonly string[]
}

/** The JavaScript and TypeScript files under a folder. */
export function readSources(folder: string): SourceFile[] {
  return readdirSync(folder, {withFileTypes: true}).flatMap((entry) => {
    const path = join(folder, entry.name)
    if (entry.isDirectory()) return /^(?:\.|node_modules$)/.test(entry.name) ? [] : readSources(path)
    return /\.[cm]?[jt]s$/.test(entry.name) ? [{path, lines: readFileSync(path, 'utf8').trimEnd().split(/\r?\n/)}] : []
  })
}
