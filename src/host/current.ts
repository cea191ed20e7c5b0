import {currentRun, type Run} from '../commands/run.js'
import type {Node} from '../commands/tree.js'
import type {Scan} from '../params/scan.js'
import type {Sources} from '../params/sources.js'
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

/** Where the values of the command `node` can come from, given what was typed for it. */
export function sourcesFor(node: Node, {typed}: Scan): Sources {
  const {host} = surroundingsOf(node.run)
  return {typed, envPrefix: node.envPrefix, configured: host && ((key) => host.configured(node.ctx.path, key))}
}

/** The files of the current run. */
export function currentFiles(): CommandFiles {
  return surroundingsOf(currentRun()!).files()
}
