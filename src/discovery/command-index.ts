import {dirname, sep} from 'node:path'

import type {Description} from '../commands/description.js'
import type {Cache} from '../system/cache.js'
import {SayerError} from '../system/errors.js'
import {Freshness} from '../system/fingerprint.js'
import {hash} from '../system/hash.js'
import {IndexPage} from './index-page.js'
import type {IndexingProgress} from './indexing-progress.js'
import type {Finding, Job} from './job.js'
import {showVariables} from './variables.js'

const keyOf = ({file, exportName, expect}: Job): string =>
  file.slice(file.lastIndexOf(sep) + 1) + (exportName || expect !== 'command' ? `/${exportName}/${expect}` : '')

/** Whether the index has a command as it has been loaded. The index may have left out defaults, and has added details. */
function isSame(indexed: Description, loaded: Description): boolean {
  const ignored = ['details', 'readsEnvironmentIn', ...(indexed.readsEnvironmentIn ? ['defaultText'] : [])]
  const textOf = (description: Description): string =>
    JSON.stringify(description, (key, value: unknown) => (ignored.includes(key) ? undefined : value))
  return textOf(indexed) === textOf(loaded)
}

/** How an index works. A command may change it until it first asks. */
export interface Indexing {
  /** Take nothing from the cache, but load every file anew. */
  isAfresh: boolean
  /** Describe the commands of oclif plugins from their classes, as a manifest does not say which values are integers. */
  skipsManifests?: boolean
  /** Draw progress when it takes long. */
  showsProgress: boolean
}

/** Says what command files hold without loading them here. Jobs that are asked for together share one inspector. */
export class CommandIndex {
  /** How long each file that was inspected in this run took to load, in milliseconds. */
  readonly loadTimes = new Map<string, number>()
  readonly #pages = new Map<string, IndexPage>()
  readonly #changed = new Set<IndexPage>()
  readonly #foundNow = new WeakSet<Finding>()
  readonly #freshness = new Freshness()
  #progress?: IndexingProgress
  readonly #waiting: {readonly job: Job; readonly settle: (finding: Finding) => void}[] = []

  constructor(
    readonly cache: Cache,
    readonly indexing: Indexing,
  ) {}

  /** What the inspector finds, or found before, for `job`. */
  async find(job: Job): Promise<Finding> {
    const finding = this.peek(job) ?? (await this.#inspect(job))
    const {description, commands, hidden} = finding
    return {...finding, description: showVariables(description, hidden), commands: showVariables(commands, hidden)}
  }

  /** The description of the command in a file. A broken file is a rejection. */
  async describe(job: Job): Promise<Description> {
    const {description, error} = await this.find(job)
    if (!description) throw new SayerError(error!)
    return description
  }

  /** The finding for `job`, if the index has one that is still true. Nothing is loaded. */
  peek(job: Job): Finding | undefined {
    const page = this.#pageOf(job)
    const known = page.findings.get(keyOf(job))
    if (!known || this.#foundNow.has(known)) return known
    const {renewed} = this.#freshness
    if (this.indexing.isAfresh || !known.files?.every(this.#freshness.isFresh)) return undefined
    if (this.#freshness.renewed > renewed) this.#markChanged(page)
    return known.expires && known.expires < Date.now() ? undefined : known
  }

  /** A command has been loaded here. If it is not as the index has it, the next to ask has it described anew. */
  compareWith(job: Job, description: Description): void {
    // Reading a large folder's page would slow every run, so a small note says what was last compared.
    const text = JSON.stringify(description)
    const noteKey = `${job.file} ${job.exportName}`
    if (this.cache.read('compared', noteKey) === hash(text)) return
    this.cache.write('compared', noteKey, hash(text))

    const page = this.#pageOf(job)
    const known = page.findings.get(keyOf(job))
    if (!known || (known.description && isSame(showVariables(known.description, known.hidden), description))) return
    page.findings.delete(keyOf(job))
    page.save()
    this.cache.remove('list', page.folder)
  }

  #pageOf({file}: Job): IndexPage {
    const folder = dirname(file)
    if (!this.#pages.has(folder)) this.#pages.set(folder, new IndexPage(this.cache, folder))
    return this.#pages.get(folder)!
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

    const findings = waiting.length === 0 ? [] : await this.#inspectAll(waiting.map(({job}) => job))
    for (const [index, {job}] of waiting.entries()) {
      const finding = findings[index]!
      this.loadTimes.set(job.file, finding.took ?? 0)
      this.#foundNow.add(finding)
      this.#pageOf(job).findings.set(keyOf(job), finding)
      this.cache.remove('compared', `${job.file} ${job.exportName}`)
    }
    for (const page of changed) page.save()
    for (const page of this.indexing.isAfresh ? changed : []) this.cache.remove('list', page.folder)
    for (const [index, {settle}] of waiting.entries()) settle(findings[index]!)
  }

  async #inspectAll(jobs: readonly Job[]): Promise<Finding[]> {
    const {runInspector} = await import('./run-inspector.js')
    const request = {cacheFolder: this.cache.folder, jobs}
    return this.track('Indexing commands', jobs.length, (onDone) => runInspector(request, onDone))
  }

  /** Do `work` for `count` files, and show its progress if indexing takes long. */
  async track<T>(label: string, count: number, work: (onDone: () => void) => Promise<T>): Promise<T> {
    const {IndexingProgress} = await import('./indexing-progress.js')
    return (this.#progress ??= new IndexingProgress(this.indexing)).track(label, count, work)
  }
}
