// What an app needs at run time, but cannot go into one file: native addons, and the files that code finds from its own
// place. Each would fail at the user's, so it stops the build unless `--external` says that it is shipped.

import {readdirSync} from 'node:fs'
import {dirname, resolve, sep} from 'node:path'

import {isPath, packageFolderOf} from '../loader/file-names.js'
import {Module} from '../loader/native.js'
import {readSource} from '../loader/source-error.js'
import {quote} from '../system/printable.js'
import {statOf} from '../system/stat.js'
import {lineAt} from '../system/text-file.js'
import {META} from './app-file.js'
import type {Imports} from './esbuild.js'
import {nameInPackage, pathFrom, type Externals} from './externals.js'
import {pathsNamedIn} from './named-paths.js'

/** What is known of an app once it is built. */
export interface Contents {
  readonly entry: string
  readonly imports: Imports
  /** The compiled text of each file that may know its own place. */
  readonly prepared: ReadonlyMap<string, string>
  /** The command folders, which are in the bundle. */
  readonly folders: readonly string[]
  readonly externals: Externals
}

const packageOf = (file: string): string | undefined => nameInPackage(packageFolderOf(file) ?? '')
const shipPackage = (name: string): string => `Pass --external ${name}, and have it installed beside the bundle.`

function shipFile(path: string, entry: string): string {
  const argument = pathFrom('.', path).replace(/^(?!\.\.\/)/, './')
  return `Pass --external ${argument}, and ship it as ${pathFrom(dirname(entry), path)} from the bundle's folder.`
}

function hasAddon(folder: string): boolean {
  return readdirSync(folder, {withFileTypes: true}).some((item) =>
    item.isDirectory()
      ? item.name !== 'node_modules' && hasAddon(resolve(folder, item.name))
      : item.name.endsWith('.node'),
  )
}

function addons({entry, imports, externals}: Contents): string[] {
  const packages = new Set<string>()
  const faults: string[] = []
  for (const [file, imported] of imports) {
    for (const addon of imported.filter((path) => path.endsWith('.node') && statOf(path) && !externals.hasFile(path))) {
      const name = packageOf(file) ?? packageOf(addon)
      if (name) packages.add(name)
      else faults.push(`${file} loads a native addon, which cannot go into one file. ${shipFile(addon, entry)}`)
    }
  }
  // Most packages find their addon only as they run.
  for (const folder of new Set([...imports.keys()].flatMap((file) => packageFolderOf(file) ?? [])))
    if (statOf(resolve(folder, 'binding.gyp')) ?? hasAddon(folder)) packages.add(nameInPackage(folder)!)
  for (const name of packages)
    faults.push(`The package ${quote(name)} has a native addon, which cannot go into one file. ${shipPackage(name)}`)
  return faults
}

function dataFiles({entry, imports, prepared, folders, externals}: Contents, doubts: string[]): string[] {
  // oclif reads its own version, and does without.
  const files = [...prepared].filter(([file]) => imports.has(file) && packageOf(file) !== '@oclif/core').sort()
  const shared = new Map<string, string>()
  for (const [file, code] of files) if (code.includes(META)) pathsNamedIn(file, code, shared)

  const faults: string[] = []
  for (const [file, code] of files) {
    const name = packageOf(file)
    const {paths, unclear} = pathsNamedIn(file, code, name ? new Map<string, string>() : shared)
    if (!name && unclear.some((folder) => !externals.hasFile(folder)))
      doubts.push(
        `${file} builds a path from its own place. A file that it finds there is not in the bundle, so ship it beside that.`,
      )
    for (const [path, written] of paths) {
      const holdsCode = [file, entry, ...folders].some((inner) => (inner + sep).startsWith(path + sep))
      if (holdsCode || !statOf(path) || externals.hasFile(path)) continue
      if (name) {
        const otherwise = `If it works without, pass --external ${nameInPackage(path) ?? path}.`
        faults.push(
          `The package ${quote(name)} uses ${path}, which cannot go into one file. ${shipPackage(name)} ${otherwise}`,
        )
      } else {
        const source = readSource(file)
        const place = `${file}:${lineAt(source, Math.max(0, source.indexOf(written)))}`
        let otherwise = path.endsWith('.json') ? ' Or import it, and it goes in.' : ''
        if (code.includes('loadCommandsFrom') && statOf(path)!.isDirectory())
          otherwise = ' If it holds commands, load them each time, before the app runs, and they go in.'
        faults.push(`${place} uses ${path}, which cannot go into one file. ${shipFile(path, entry)}${otherwise}`)
      }
    }
    for (const [, wanted] of name ? [] : code.matchAll(new RegExp(`(?:require|${META})\\.resolve\\("([^"]+)"`, 'g'))) {
      if (Module.isBuiltin(wanted!)) continue
      const path = isPath(wanted!) ? resolve(dirname(file), wanted!) : undefined
      if (path ? externals.hasFile(path) : externals.hasPackage(wanted!)) continue
      const advice = path ? shipFile(path, entry) : shipPackage(/^(?:@[^/]+\/)?[^/]+/.exec(wanted!)![0])
      faults.push(`${file} asks where ${quote(wanted!)} is, but in one file it is nowhere. ${advice}`)
    }
  }
  return faults
}

/** A sentence for each thing that the bundle would lack, with the way out, and for each that it may lack. */
export function findLeftBehind(contents: Contents): {faults: string[]; doubts: string[]} {
  const doubts: string[] = []
  return {faults: [...new Set([...addons(contents), ...dataFiles(contents, doubts)])], doubts}
}
