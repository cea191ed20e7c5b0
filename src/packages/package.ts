import {existsSync, readFileSync, realpathSync} from 'node:fs'
import {basename, dirname, isAbsolute} from 'node:path'

import type {Interfaces} from '@oclif/core'

import {toLayers, type Layer} from '../config/layer.js'
import {reasonOf, SayerError} from '../system/errors.js'
import {pathIn} from '../system/path-in.js'
import {decode} from '../system/text-file.js'
import {locateByYarn} from '../system/yarn.js'

/** A folder that brings commands or hooks. */
export interface PluginPackage {
  readonly name: string
  readonly version: string
  /** The real path of its folder. */
  readonly root: string
  /** How it came in. */
  readonly source: 'project' | 'user' | 'installed' | 'linked'
  readonly manifest: PackageJson
  /** The key of its `package.json` that holds Sayer's settings, if one does. */
  readonly settingsKey?: string
}

/** The parts of a `package.json` that are read here. */
export interface PackageJson extends Record<string, unknown> {
  readonly name?: string
  readonly version?: string
  readonly dependencies?: Readonly<Record<string, string>>
  readonly peerDependencies?: Readonly<Record<string, string>>
  readonly peerDependenciesMeta?: Readonly<Record<string, {readonly optional?: boolean}>>
  readonly engines?: Readonly<Record<string, string>>
  readonly oclif?: Interfaces.OclifConfiguration
}

/** Read a JSON file that a tool wrote. */
export function readJsonFile<T>(file: string): T {
  try {
    const text = readFileSync(file, 'utf8')
    // Reading it as text is quicker, and right unless it was saved in another way.
    return JSON.parse(/^\{(?!\0)/.test(text) ? text : decode(readFileSync(file))) as T
  } catch (error) {
    throw new SayerError(`Cannot read ${file}: ${reasonOf(error)}`, {cause: error})
  }
}

/** The folder of a package, given as a path or as a name that Node would find from the folder `from`. */
export function locatePackage(name: string, from: string): string | undefined {
  if (isAbsolute(name)) return existsSync(name) ? name : undefined
  for (let folder = from; ; folder = dirname(folder)) {
    const root = pathIn(folder, `node_modules/${name}`)
    if (existsSync(root)) return root
    if (dirname(folder) === folder) return locateByYarn(name, from)
  }
}

const OCLIF_FILES = ['.oclifrc', '.oclifrc.json'].concat(
  ['.oclifrc', 'oclif.config'].flatMap((stem) => [`${stem}.js`, `${stem}.mjs`, `${stem}.cjs`]),
)

/** oclif's settings, from the first file that it would read in place of the key in `package.json`. */
function readOclifFile(folder: string): PackageJson['oclif'] {
  const file = OCLIF_FILES.map((name) => pathIn(folder, name)).find(existsSync)
  if (!file?.endsWith('js')) return file === undefined ? undefined : readJsonFile(file)
  try {
    const exported = process.getBuiltinModule('node:module').createRequire(file)(file) as {default?: object}
    return exported.default ?? exported
  } catch (error) {
    throw new SayerError(`Cannot read ${file}: ${reasonOf(error)}`, {cause: error})
  }
}

/** Read the plugin in `folder`. A package with neither Sayer's settings nor oclif commands or hooks is refused. */
export function readPackage(folder: string, app: string, source: PluginPackage['source']): PluginPackage {
  const written = readJsonFile<PackageJson | null>(pathIn(folder, 'package.json')) ?? {}
  const settingsKey = [app, 'sayer'].find((key) => Object.hasOwn(written, key))
  const manifest = (settingsKey ?? written.oclif) ? written : {...written, oclif: readOclifFile(folder)}
  const {name = basename(folder), version = '0.0.0', oclif} = manifest
  if (!settingsKey && !(oclif?.commands ?? oclif?.hooks ?? oclif?.plugins)) {
    throw new SayerError(
      `${name} is not a plugin: its package.json has no '${app}' key, and no oclif commands or hooks.`,
    )
  }
  return {name, version, root: realpathSync.native(folder), source, manifest, settingsKey}
}

/** The dependencies that an oclif plugin names as plugins of its own. A name there may hold `*`. */
export function bundledPlugins({manifest: {oclif, dependencies = {}}}: PluginPackage): string[] {
  const patterns = (oclif?.plugins ?? []).map(
    (name) => new RegExp(`^${name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '[^/]*')}$`),
  )
  return Object.keys(dependencies).filter((name) => patterns.some((pattern) => pattern.test(name)))
}

/** The folder or file in which an oclif plugin has its commands, as its `package.json` names it. */
export function oclifTargetOf({manifest}: PluginPackage): string | undefined {
  const commands = manifest.oclif?.commands
  return typeof commands === 'string' ? commands : commands?.target
}

/** The settings that a package brings. */
export function layersOf({root, manifest, settingsKey}: PluginPackage): Layer[] {
  return settingsKey ? toLayers([{file: pathIn(root, 'package.json'), values: manifest[settingsKey]}], 'package') : []
}
