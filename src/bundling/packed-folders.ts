// In a bundle, this file takes the place of `discovery/app-folders.ts`.

import {resolve} from 'node:path'
import {fileURLToPath} from 'node:url'

import type {Description} from '../commands/description.js'
import type {AnyCommand} from '../commands/group.js'
import {commandIn, describeFile, groupIn} from '../discovery/exports.js'
import type {Exports} from '../loader/native.js'
import {explanationOf, SayerError} from '../system/errors.js'
import type {Listed, Summary} from '../tree/listing.js'
import {OWN_CODE, type Mount, type Origin, type Source, type TreeHost} from '../tree/source.js'
import {packedModule} from './packed-module.js'

/** A command or group of a folder. In a bundle, a file is given by its number. */
export interface PackedMount<File = number> {
  readonly name: string
  readonly file?: File
  readonly mounts?: readonly PackedMount<File>[]
}

/** A folder of commands. In a bundle, its path leads from the bundle's own folder, as it did from the entry's. */
export interface PackedFolder<File = number> {
  readonly path: string
  /** The file of its root group. */
  readonly rootGroup?: File
  /** If it is one module and no folder: its file. */
  readonly module?: File
  readonly mounts: readonly PackedMount<File>[]
}

/** The bundle puts these here before the app's entry runs. */
declare const SAYER_BUNDLE: {
  readonly folders: readonly PackedFolder[]
  /** What imports each file. */
  readonly files: readonly (() => Promise<Exports>)[]
  /** What lists say of each file, and all that help and TAB know of it. They are JSON, which a run need not parse. */
  readonly listed: string
  readonly descriptions: string
}

let descriptions: readonly (Description | null)[] | undefined

/** The packed folder that an app names. */
export function locateFolder(folder: string | URL): string {
  const named = resolve(String(folder).startsWith('file:') ? fileURLToPath(folder) : String(folder))
  const paths = SAYER_BUNDLE.folders.map(({path}) => path)
  // A path from the working folder is recognised by its end.
  const endsIn = (path: string): boolean => named.endsWith(resolve('/', path).replace(/^\w:/, ''))
  const path =
    paths.find((one) => resolve(__dirname, one) === named) ?? paths.sort((a, b) => b.length - a.length).find(endsIn)
  if (path === undefined)
    throw new SayerError(`Cannot load commands from ${named}: this program holds only those that it was built with.`)
  return path
}

function fileMount(
  name: string,
  file: number,
  pick: (exports: Exports) => AnyCommand,
): Pick<Mount, 'load' | 'describe'> {
  async function load(): Promise<AnyCommand> {
    try {
      return pick(await SAYER_BUNDLE.files[file]!())
    } catch (error) {
      throw new SayerError(`Cannot load '${name}': ${explanationOf(error)}`, {cause: error})
    }
  }
  async function describe(): Promise<Description> {
    descriptions ??= JSON.parse(SAYER_BUNDLE.descriptions) as (Description | null)[]
    return {...(descriptions[file] ?? describeFile(await load(), name)), isBrief: true}
  }
  return {load, describe}
}

function sourceOf(mounts: readonly PackedMount[], origin: Origin): Source {
  function toMount({name, file, mounts: below}: PackedMount): Mount {
    const commands = below && sourceOf(below, origin)
    return {name, origin, commands, ...(file !== undefined && fileMount(name, file, commandIn))}
  }
  function find(name: string): Mount | undefined {
    const mount = mounts.find((one) => one.name === name)
    return mount && toMount(mount)
  }
  function summary(): Summary {
    const stored = JSON.parse(SAYER_BUNDLE.listed) as (Listed | null)[]
    const listed: Listed[] = []
    const others: string[] = []
    for (const {name, file, mounts: below} of mounts) {
      const row = file === undefined || below ? null : stored[file]
      if (row) listed.push(Object.assign(row, {name}))
      else others.push(name)
    }
    return {listed, others}
  }
  return {find, list: () => mounts.map(toMount), summary, rootGroup: origin.rootGroup}
}

/** The commands in a folder that {@link locateFolder} has given. */
export function commandsInFolder(folder: string, host: TreeHost): Source {
  const {mounts, rootGroup: file, module} = SAYER_BUNDLE.folders.find(({path}) => path === folder)!
  if (module !== undefined) return packedModule(folder, SAYER_BUNDLE.files[module]!, host)
  const origin: Origin = {...OWN_CODE, rootGroup: async () => rootGroup}
  const rootGroup = file === undefined ? undefined : {name: '', origin, ...fileMount('_group', file, groupIn)}
  return sourceOf(mounts, origin)
}
