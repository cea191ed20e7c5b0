import {currentRun, type Run} from '../commands/run.js'
import type {Node} from '../commands/tree.js'
import type {Host} from './host.js'

/** What the built-in commands can reach of the run that they are part of. */
export interface Surroundings {
  readonly host?: Host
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
