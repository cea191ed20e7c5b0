import {isConfigMap} from '../../params/config-value.js'
import {hash} from '../../system/hash.js'
import {statOf} from '../../system/stat.js'
import type {CommandFiles} from '../command-files.js'
import {loadDocuments} from './load.js'
import {readConfigText} from './read.js'
import {fromSkeleton, toSkeleton, type Skeleton} from './skeleton.js'

/** The settings in one file, as they were written. */
export interface ConfigDocument {
  readonly file: string
  readonly values: unknown
}

type Stored = readonly {readonly file: string; readonly digest: string; readonly skeleton: Skeleton}[]

function fromCache(stored: Stored | undefined): ConfigDocument[] | undefined {
  const documents: ConfigDocument[] = []
  for (const {file, digest, skeleton} of stored ?? []) {
    const text = statOf(file) && readConfigText(file).text
    if (text === undefined || hash(text) !== digest) return undefined
    documents.push({file, values: fromSkeleton(skeleton, text)})
  }
  return documents.length > 0 ? documents : undefined
}

/**
 * The documents of a config file: those that it imports, then its own. A `package.json` without the app's key has
 * none. Unchanged data files come from the cache; a script is run every time, as it may read the environment.
 */
export async function readDocuments(entry: string, app: string, files: CommandFiles): Promise<ConfigDocument[]> {
  const cached = fromCache(files.cache.read<Stored>('config', entry))
  if (cached) return cached
  const documents = await loadDocuments(entry, app, files)
  const stored = documents.flatMap(({file, text, values}) => {
    const skeleton = text === undefined ? undefined : toSkeleton(values, text)
    return skeleton === undefined ? [] : [{file, digest: hash(text!), skeleton}]
  })
  // cosmiconfig passes over an imported file that is empty, and then nothing would notice it being filled.
  const imported = documents.flatMap(({values}) => (isConfigMap(values) ? [values.$import ?? []].flat() : []))
  if (stored.length === imported.length + 1 && stored.length === documents.length)
    files.cache.write('config', entry, stored)
  return documents
}
