import {sep} from 'node:path'

import type {Description} from '../commands/description.js'
import type {Cache} from '../system/cache.js'
import {Freshness, type Fingerprint} from '../system/fingerprint.js'
import {SayerError} from '../terminal/errors.js'
import {startBar} from '../terminal/progress.js'
import {IndexPage} from './index-page.js'
import type {Finding, Job} from './job.js'

const MANY_FILES = 30

const keyOf = ({file, exportName, expect}: Job): string =>
  file.slice(file.lastIndexOf(sep) + 1) + (exportName || expect !== 'command' ? `/${exportName}/${expect}` : '')

/** Says what command files hold without loading them here. Jobs that are asked for together share one inspector. */
export class CommandIndex {
  /** Ignore what the cache holds, and load every file anew. */
  rebuild = false
  /** Draw progress while many files are being loaded. */
  showsProgress = true
  /** How long each file that was inspected in this run took to load, in milliseconds. */
  readonly loadTimes = new Map<string, number>()
  readonly #pages = new Map<string, IndexPage>()
  readonly #changed = new Set<IndexPage>()
  readonly #freshness = new Freshness()
  readonly #waiting: {readonly job: Job; readonly settle: (finding: Finding) => void}[] = []

  constructor(readonly cache: Cache) {}

  /** What the inspector finds, or found before, for `job`. */
  async find(job: Job): Promise<Omit<Finding, 'description'>> {
    const page = this.#pageOf(job)
    return this.#holds(page, keyOf(job)) ? page.get(keyOf(job))! : this.#inspect(job)
  }

  /** The description of the command in a file. A broken file is a rejection. */
  describe(job: Job): Description | Promise<Description> {
    const page = this.#pageOf(job)
    const key = keyOf(job)
    if (this.#holds(page, key)) return page.descriptionOf(key) ?? Promise.reject(new SayerError(page.get(key)!.error!))
    return this.#inspect(job).then(({description, error}) => description ?? Promise.reject(new SayerError(error!)))
  }

  /** The description of a file's command and the files that it rests on, if the index has them. Nothing is loaded. */
  peek(job: Job): {description: Description; files: readonly Fingerprint[]} | undefined {
    const page = this.#pageOf(job)
    const description = this.#holds(page, keyOf(job)) && page.descriptionOf(keyOf(job))
    return description ? {description, files: page.get(keyOf(job))!.files!} : undefined
  }

  #pageOf({file}: Job): IndexPage {
    const folder = file.slice(0, file.lastIndexOf(sep))
    return this.#pages.get(folder) ?? this.#pages.set(folder, new IndexPage(this.cache, folder)).get(folder)!
  }

  /** Whether the page has a finding that is still true. */
  #holds(page: IndexPage, key: string): boolean {
    const known = this.rebuild ? undefined : page.get(key)
    const {renewed} = this.#freshness
    if (!known?.files?.every(this.#freshness.isFresh) || (known.expires && known.expires < Date.now())) return false
    if (this.#freshness.renewed > renewed) this.#markChanged(page)
    return true
  }

  #inspect(job: Job): Promise<Finding> {
    this.#markChanged(this.#pageOf(job))
    return new Promise((settle) => this.#waiting.push({job, settle}))
  }

  #markChanged(page: IndexPage): void {
    if (this.#changed.size === 0) setImmediate(() => void this.#flush())
    this.#changed.add(page)
  }

  async #flush(): Promise<void> {
    const waiting = this.#waiting.splice(0)
    const changed = [...this.#changed]
    this.#changed.clear()

    const jobs = waiting.map(({job}) => job)
    const isLong = this.showsProgress && jobs.length >= MANY_FILES
    const {runInspector} = await import('./run-inspector.js')
    const bar = isLong ? startBar({label: 'Indexing commands', length: jobs.length}, true) : undefined
    const findings =
      jobs.length === 0 ? [] : await runInspector({cacheFolder: this.cache.folder, jobs}, () => bar?.update())
    for (const [index, job] of jobs.entries()) {
      this.loadTimes.set(job.file, findings[index]!.took ?? 0)
      this.#pageOf(job).set(keyOf(job), findings[index]!)
    }
    for (const page of changed) page.save()
    for (const [index, {settle}] of waiting.entries()) settle(findings[index]!)
  }
}
