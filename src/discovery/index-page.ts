import type {Description} from '../commands/description.js'
import type {Cache} from '../system/cache.js'
import {statOf} from '../system/stat.js'
import type {Finding} from './job.js'

type Params = Description['params']

/** A finding as it is stored. Its description lacks the parameters. */
type Entry = Omit<Finding, 'description'> & {readonly key: string; readonly description?: Omit<Description, 'params'>}

/** A stored description, whose parameters are parsed only if they are read. */
class StoredDescription implements Description {
  readonly #page: IndexPage
  readonly #key: string

  constructor(page: IndexPage, {key, description}: Entry) {
    Object.assign(this, description)
    this.#page = page
    this.#key = key
  }

  get params(): Params {
    return this.#page.params.get(this.#key)!
  }
}

/**
 * The findings for the files of one folder, as one file of the cache with two lines of JSON. The second holds the
 * parameters, which are most of the bytes, and which a list of commands does not need.
 */
export class IndexPage {
  readonly #entries = new Map<string, Entry>()
  #params: Buffer | Map<string, Params> = new Map()

  constructor(
    readonly cache: Cache,
    readonly folder: string,
  ) {
    const bytes = cache.readBytes('index', folder)
    const end = bytes?.indexOf('\n') ?? -1
    try {
      if (!bytes) return
      ;(JSON.parse(bytes.toString('utf8', 0, end)) as Entry[]).forEach((entry) => this.#entries.set(entry.key, entry))
      this.#params = bytes.subarray(end)
    } catch {
      // A damaged page is an empty one.
    }
  }

  get params(): Map<string, Params> {
    if (!(this.#params instanceof Map))
      this.#params = new Map(JSON.parse(this.#params.toString()) as [string, Params][])
    return this.#params
  }

  get(key: string): Entry | undefined {
    return this.#entries.get(key)
  }

  descriptionOf(key: string): Description | undefined {
    const entry = this.#entries.get(key)
    return entry?.description && new StoredDescription(this, entry)
  }

  set(key: string, {description, commands, error, files, expires}: Finding): void {
    const {params = [], ...rest} = description ?? {}
    this.#entries.set(key, {key, description: description && rest, commands, error, files, expires})
    this.params.set(key, params)
  }

  /** Store the findings that can be checked later, but not those of files that have gone. */
  save(): void {
    const lasting = [...this.#entries.values()].filter(({files}) => files && statOf(files[0]![0]))
    const params = lasting.map(({key}) => [key, this.params.get(key)])
    this.cache.writeBytes('index', this.folder, Buffer.from(`${JSON.stringify(lasting)}\n${JSON.stringify(params)}`))
  }
}
