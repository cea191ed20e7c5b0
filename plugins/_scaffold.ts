import {lstatSync, mkdirSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'

import {echo, formatFilename} from 'sayer'

/** Files to create, by their paths. An object is written as JSON. */
export type Files = Readonly<Record<string, string | object>>

/** The text of a file. */
export const textOf = (content: string | object): string =>
  typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`

/** Create the files that are not there yet, and say what became of each. */
export function createFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    const file = join(folder, name)
    const isTaken = lstatSync(file, {throwIfNoEntry: false}) !== undefined
    if (!isTaken) {
      const text = textOf(content)
      mkdirSync(dirname(file), {recursive: true})
      writeFileSync(file, text, {flag: 'wx', mode: text.startsWith('#!') ? 0o777 : 0o666})
    }
    echo(`${isTaken ? 'kept   ' : 'created'} ${formatFilename(file)}`)
  }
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
