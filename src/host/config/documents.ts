import {basename, extname} from 'node:path'

// cosmiconfig's own entry would first run ./.config/config.js, as the settings of cosmiconfig itself.
import {Explorer} from 'cosmiconfig/dist/Explorer.js'

import {isConfigMap} from '../../params/config-value.js'
import {reasonOf, SayerError} from '../../terminal/errors.js'
import type {CommandFiles} from '../command-files.js'
import {hash} from '../hash.js'
import {exportOf, loadExports} from '../modules/load-export.js'
import {statOf} from '../modules/resolve.js'
import {configError, isScript, parseConfigText, readConfigText} from './formats.js'
import {fromSkeleton, toSkeleton, type Skeleton} from './skeleton.js'

/** The settings in one file, as they were written. */
export interface ConfigDocument {
  readonly file: string
  readonly values: unknown
}

type Stored = readonly {readonly file: string; readonly digest: string; readonly skeleton: Skeleton}[]

interface Parsed extends ConfigDocument {
  /** Absent for a script. */
  readonly text?: string
}

async function parse(file: string, app: string, files: CommandFiles): Promise<Parsed | undefined> {
  if (isScript(file)) return {file, values: await loadExports({file}, files.loader, (exports) => exportOf(exports))}
  const {text} = readConfigText(file)
  const values = parseConfigText(file, text)
  if (basename(file) !== 'package.json') return {file, text, values}
  return isConfigMap(values) && Object.hasOwn(values, app) ? {file, text, values: values[app]} : undefined
}

/** Have cosmiconfig load a file and follow its `$import`s. Each file stays a document of its own. */
async function load(entry: string, app: string, files: CommandFiles): Promise<Parsed[]> {
  async function loader(file: string): Promise<unknown> {
    const parsed = await parse(file, app, files)
    if (!parsed) return null
    const imports = isConfigMap(parsed.values) ? parsed.values.$import : undefined
    const result = {documents: [parsed], ...(imports !== undefined && {$import: imports})}
    return basename(file, extname(file)) === 'package' ? {[app]: result} : result
  }
  // cosmiconfig reads a file whole before any loader sees it, so its size is checked here.
  const {text} = readConfigText(entry)
  const explorer = new Explorer({
    moduleName: app,
    packageProp: [app],
    searchPlaces: [],
    loaders: {default: loader},
    transform: (result) => result,
    cache: false,
    ignoreEmptySearchPlaces: false,
    metaConfigFilePath: null,
    mergeImportArrays: true,
    mergeSearchPlaces: false,
    searchStrategy: 'none',
  })
  try {
    const result = await explorer.load(entry)
    if (result?.isEmpty) return [{file: entry, text, values: null}]
    return (result?.config as {documents: Parsed[]} | undefined)?.documents ?? []
  } catch (error) {
    if (error instanceof SayerError) throw error
    const {path} = error as NodeJS.ErrnoException
    throw configError(path ? `${path}, which ${entry} imports` : entry, reasonOf(error), error)
  }
}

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
  const documents = await load(entry, app, files)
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
