import {readdirSync, realpathSync, type Dirent} from 'node:fs'
import {sep} from 'node:path'

import type {Mount, Origin, Source} from '../commands/tree.js'
import {kebabCase} from '../params/names.js'
import {currentFiles} from './command-files.js'
import {stampOf} from './indexing/fingerprint.js'
import {EXTENSIONS, statOf} from './modules/resolve.js'

const SCRIPT = /\.[cm]?[jt]s$/
const NOT_A_COMMAND = /^[_.-]|\.(?:test|spec|d)$|\.(?:test|spec)\.|^node_modules$/

/** Whether a file or folder of this name, without its ending, can be a command. No path can. */
export function isCommandName(name: string): boolean {
  return name !== '' && !NOT_A_COMMAND.test(name) && !/[/\\\0]/.test(name)
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, {withFileTypes: true})
  } catch {
    return []
  }
}

/** How the commands of a folder are loaded. */
export interface FolderOptions {
  readonly origin: Origin
  /** Whether Node should load a file, in place of our loader. */
  readonly isNative?: (file: string) => boolean
}

/** The command files of a folder, and its subfolders as groups. Finding one by name reads no file. */
export class FolderSource implements Source {
  constructor(
    readonly folder: string,
    readonly options: FolderOptions,
    /** The real paths of the folders above, by which a link that leads in a circle is told. */
    readonly above: readonly string[] = [],
  ) {}

  find(name: string): Mount | undefined {
    if (!isCommandName(name)) return undefined
    const stem = this.#fileOf(name) || statOf(this.#path(name))?.isDirectory() ? name : this.#respelt().get(name)
    return stem === undefined ? undefined : this.#mount(stem, this.#fileOf(stem), this.#subfolder(stem))
  }

  list(): Mount[] {
    const found = new Map<string, {files: string[]; commands?: FolderSource}>()
    for (const entry of entriesOf(this.folder)) {
      const path = this.#path(entry.name)
      const kind = entry.isSymbolicLink() ? statOf(path) : entry
      const isScript = kind?.isFile() && SCRIPT.test(entry.name)
      const stem = isScript ? entry.name.replace(SCRIPT, '') : entry.name
      if (!isCommandName(stem) || !(isScript || kind?.isDirectory())) continue
      const parts = found.get(stem) ?? found.set(stem, {files: []}).get(stem)!
      if (isScript) parts.files.push(path)
      else parts.commands = this.#subfolder(stem)
    }
    // Files that share a name are all listed, the winner first, so that the clash can be reported.
    const rank = (file: string): number => EXTENSIONS.findIndex((ending) => file.endsWith(ending))
    return [...found].flatMap(([stem, {files, commands}]) => {
      const [first, ...others] = files.length > 1 ? files.sort((a, b) => rank(a) - rank(b)) : files
      return [this.#mount(stem, first, commands), ...others.map((file) => this.#mount(stem, file, undefined))].filter(
        (mount) => mount !== undefined,
      )
    })
  }

  #path(name: string): string {
    return this.folder + sep + name
  }

  #fileOf(stem: string): string | undefined {
    return EXTENSIONS.map((ending) => this.#path(stem + ending)).find((file) => statOf(file)?.isFile())
  }

  #mount(stem: string, file: string | undefined, commands: FolderSource | undefined): Mount | undefined {
    const defining = file ?? (commands && commands.#fileOf('_group'))
    if (!defining && !commands) return undefined
    const {origin, isNative} = this.options
    const name = kebabCase(stem)
    const own = defining && currentFiles().mount({file: defining, native: isNative?.(defining)}, name)
    return {name, origin, place: commands?.folder, commands, ...own}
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

  /**
   * The stems that differ from their command's name, such as `userAdd`, by that name. Every alias and built-in is
   * first looked for here, so the answer is cached: reading a folder of 10,000 files takes 10 ms.
   */
  #respelt(): Map<string, string> {
    if (!statOf(this.folder)) return new Map()
    const {cache} = currentFiles()
    const stamp = stampOf(this.folder)
    const stored = cache.read<{stamp: string; stems: [string, string][]}>('names', this.folder)
    if (stored?.stamp === stamp) return new Map(stored.stems)
    const stems = entriesOf(this.folder)
      .map(({name}) => name.replace(SCRIPT, ''))
      .filter((stem) => kebabCase(stem) !== stem && isCommandName(stem))
      .map((stem) => [kebabCase(stem), stem] as const)
    if (stamp !== '') cache.write('names', this.folder, {stamp, stems})
    return new Map(stems)
  }
}
