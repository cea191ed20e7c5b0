import {extname} from 'node:path'

import {SCRIPT} from '../loader/file-names.js'
import {reasonOf} from '../system/errors.js'
import {lineAt} from '../system/text-file.js'
import {parseIni} from './ini.js'
import {parseJson} from './json.js'
import {configError} from './read.js'
import {ConfigSyntaxError} from './syntax-error.js'
import {parseYaml} from './yaml.js'

/** The languages in which a config file can be written. */
export type Format = 'yaml' | 'json' | 'ini' | 'script'

/** Whether a config file is code, which is run each time. */
export function isScript(file: string): boolean {
  return SCRIPT.test(file)
}

/** The format of a file, by its extension or else by how its text starts. */
export function formatOf(file: string, text: string): Format {
  const ending = extname(file).toLowerCase()
  if (isScript(file)) return 'script'
  if (/^\.json[c5]?$/.test(ending)) return 'json'
  if (/^\.ya?ml$/.test(ending)) return 'yaml'
  if (ending === '.ini') return 'ini'
  const start = /^[ \t]*(?![#;\s])(.*)/m.exec(text)?.[1] ?? ''
  if (/^(?:\[|[\w-]+\s*=)/.test(start)) return 'ini'
  return /^(?:\/[/*]|\{\s*(?:"|\/|$))/.test(start) ? 'json' : 'yaml'
}

/** The values in the text of a YAML, JSON or INI file. An error names the file and the line. */
export function parseConfigText(file: string, text: string): unknown {
  const format = formatOf(file, text)
  try {
    // YAML does not know a lone carriage return as a line's end.
    return format === 'json'
      ? parseJson(text)
      : format === 'ini'
        ? parseIni(text)
        : parseYaml(text.replace(/\r(?!\n)/g, '\n'))
  } catch (error) {
    if (!(error instanceof ConfigSyntaxError)) throw configError(file, reasonOf(error), error)
    throw configError(`${file}:${lineAt(text, error.offset)}`, error.message)
  }
}
