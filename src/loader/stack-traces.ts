import type {SourceMap, SourceMapping, SourceMapPayload} from 'node:module'
import {fileURLToPath, pathToFileURL} from 'node:url'

import {Module} from './native.js'

// Spelt out, it would be taken for the source map of our own file.
const MAP_COMMENT = ['source', 'MappingURL'].join('')

// Node can map stacks itself, but then it reads the maps of every package as well, as each is loaded. On Node 20, that
// adds 3% to a plain warm run, and 25% to one that imports rxjs.
const maps = new Map<string, {readonly payload: SourceMapPayload; parsed?: SourceMap}>()

function originalPlace(name: string, line: number, column: number): string | undefined {
  const file = name.startsWith('file:') ? fileURLToPath(name) : name
  const map = maps.get(file)
  if (!map) return undefined
  map.parsed ??= new Module.SourceMap(map.payload)
  const {originalLine, originalColumn} = map.parsed.findEntry(line - 1, column - 1) as Partial<SourceMapping>
  // What the compiler has put in front, such as the getter of an export, stands on no line of the author's.
  return originalLine === undefined ? file : `${file}:${originalLine + 1}:${originalColumn! + 1}`
}

function mapStackTraces(): void {
  const format = Reflect.get(Error, 'prepareStackTrace') as typeof Error.prepareStackTrace | undefined
  // Where another tool has turned on source maps, it finds ours in the code.
  if (!format) return process.setSourceMapsEnabled(true)
  Error.prepareStackTrace = (error, sites) => {
    const stack: unknown = format(error, sites)
    if (typeof stack !== 'string' || process.sourceMapsEnabled) return stack
    const lines = stack.split('\n')
    const first = lines.length - sites.length
    for (const [index, site] of first < 0 ? [] : sites.entries()) {
      const [name, line, column] = [site.getFileName(), site.getLineNumber(), site.getColumnNumber()]
      const place = name && line && column ? originalPlace(name, line, column) : undefined
      if (place) lines[first + index] = lines[first + index]!.replace(`${name}:${line}:${column}`, () => place)
    }
    return lines.join('\n')
  }
}

/** Have stack traces show the author's lines of `file`. Returns the comment that does so for debuggers and coverage. */
export function useSourceMap(file: string, mappings: string): string {
  if (maps.size === 0) mapStackTraces()
  const payload = {version: 3, sources: [pathToFileURL(file).href], names: [], mappings}
  maps.set(file, {payload: payload as unknown as SourceMapPayload})
  return `//# ${MAP_COMMENT}=data:application/json;base64,${Buffer.from(JSON.stringify(payload)).toString('base64')}`
}

/** Whether `file` is one that we have compiled. */
export function isCompiled(file: string): boolean {
  return maps.has(file)
}
