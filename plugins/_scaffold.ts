import {closeSync, lstatSync, mkdirSync, openSync, rmSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'

import {echo, formatFilename, SayerError} from 'sayer'

/** Files to create, by their paths. An object is written as JSON. */
export type Files = Readonly<Record<string, string | object>>

/** The text of a file. */
export const textOf = (content: string | object): string =>
  typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`

/** The error for a file that could not be written. */
export function cannotCreate(file: string, cause: unknown): SayerError {
  return new SayerError(`Cannot create ${formatFilename(file)}: ${(cause as Error).message}`, {cause})
}

/** Create the files that are not there yet, and say what became of each. If one fails, none is left behind. */
export function createFiles(folder: string, files: Files): void {
  const created: string[] = []
  const report: string[] = []
  for (const [name, content] of Object.entries(files)) {
    const file = join(folder, name)
    const isTaken = lstatSync(file, {throwIfNoEntry: false}) !== undefined
    report.push(`${isTaken ? 'kept   ' : 'created'} ${formatFilename(file)}`)
    if (isTaken) continue
    const text = textOf(content)
    try {
      const newFolder = mkdirSync(dirname(file), {recursive: true})
      if (newFolder) created.push(newFolder)
      closeSync(openSync(file, 'wx', text.startsWith('#!') ? 0o777 : 0o666))
      created.push(file)
      writeFileSync(file, text)
    } catch (error) {
      for (const path of created) rmSync(path, {recursive: true, force: true})
      throw cannotCreate(file, error)
    }
  }
  for (const line of report) echo(line)
}

/** A first command. */
export const HELLO = `import {command, Option} from 'sayer'

export default command({
  help: 'Greet someone.',
  params: {name: Option({default: 'world', help: 'Who to greet.'})},
  run: ({name}) => \`Hello, \${name}!\`,
})
`

/** What an editor needs in order to read files as the loader does. */
export const COMPILER_OPTIONS = {
  target: 'ES2022',
  module: 'Preserve',
  allowImportingTsExtensions: true,
  allowJs: true,
  experimentalDecorators: true,
  isolatedModules: true,
  strict: true,
  skipLibCheck: true,
  noEmit: true,
}
