import type {Mount} from '../commands/tree.js'
import type {Cache} from './cache.js'
import {CommandIndex} from './indexing/command-index.js'
import {loadCommand, type Target} from './modules/load-export.js'
import {Loader} from './modules/loader.js'

/** The two ways into a run's files: loading one here, and asking the index about it. */
export class CommandFiles {
  #loader?: Loader
  #index?: CommandIndex

  constructor(readonly cache: Cache) {}

  get loader(): Loader {
    return (this.#loader ??= new Loader(this.cache))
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
