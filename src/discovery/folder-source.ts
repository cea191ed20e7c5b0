import {readdirSync, realpathSync, type Dirent} from 'node:fs'
import {sep} from 'node:path'

import {EXTENSIONS, isJsx, SCRIPT} from '../loader/file-names.js'
import {SayerError} from '../system/errors.js'
import {kebabCase} from '../system/names.js'
import {stampOf} from '../system/stamp.js'
import {statOf} from '../system/stat.js'
import type {Summary} from '../tree/listing.js'
import type {Mount, Origin, Source} from '../tree/source.js'
import type {CommandFiles} from './command-files.js'

// In bytes, as `stat` returns them: some hundreds of names.
const SMALL_FOLDER = 16_384
const IGNORED_NAME = /^[_.-]|\.(?:test|spec|d)$|\.(?:test|spec)\.|^node_modules$/

/** Whether a file or folder of this name, without its extension, can be a command. No path can. */
export function isCommandName(name: string): boolean {
  return name !== '' && !IGNORED_NAME.test(name) && !/[/\\\0]/.test(name)
}

/** The scripts that have this path but for their extension, the winner first. Each is looked for when it is asked for. */
export function* scriptsAt(stem: string): Generator<string, undefined> {
  for (const extension of EXTENSIONS) if (statOf(stem + extension)?.isFile()) yield stem + extension
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, {withFileTypes: true})
  } catch {
    return []
  }
}

function stemsOf(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => name.replace(SCRIPT, ''))
  } catch {
    return []
  }
}

/** A folder that holds only files that are no commands is no group. */
async function strayIfEmpty(mount: Mount): Promise<Mount> {
  if (mount.load || mount.stray || !(mount.commands instanceof FolderSource)) return mount
  const inner = await mount.commands.list()
  return inner.length > 0 && inner.every(({stray}) => stray) ? {...mount, stray: inner[0]!.stray} : mount
}

/** How the commands of a folder are loaded. */
export interface FolderOptions {
  readonly origin: Origin
  readonly files: CommandFiles
  /** They share their JavaScript modules with the app. */
  readonly sharesJavaScript?: boolean
}

/** The command files of a folder, and its subfolders as groups. Finding one by name reads no file. */
export class FolderSource implements Source {
  constructor(
    readonly folder: string,
    readonly options: FolderOptions,
    /** The real paths of the folders above, by which a link that leads in a circle is recognised. */
    readonly above: readonly string[] = [],
  ) {}

