import * as libraries from '../system/libraries.js'
import {statOf} from '../system/stat.js'
import {readConfigText} from './read.js'

/** A warning for each line that dotenv has passed over in silence. None shows the line, which may hold a secret. */
function strayLines(file: string, text: string, values: readonly string[]): string[] {
  const continued = new Set(values.flatMap((value) => value.split('\n').slice(1)).map((line) => line.trim()))
  const isUnderstood = (line: string): boolean =>
    /^(?:$|#|(?:export\s+)?[\w.-]+(?:\s*=|:\s))/.test(line) ||
    continued.has(line) ||
    continued.has(line.replace(/\s*["'`]\s*(?:#.*)?$/, ''))
  return text
    .split(/\r\n?|\n/)
    .flatMap((line, index) =>
      isUnderstood(line.trim()) ? [] : `${file}:${index + 1}: this line is left out, as it is not NAME=value.`,
    )
}

/** Set the variables of `files`, but none that is set already. A later file wins. Gives those that it has set. */
export function loadEnvFiles(files: readonly string[]): {names: string[]; warnings: string[]} {
  const names: string[] = []
  const warnings: string[] = []
  for (const file of [...new Set(files.toReversed())]) {
    // Python's virtual environments are often called `.env` too.
    if (statOf(file)?.isDirectory() ?? true) continue
    const {text} = readConfigText(file)
    const variables = libraries.dotenv().parse(text)
    for (const name of Object.keys(variables).filter((one) => process.env[one] === undefined)) {
      process.env[name] = variables[name]
      names.push(name)
    }
    warnings.push(...strayLines(file, text, Object.values(variables)))
  }
  return {names, warnings}
}
