import {basename, dirname} from 'node:path'

import type {Description} from '../../commands/description.js'
import {SayerError} from '../../terminal/errors.js'
import {startBar} from '../../terminal/progress.js'
import type {Cache} from '../cache.js'
import {statOf} from '../modules/resolve.js'
import {Freshness} from './fingerprint.js'
import type {Finding, Job} from './job.js'
import {runInspector} from './run-inspector.js'

const MANY_FILES = 30

interface Waiting {
  readonly job: Job
  readonly settle: (finding: Finding) => void
}

const keyOf = ({file, exportName, expect}: Job): string => `${basename(file)}/${exportName ?? ''}/${expect}`

/** Says what command files hold without loading them here. The cache keeps one page of findings for each folder. */
export class CommandIndex {
  /** Ignore what the cache holds, and load every file anew. */
  rebuild = false
  /** Draw progress while many files are being loaded. */
  showsProgress = true
  /** How long each file that was inspected in this run took to load, in milliseconds. */
  readonly loadTimes = new Map<string, number>()
  readonly #pages = new Map<string, Map<string, Finding>>()
  readonly #changed = new Set<string>()
  readonly #freshness = new Freshness()
  #waiting: Waiting[] = []

  constructor(readonly cache: Cache) {}

  /** What the inspector finds, or found before, for `job`. Jobs that are asked for together share one process. */
  find(job: Job): Finding | Promise<Finding> {
    const folder = dirname(job.file)
    const known = this.rebuild ? undefined : this.#page(folder).get(keyOf(job))
    const {renewed} = this.#freshness
    if (known?.files?.every((print) => this.#freshness.isFresh(print)) && (known.expires ?? Infinity) > Date.now()) {
      if (this.#freshness.renewed > renewed) this.#markChanged(folder)
      return known
    }
    this.#markChanged(folder)
    return new Promise((settle) => this.#waiting.push({job, settle}))
  }

  /** The description of the command in a file. A broken file is an error. */
  describe(job: Omit<Job, 'expect'>): Description | Promise<Description> {
    const unwrap = ({description, error}: Finding): Description => {
      if (!description) throw new SayerError(error!)
      return description
    }
    const finding = this.find({...job, expect: 'command'})
    return finding instanceof Promise ? finding.then(unwrap) : unwrap(finding)
  }

  #page(folder: string): Map<string, Finding> {
    if (!this.#pages.has(folder))
      this.#pages.set(folder, new Map(this.cache.read<[string, Finding][]>('index', folder)))
    return this.#pages.get(folder)!
  }

  #markChanged(folder: string): void {
    if (this.#changed.size === 0) setImmediate(() => void this.#flush())
    this.#changed.add(folder)
  }

  async #flush(): Promise<void> {
    const waiting = this.#waiting.splice(0)
    const changed = [...this.#changed]
    this.#changed.clear()

    const jobs = waiting.map(({job}) => job)
    const isLong = this.showsProgress && jobs.length >= MANY_FILES
    const bar = isLong ? startBar({label: 'Indexing commands', length: jobs.length}, true) : undefined
    const findings = await runInspector({cacheFolder: this.cache.folder, jobs}, () => bar?.update())
    for (const [index, job] of jobs.entries()) {
      const {took = 0, ...finding} = findings[index]!
      this.loadTimes.set(job.file, took)
      this.#page(dirname(job.file)).set(keyOf(job), finding)
    }
    for (const folder of changed) {
      const lasting = [...this.#page(folder)].filter(([, {files}]) => files && statOf(files[0]![0]))
      this.cache.write('index', folder, lasting)
    }
    for (const [index, {settle}] of waiting.entries()) settle(findings[index]!)
  }
}
