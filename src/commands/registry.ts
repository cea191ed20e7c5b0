import {currentRun, type Run} from './run.js'

/**
 * A process-wide map whose entries, when made during a run, last for that run only. Command files are evaluated anew
 * for each run, so what they register must not pile up.
 */
export class Registry<Key, Value> {
  readonly #lasting = new Map<Key, Value>()
  readonly #perRun = new WeakMap<Run, Map<Key, Value>>()

  /** Returns a function that removes the entry. */
  set(key: Key, value: Value): () => void {
    const run = currentRun()
    if (run && !this.#perRun.has(run)) this.#perRun.set(run, new Map())
    const entries = run ? this.#perRun.get(run)! : this.#lasting
    entries.set(key, value)
    return () => void (entries.get(key) === value && entries.delete(key))
  }

  /** The entries that the calling code can see, oldest first. */
  get entries(): ReadonlyMap<Key, Value> {
    const run = currentRun()
    const own = run && this.#perRun.get(run)
    return own ? new Map([...this.#lasting, ...own]) : this.#lasting
  }
}
