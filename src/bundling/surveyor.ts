// The helper process that starts an app, without letting it run, and reports what its bundle must hold.

import {realpathSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'

import type {App} from '../app/app.js'
import {chosenBuiltIns} from '../app/built-ins.js'
import type {Context} from '../commands/context.js'
import type {Description} from '../commands/description.js'
import {addedTo, foldersOf, SayerGroup, type AnyCommand} from '../commands/group.js'
import {CommandFiles} from '../discovery/command-files.js'
import {describeFile} from '../discovery/exports.js'
import {watchReads} from '../discovery/watch-reads.js'
import {isInstalled} from '../loader/file-names.js'
import {findFile} from '../loader/find-file.js'
import {preload} from '../loader/preload.js'
import {explanationOf} from '../system/errors.js'
import {STARTING} from '../system/hidden-words.js'
import {statOf} from '../system/stat.js'
import {OWN_CODE, type Mount, type Source} from '../tree/source.js'
import type {PackedFolder, PackedMount} from './packed-folders.js'

/** What the surveyor is told. */
export interface Request {
  readonly cacheFolder: string
  /** A folder of its own, in which it writes `survey.json`. */
  readonly scratch: string
}

/** A command file with its description, or why it cannot be loaded. */
export interface SurveyedFile {
  readonly file: string
  readonly description?: Description
  readonly error?: string
}

/** What it has found. Files are given by their real paths. */
export interface Survey {
  readonly isHost: boolean
  readonly builtins: readonly string[]
  readonly folders: readonly PackedFolder<string>[]
  readonly files: readonly SurveyedFile[]
  /** The files whose code has read an environment variable. */
  readonly variableReaders: readonly string[]
  /** Those of the app's own files whose code has read a file or a folder. */
  readonly dataReaders: readonly string[]
  /** The app's own code has done either before the app started. It may have handed the value to any command. */
  readonly hasEntryRead: boolean
  readonly warnings: readonly string[]
}

/** A description without what only a page of help shows, and which is often a value of the machine. */
function brief(description: Description): Description {
  const params = description.params.map((info) => ({...info, defaultText: undefined, required: undefined}))
  return {...description, params}
}

class Surveyor {
  readonly folders: PackedFolder<string>[] = []
  readonly files = new Map<string, SurveyedFile>()
  readonly warnings: string[] = []
  readonly #seen = new Set<AnyCommand | string>()
  readonly #commandFiles = new CommandFiles('sayer', false, {isAfresh: true, showsProgress: false})

  /** Take in the folders of a group, and of those that were added to it. Commands that it makes up are left alone. */
  async visit(group: AnyCommand): Promise<void> {
    if (!(group instanceof SayerGroup) || this.#seen.has(group)) return
    this.#seen.add(group)
    for (const command of addedTo(group).values()) await this.visit(command)
    for (const path of foldersOf(group).filter((folder) => !this.#seen.has(folder))) {
      this.#seen.add(path)
      if (!statOf(path)?.isDirectory()) {
        const file = await this.#load({
          name: '',
          place: findFile(path),
          load: () => this.#commandFiles.loadModule(path),
        })
        this.folders.push({path, module: file, mounts: []})
        continue
      }
      const source = this.#commandFiles.folder(path, OWN_CODE, true)
      const rootGroup = await source.rootGroup!()
      this.folders.push({path, rootGroup: rootGroup && (await this.#load(rootGroup)), mounts: await this.#list(source)})
    }
  }

  async #list(source: Source): Promise<PackedMount<string>[]> {
    const mounts = new Map<string, PackedMount<string>>()
    for (const mount of await source.list(undefined as unknown as Context)) {
      const {name, stray, commands} = mount
      if (stray?.isMeantAsCommand) this.warnings.push(stray.reason)
      if (stray || mounts.has(name)) continue
      const file = mount.load && (await this.#load(mount))
      mounts.set(name, {name, file, mounts: commands && (await this.#list(commands))})
    }
    return [...mounts.values()].sort((a, b) => (a.name < b.name ? -1 : 1))
  }

  async #load({load, place, name}: Pick<Mount, 'load' | 'place' | 'name'>): Promise<string> {
    const file = realpathSync.native(place!)
    try {
      const command = await load!()
      this.files.set(file, {file, description: brief(describeFile(command, name))})
      await this.visit(command)
    } catch (error) {
      const message = explanationOf(error)
      this.files.set(file, {
        file,
        error: message.startsWith('Cannot load') ? message : `Cannot load ${place}: ${message}`,
      })
    }
    return file
  }
}

/** Wait for the process's main file to start its app, and then report on that and exit. */
export function survey({cacheFolder, scratch}: Request): void {
  const exit = process.exit.bind(process)
  process.env.SAYER_CACHE_DIR = cacheFolder
  preload(cacheFolder)
  const [variableReaders, dataReaders] = [new Set<string>(), new Set<string>()]
  watchReads({onVariable: (reader) => variableReaders.add(reader), onPath: (reader) => dataReaders.add(reader)})

  async function report({root, isHost = false, builtins}: App): Promise<void> {
    // What the main file does once its app has run is of no interest.
    process.exit = () => {
      throw new Error('it calls process.exit() while it is being loaded.')
    }
    process.on('uncaughtException', () => {}).on(STARTING, () => {})
    process.chdir(scratch)
    const hasEntryRead = [...variableReaders, ...dataReaders].some((file) => !isInstalled(file))
    const surveyor = new Surveyor()
    await surveyor.visit(root)
    const found: Survey = {
      isHost,
      builtins: chosenBuiltIns(builtins, isHost),
      folders: surveyor.folders,
      files: [...surveyor.files.values()].sort((a, b) => (a.file < b.file ? -1 : 1)),
      variableReaders: [...variableReaders],
      dataReaders: [...dataReaders],
      hasEntryRead,
      warnings: surveyor.warnings,
    }
    writeFileSync(join(scratch, 'survey.json'), JSON.stringify(found))
    exit(0)
  }
  process.once(STARTING, (app: App) => void report(app))
}
