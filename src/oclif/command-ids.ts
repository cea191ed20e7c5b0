import {existsSync, readdirSync} from 'node:fs'
import {join} from 'node:path'

import {isCommandName} from '../discovery/folder-source.js'
import type {PluginPackage} from '../packages/package.js'
import * as libraries from '../system/libraries.js'

function namesIn(folder: string, globPatterns: string[] | undefined): string[] {
  if (!existsSync(folder)) return []
  // This is the library that oclif uses. Most plugins have no patterns, and need not wait for it to load.
  if (globPatterns) return libraries.tinyglobby().globSync(globPatterns, {cwd: folder})
  return readdirSync(folder, {recursive: true, encoding: 'utf8'})
}

/** The command files under `folder`, by their ids. `index.js` is the command of its folder. */
export function commandFiles(folder: string, globPatterns: string[] | undefined): Map<string, string> {
  const files = new Map<string, string>()
  for (const name of namesIn(folder, globPatterns)) {
    const path = /^(.*)\.(?:[cm]?[jt]s|tsx)$/.exec(name)?.[1]?.split(/[/\\]/)
    // Unlike Sayer, oclif lets a name start with an underscore.
    if (!path?.every((part) => isCommandName(part.replace(/^_+/, '')))) continue
    const id = (path.at(-1) === 'index' ? path.slice(0, -1) : path).join(':')
    if (id !== '') files.set(id, join(folder, name))
  }
  return files
}

/** The name for the command of a single-command CLI: that of its binary, or else of its package. */
export function soleName({name, manifest}: PluginPackage): string {
  return manifest.oclif?.bin ?? name.replace(/^@.*\//, '')
}
