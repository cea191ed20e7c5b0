import {basename, dirname, extname, resolve} from 'node:path'

import {isConfigMap} from '../params/config-value.js'
import {reasonOf, SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import type {DependOn} from '../system/remember.js'
import type {ConfigDocument, ConfigReading} from './documents.js'
import {isScript, parseConfigText} from './formats.js'
import {configError, readConfigText} from './read.js'

const MAX_FILES = 100

const importsOf = (values: unknown): unknown => (isConfigMap(values) ? values.$import : undefined)

async function parse(file: string, {app, runScript}: ConfigReading): Promise<ConfigDocument | undefined> {
  if (isScript(file)) return {file, values: await runScript(file)}
  const values = parseConfigText(file, readConfigText(file).text)
  if (basename(file) !== 'package.json') return {file, values}
  return isConfigMap(values) && Object.hasOwn(values, app) ? {file, values: values[app]} : undefined
}

/** Load a file, and have cosmiconfig follow its `$import`s. Each file stays a document of its own. */
export async function loadDocuments(
  entry: string,
  reading: ConfigReading,
  dependOn: DependOn,
): Promise<ConfigDocument[]> {
  const {app} = reading
  dependOn(entry)
  const first = await parse(entry, reading)
  if (importsOf(first?.values) === undefined) return first ? [first] : []

  let count = 1
  /** cosmiconfig reads a file whole before any loader sees it, so the limits are checked here. */
  function hasContent(file: string): boolean {
    if (++count > MAX_FILES) throw configError(entry, `its imports go beyond the limit of ${MAX_FILES} files.`)
    dependOn(file)
    return readConfigText(file).text.trim() !== ''
  }
  async function loader(file: string): Promise<unknown> {
    const document = file === entry ? first : await parse(file, reading)
    if (!document) return null
    const imports = [importsOf(document.values) ?? []].flat()
    // It takes a file of no bytes for one that is missing.
    const $import = imports.filter((path) => typeof path !== 'string' || hasContent(resolve(dirname(file), path)))
    const result = {documents: [document], $import}
    return basename(file, extname(file)) === 'package' ? {[app]: result} : result
  }
  const explorer = new (libraries.cosmiconfig().Explorer)({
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
    return (result!.config as {documents: ConfigDocument[]}).documents
  } catch (error) {
    throw error instanceof SayerError ? error : configError(entry, reasonOf(error), error)
  }
}
