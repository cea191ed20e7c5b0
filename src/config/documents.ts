import {SCRIPT} from '../loader/file-names.js'
import {fromStored, toStored} from '../params/config-value.js'
import type {Cache} from '../system/cache.js'
import {fingerprint, type Fingerprint} from '../system/fingerprint.js'
import {recall} from '../system/remember.js'
import {statOf} from '../system/stat.js'

/** The settings in one file, as they were written. */
export interface ConfigDocument {
  readonly file: string
  readonly values: unknown
}

/** What reading a config file takes. */
export interface ConfigReading {
  /** The name of the app, which is its key in a `package.json`. */
  readonly app: string
  readonly cache: Cache
  /** Returns the default export of a config file that is code. */
  readonly runScript: (file: string) => Promise<unknown>
}

const converted = (documents: readonly ConfigDocument[], convert: (values: unknown) => unknown): ConfigDocument[] =>
  documents.map(({file, values}) => ({file, values: convert(values)}))

/**
 * The documents of a config file: those that it imports, then its own. A `package.json` without the app's key has
 * none. Unchanged data files come from the cache; a script is run every time, as it may read the environment.
 */
export async function readDocuments(entry: string, reading: ConfigReading): Promise<ConfigDocument[]> {
  const known = recall<ConfigDocument[]>(reading.cache, 'config', entry)
  if (known) return converted(known.value, fromStored)

  const {loadDocuments} = await import('./load.js')
  const inputs: Fingerprint[] = []
  const documents = await loadDocuments(entry, reading, (file) => inputs.push(fingerprint(file)))
  if (inputs.every(([file]) => !SCRIPT.test(file) && statOf(file)?.isFile()))
    reading.cache.write('config', entry, {value: converted(documents, toStored), inputs})
  return documents
}
