import {sep} from 'node:path'

import type {Description} from '../commands/description.js'
import {SayerGroup, type AnyCommand} from '../commands/group.js'
import {ambient} from '../commands/run.js'
import {specOf} from '../commands/spec.js'
import {isJsx} from '../loader/file-names.js'
import {findFile} from '../loader/find-file.js'
import type {Target} from '../loader/load-export.js'
import type {Loader} from '../loader/loader.js'
import type {Exports} from '../loader/native.js'
import {Cache} from '../system/cache.js'
import {SayerError} from '../system/errors.js'
import {appFolder} from '../system/folders.js'
import {roughText} from '../system/text-file.js'
import type {Mount, Origin, Source} from '../tree/source.js'
import {CommandIndex, type Indexing} from './command-index.js'
import {describeFile, groupIn, NOT_A_COMMAND, pickerFor} from './exports.js'
import {FolderSource, scriptsAt, type FolderOptions} from './folder-source.js'
import type {Job} from './job.js'

const MANY_FILES = 3

/** Whether the text of a file, which may not compile, names a package that commands are made with. */
function namesFramework(file: string): boolean {
  const text = roughText(file)
  return ["'sayer'", '"sayer"', '@oclif/'].some((name) => text.includes(name))
}

/** The two ways into a run's files: loading one here, and asking the index about it. */
export class CommandFiles {
  #loader?: Loader
  readonly cache: Cache
  readonly index: CommandIndex

  constructor(
    app: string,
    /** The run shares no module of the project with any other code. */
    readonly isolates: boolean,
    indexing: Indexing,
  ) {
    this.cache = new Cache(appFolder(app, 'cache'))
    this.index = new CommandIndex(this.cache, indexing)
  }

  /** The commands in a folder. */
  folder(path: string, origin: Origin, sharesJavaScript = false): Source {
    let found: Promise<Mount | undefined> | undefined
    const options: FolderOptions = {
      origin: {...origin, rootGroup: () => (found ??= this.#rootGroupIn(path, options))},
      files: this,
      sharesJavaScript,
    }
    return new FolderSource(path, options)
  }

  /** The group in a folder's own `_group` file. A file of that name that exports none is only a helper. */
  async #rootGroupIn(folder: string, {origin, sharesJavaScript}: FolderOptions): Promise<Mount | undefined> {
    const [file] = scriptsAt(folder + sep + '_group')
    if (!file || (await this.strayOf(file))) return undefined
    const describe = async (): Promise<Description> => {
      const {description, error} = await this.index.find({file, name: '_group', expect: 'command'})
      if (error && !error.endsWith(NOT_A_COMMAND)) throw new SayerError(error)
      return description?.isGroup ? description : specOf(new SayerGroup(), '').description
    }
    return {name: '', origin, place: file, load: () => this.load({file, sharesJavaScript}, groupIn), describe}
  }

  /** Load a target's file, and return what `pick` takes from its exports. */
  async load<T>(target: Target, pick: (exports: Exports, exportName?: string) => T): Promise<T> {
    const {loadExports} = await import('../loader/index.js')
    return loadExports(target, await this.#theLoader(), pick)
  }

  /** The commands that a module of the app's exports, as a group. */
  async loadModule(file: string): Promise<SayerGroup> {
    const {groupOfExports} = await import('./module-commands.js')
    return this.load({file, sharesJavaScript: true}, (exports) => groupOfExports(exports, file))
  }

  /** The part of a mount that stands for the command in a file. */
  mount(
    target: Target,
    name: string,
    expect: 'command' | 'module' = 'command',
  ): Pick<Mount, 'place' | 'load' | 'describe'> {
    const job = {file: target.file, exportName: target.exportName, name, expect}
    return {place: target.file, load: () => this.#loadCommand(target, job), describe: () => this.index.describe(job)}
  }

  /** Whether the index, or else the file's text, suggests that its command is hidden. The file is not evaluated. */
  mayBeHidden(file: string): boolean {
    const indexed = this.index.peek({file, expect: 'command'})?.description
    return indexed ? indexed.hidden === true : roughText(file).includes('hidden')
  }

  /** Compile files side by side, which is several times as fast as when {@link strayOf} asks for each. */
  async compileAll(files: readonly string[]): Promise<void> {
    if (files.length < MANY_FILES) return
    const {graph} = await this.#theLoader()
    const real = files.flatMap((file) => findFile(file) ?? [])
    await this.index.track('Compiling commands', real.length, (onDone) => graph.compileAll(real, onDone))
  }

  /** Why a file in a folder of commands is no command, if it is none. None of it is run in this process. */
  async strayOf(file: string): Promise<Mount['stray']> {
    const look = (await this.#theLoader()).lookAt(findFile(file) ?? file)
    const reason = `Cannot load ${file}: ${NOT_A_COMMAND}`
    if (look !== 'command') return {reason, isMeantAsCommand: look === 'unexported' && !isJsx(file)}
    if (!isJsx(file)) return undefined

    // A component has a default export too, and may not even load outside a browser.
    const {error} = await this.index.find({file, expect: 'command'})
    if (error === undefined) return undefined
    const isBrokenCommand = !error.endsWith(NOT_A_COMMAND) && namesFramework(file)
    return isBrokenCommand ? undefined : {reason: error, isMeantAsCommand: false}
  }

  async #loadCommand(target: Target, job: Job): Promise<AnyCommand> {
    const command = await this.load(target, await pickerFor(job))
    try {
      this.index.compareWith(job, describeFile(command, job.file))
    } catch {
      // It is declared wrongly, which whoever has asked for it will report.
    }
    return command
  }

  async #theLoader(): Promise<Loader> {
    const {Loader} = await import('../loader/index.js')
    return (this.#loader ??= new Loader({cache: this.cache, ambient, isolates: this.isolates}))
  }
}
