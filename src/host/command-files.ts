import {ambient} from '../commands/run.js'
import type {Mount} from '../commands/tree.js'
import {Loader} from '../loader/loader.js'
import type {Cache} from '../system/cache.js'
import {CommandIndex} from './indexing/command-index.js'
import {loadCommand, type Target} from './load-export.js'

/** The two ways into a run's files: loading one here, and asking the index about it. */
export class CommandFiles {
  #loader?: Loader
  #index?: CommandIndex

  constructor(
    readonly cache: Cache,
    /** Each run evaluates the files anew. */
    readonly isolates: boolean,
  ) {}

  get loader(): Loader {
    return (this.#loader ??= new Loader({cache: this.cache, ambient, isolates: this.isolates}))
  }

  get index(): CommandIndex {
    return (this.#index ??= new CommandIndex(this.cache))
  }

  /** The part of a mount that stands for the command in a file. */
  mount(target: Target, name: string): Pick<Mount, 'place' | 'load' | 'describe'> {
    const {file, exportName} = target
    return {
      place: file,
      load: () => loadCommand(target, this.loader),
      describe: () => this.index.describe({file, exportName, name, expect: 'command'}),
    }
  }
}
