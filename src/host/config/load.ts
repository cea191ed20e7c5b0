import {basename, dirname, extname, resolve} from 'node:path'

// cosmiconfig's own entry would first run ./.config/config.js, as the settings of cosmiconfig itself.
import {Explorer} from 'cosmiconfig/dist/Explorer.js'

import {isConfigMap} from '../../params/config-value.js'
import {reasonOf, SayerError} from '../../terminal/errors.js'
import type {CommandFiles} from '../command-files.js'
import {exportOf, loadExports} from '../load-export.js'
import type {ConfigDocument} from './documents.js'
import {isScript, parseConfigText} from './formats.js'
import {configError, readConfigText} from './read.js'

const MAX_FILES = 100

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
export async function loadDocuments(entry: string, app: string, files: CommandFiles): Promise<Parsed[]> {
  let count = 0
  /** cosmiconfig reads a file whole before any loader sees it, so the limits are checked here. */
  function admit(file: string): string {
    if (++count > MAX_FILES) throw configError(entry, `its imports go beyond the limit of ${MAX_FILES} files.`)
    return readConfigText(file).text
  }
  async function loader(file: string): Promise<unknown> {
    const parsed = await parse(file, app, files)
    if (!parsed) return null
    const imports = isConfigMap(parsed.values) ? parsed.values.$import : undefined
    for (const path of [imports].flat()) if (typeof path === 'string') admit(resolve(dirname(file), path))
    const result = {documents: [parsed], ...(imports !== undefined && {$import: imports})}
    return basename(file, extname(file)) === 'package' ? {[app]: result} : result
  }
  const text = admit(entry)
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
    throw error instanceof SayerError ? error : configError(entry, reasonOf(error), error)
  }
}
