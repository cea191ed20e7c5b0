import {dirname, join, resolve} from 'node:path'

import {statOf} from '../system/stat.js'
import {isFileName} from './esbuild.js'
import {isWithin, pathFrom} from './externals.js'

interface SourceMap {
  readonly sources: readonly string[]
  readonly sourcesContent: readonly (string | null)[]
  readonly mappings: string
}

/** The nearest folder with a `package.json`, from `folder` upwards. */
function packageAround(folder: string): string | undefined {
  if (statOf(join(folder, 'package.json'))) return folder
  return dirname(folder) === folder ? undefined : packageAround(dirname(folder))
}

/** The comment that names a file's source map. */
export function mapComment(url: string): string {
  // Spelt out, it would be taken for the source map of our own file.
  return `//# ${['source', 'MappingURL'].join('')}=${url}\n`
}

/** The source map of the bundle `output`, from that of its app's code, which comes after the text `before`. */
export function sourceMapOf(appMap: string, before: string, entry: string, output: string): string {
  const map = JSON.parse(appMap) as SourceMap
  const project = packageAround(dirname(entry)) ?? dirname(entry)
  // From outside the project, a path would name folders of the build machine.
  const start = isWithin(resolve(output), project) ? dirname(resolve(output)) : project
  const toUrl = (path: string): string => path.replace(/[%#?]/g, encodeURIComponent)
  const sourceOf = (name: string): string => toUrl(pathFrom(start, resolve(dirname(entry), decodeURIComponent(name))))
  // The modules that the build has made up hold absolute paths.
  const isFile = map.sources.map((name) => isFileName(decodeURIComponent(name)))
  return JSON.stringify({
    ...map,
    sources: map.sources.map((name, at) => (isFile[at] ? sourceOf(name) : 'sayer-bundle')),
    sourcesContent: map.sourcesContent.map((text, at) => (isFile[at] ? text : null)),
    // A semicolon is a line without mappings.
    mappings: ';'.repeat(before.split(/\r\n?|[\n\u2028\u2029]/).length - 1) + map.mappings,
  })
}
