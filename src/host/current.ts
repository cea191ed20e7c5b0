import {currentRun, type Run} from '../commands/run.js'
import type {Node} from '../commands/tree.js'
import type {CommandFiles} from './command-files.js'
import type {Host} from './host.js'

/** What code below the app can reach of the run that it is part of. */
export interface Surroundings {
  readonly host?: Host
  /** Gives the run's files. Each run has its own, so that no module outlives a test's invocation. */
  readonly files: () => CommandFiles
  /** Gives a root of the command tree, with a context of its own. */
  readonly newRoot: () => Node
}

const byRun = new WeakMap<Run, Surroundings>()

/** Note the surroundings of a run. */
export function attachSurroundings(run: Run, surroundings: Surroundings): void {
  byRun.set(run, surroundings)
}

/** The surroundings of a run. */
export function surroundingsOf(run: Run): Surroundings {
  return byRun.get(run)!
}

/** The host of the current run, if its app is one. */
export function currentHost(): Host | undefined {
  return surroundingsOf(currentRun()!).host
}

/** The files of the current run. */
export function currentFiles(): CommandFiles {
  return surroundingsOf(currentRun()!).files()
}