  async find(name: string): Promise<Mount | undefined> {
    const stem = this.#stemOf(name)
    const mount = stem === undefined ? undefined : this.#mountOf(stem)
    if (!mount) return undefined
    const found = await this.#looked(mount)
    if (!found.stray) return found
    // Another file of this name may be a command.
    for (const file of [...scriptsAt(this.#path(stem!))].slice(1)) {
      const other = await this.#looked(this.#mount(name, file, undefined)!)
      if (!other.stray) return other
    }
    return found
  }

  async list(): Promise<Mount[]> {
    const {files} = this.options
    const isKnown = ({load, place}: Mount): boolean =>
      load !== undefined && !isJsx(place!) && files.index.peek({file: place!, expect: 'command'}) !== undefined
    const mounts = this.#listByName()
    const unknown = new Set(mounts.filter((mount) => !isKnown(mount)))
    await files.compileAll([...unknown].flatMap(({load, place}) => (load ? place! : [])))
    // Together, so that the index is asked about all JSX files at once.
    return Promise.all(
      mounts.map(async (mount) => (unknown.has(mount) ? strayIfEmpty(await this.#looked(mount)) : mount)),
    )
  }

  /** The mount as it is if its file may be a command, and else one that is only there to say so. */
  async #looked(mount: Mount): Promise<Mount> {
    const {name, origin, place, commands, load} = mount
    const folder = commands as FolderSource | undefined
    // A folder of components must not hide a command of its name.
    if (!load) return folder!.#holdsOnlyJsx() ? strayIfEmpty(mount) : mount
    const stray = await this.options.files.strayOf(place!)
    if (!stray) return mount
    if (!folder) return {name, origin, place, stray}
    // A script beside a folder of its name leaves the folder a group.
    if (!place!.startsWith(folder.folder + sep)) return this.#looked(this.#mount(name, undefined, folder)!)
    if (isJsx(place!)) return this.#looked({name, origin, place: folder.folder, commands})
    // Any other `_group` file can only be meant as the group's settings, so going without them would be no kindness.
    const fail = (): Promise<never> => Promise.reject(new SayerError(stray.reason))
    return {...mount, load: fail, describe: fail}
  }

  #holdsOnlyJsx(): boolean {
    return entriesOf(this.folder).every(({name}) => {
      if (SCRIPT.test(name)) return isJsx(name) || !isCommandName(name.replace(SCRIPT, ''))
      const inner = isCommandName(name) ? this.#subfolder(name) : undefined
      return inner === undefined || (!inner.#fileOf('_group') && inner.#holdsOnlyJsx())
    })
  }

  /** The name, without an extension, of the file or folder that would have the command `name`. */
  #stemOf(name: string): string | undefined {
    const size = isCommandName(name) ? statOf(this.folder)?.size : undefined
    if (size === undefined) return undefined
    // Every alias and built-in is first looked for in each folder, so a miss must be cheap.
    if (size <= SMALL_FOLDER) {
      const stems = stemsOf(this.folder)
      const stem = stems.includes(name) ? name : stems.find((other) => kebabCase(other) === name)
      return stem !== undefined && isCommandName(stem) ? stem : undefined
    }
    return (this.#fileOf(name) ?? this.#subfolder(name)) ? name : this.#respelt().get(name)
  }

  #listByName(): Mount[] {
    const files = new Map<string, string>()
    const folders = new Map<string, FolderSource | undefined>()
    const hidden: Mount[] = []
    for (const entry of entriesOf(this.folder)) {
      const path = this.#path(entry.name)
      const stem = entry.name.replace(SCRIPT, '')
      const kind = entry.isSymbolicLink() ? statOf(path) : entry
      if (kind?.isDirectory()) {
        if (isCommandName(entry.name)) folders.set(entry.name, this.#subfolder(entry.name))
      } else if (kind?.isFile() && stem !== entry.name && isCommandName(stem)) {
        const rival = files.get(stem)
        files.set(stem, rival ? this.#fileOf(stem)! : path)
        // Of files that share a name, the losers are listed too, so that the clash can be reported.
        if (rival) hidden.push(this.#mount(stem, files.get(stem) === rival ? path : rival, undefined)!)
      }
    }
    const mounts: (Mount | undefined)[] = []
    for (const stem of new Set([...files.keys(), ...folders.keys()]))
      mounts.push(this.#mount(stem, files.get(stem), folders.get(stem)))
    return mounts.filter((mount) => mount !== undefined).concat(hidden)
  }

  async rootGroup(): Promise<Mount | undefined> {
    return this.options.origin.rootGroup?.()
  }

  async summary(): Promise<Summary | undefined> {
    const {summariseFolder} = await import('./folder-summary.js')
    return summariseFolder(this.folder, this.options.origin, this.options.files, () => {
      // What a subfolder or a link stands for can change while this folder does not. A clash is left to `find`.
      const entries = entriesOf(this.folder).map((entry) => [kebabCase(entry.name.replace(SCRIPT, '')), entry] as const)
      const others = new Set(entries.filter(([, entry]) => !entry.isFile()).map(([name]) => name))
      const seen = new Set<string>()
      const mounts = this.#listByName()
      for (const {name} of mounts) {
        if (seen.has(name)) others.add(name)
        seen.add(name)
      }
      return {files: mounts.filter(({name}) => !others.has(name)), others: [...others]}
    })
  }

  #mountOf(stem: string): Mount | undefined {
    return this.#mount(stem, this.#fileOf(stem), this.#subfolder(stem))
  }

  #path(name: string): string {
    return this.folder + sep + name
  }

  #fileOf(stem: string): string | undefined {
    return scriptsAt(this.#path(stem)).next().value
  }

  #mount(stem: string, file: string | undefined, commands: FolderSource | undefined): Mount | undefined {
    const defining = file ?? (commands && commands.#fileOf('_group'))
    if (!defining && !commands) return undefined
    const {origin, files, sharesJavaScript} = this.options
    const name = kebabCase(stem)
    if (!defining) return {name, origin, place: commands!.folder, commands}
    const {place, load, describe} = files.mount({file: defining, sharesJavaScript}, name)
    return {name, origin, place, commands, load, describe, mayBeHidden: () => files.mayBeHidden(defining)}
  }

  /** The subfolder of this name, if there are commands in it. A folder of other things is no group. */
  #subfolder(stem: string): FolderSource | undefined {
    const folder = this.#path(stem)
    if (!statOf(folder)?.isDirectory()) return undefined
    const above = [...this.above, realpathSync.native(this.folder)]
    if (above.includes(realpathSync.native(folder))) return undefined
    const source = new FolderSource(folder, this.options, above)
    const counts = ({name}: Dirent): boolean => {
      const inner = name.replace(SCRIPT, '')
      if (inner !== name) return inner === '_group' || isCommandName(inner)
      return isCommandName(name) && source.#subfolder(name) !== undefined
    }
    return entriesOf(folder).some(counts) ? source : undefined
  }

  /** The stems that differ from their command's name, such as `userAdd`. Reading 10,000 names takes 10 ms. */
  #respelt(): Map<string, string> {
    const {cache} = this.options.files
    const stamp = stampOf(this.folder)
    const stored = cache.read<{stamp: number; stems: [string, string][]}>('names', this.folder)
    if (stored?.stamp === stamp) return new Map(stored.stems)
    const stems = stemsOf(this.folder)
      .filter((stem) => kebabCase(stem) !== stem && isCommandName(stem))
      .map((stem) => [kebabCase(stem), stem] as const)
    if (stamp !== 0) cache.write('names', this.folder, {stamp, stems})
    return new Map(stems)
  }
}
