import {ambient} from '../commands/run.js'
import type {Target} from '../loader/load-export.js'
import type {Loader} from '../loader/loader.js'
import type {Exports} from '../loader/native.js'
import {Cache} from '../system/cache.js'
import {appFolder} from '../system/folders.js'
import type {Mount, Origin, Source} from '../tree/source.js'
import {CommandIndex} from './command-index.js'
import {commandIn} from './exports.js'
import {FolderSource} from './folder-source.js'

/** The two ways into a run's files: loading one here, and asking the index about it. */
export class CommandFiles {
  #loader?: Loader
  readonly cache: Cache
  readonly index: CommandIndex

  constructor(
    app: string,
    /** The run shares no module of the project with any other code. */
    readonly isolates: boolean,
  ) {
    this.cache = new Cache(appFolder(app, 'cache'))
    this.index = new CommandIndex(this.cache)
  }

  /** The commands in a folder. */
  folder(path: string, origin: Origin, sharesJavaScript = false): Source {
    return new FolderSource(path, {origin, files: this, sharesJavaScript})
  }

  /** Load a target's file, and give what `pick` takes from its exports. */
  async load<T>(target: Target, pick: (exports: Exports, exportName?: string) => T): Promise<T> {
    const {Loader, loadExports} = await import('../loader/index.js')
    this.#loader ??= new Loader({cache: this.cache, ambient, isolates: this.isolates})
    return loadExports(target, this.#loader, pick)
  }

  /** The part of a mount that stands for the command in a file. */
  mount(target: Target, name: string): Pick<Mount, 'place' | 'load' | 'describe'> {
    const {file, exportName} = target
    return {
      place: file,
      load: () => this.load(target, commandIn),
      describe: () => this.index.describe({file, exportName, name, expect: 'command'}),
    }
  }
}
