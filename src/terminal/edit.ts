import {mkdtempSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync} from 'node:fs'
import {basename, join, resolve} from 'node:path'

import {messageOf, SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'
import {commandWords, waitInForeground} from '../system/programs.js'
import {decode} from '../system/text-file.js'
import {unattended} from './answers.js'
import {clearStatus, withoutStatus} from './status-line.js'

/** Options for {@link edit}. */
export interface EditOptions {
  /** The editor command to run. Overrides the `VISUAL` and `EDITOR` environment variables. */
  readonly editor?: string
  /** The temporary file's extension, which editors use to detect the language. Defaults to `.txt`. */
  readonly extension?: string
}

function stateOf(file: string): string {
  const stats = statSync(file, {throwIfNoEntry: false})
  return stats ? `${stats.ino} ${stats.mtimeMs} ${readFileSync(file, 'latin1')}` : ''
}

async function editFile(file: string, editor: string | undefined): Promise<string | undefined> {
  const nobody = unattended()
  if (nobody) throw new SayerError(`Cannot open an editor. ${nobody.why}`)
  const {VISUAL, EDITOR} = process.env
  const setting =
    [editor, VISUAL, EDITOR].find((value) => value?.trim()) ?? (process.platform === 'win32' ? 'notepad' : 'vi')
  const [program = '', ...args] = commandWords(setting)
  const before = stateOf(file)
  clearStatus()
  // The path is absolute, so the editor cannot take it for an option.
  const child = libraries.crossSpawn()(program, [...args, file], {stdio: 'inherit'})
  const code = await withoutStatus(() => waitInForeground(child)).catch((error: unknown) => {
    throw new SayerError(
      `Cannot start the editor ${quote(program)}: ${messageOf(error)}. Name one in VISUAL or EDITOR.`,
    )
  })
  if (code !== 0) throw new SayerError(`The editor ${quote(program)} failed${code ? ` with exit code ${code}` : ''}.`)
  if ([before, ''].includes(stateOf(file))) return undefined
  try {
    return decode(readFileSync(file)).replaceAll('\r\n', '\n')
  } catch (error) {
    throw new SayerError(`Cannot read ${file}: ${messageOf(error)}`, {cause: error})
  }
}

/** The work of `edit`. */
export async function edit(
  content: string | {readonly file: string} = '',
  options: EditOptions = {},
): Promise<string | undefined> {
  if (typeof content !== 'string') return editFile(resolve(content.file), options.editor)
  const folder = mkdtempSync(join(process.getBuiltinModule('node:os').tmpdir(), 'edit-'))
  const file = join(folder, basename(`text${(options.extension ?? '.txt').replace(/^\b/, '.')}`))
  writeFileSync(file, content)
  // Dated back, so that even an instant save shows in the file's time.
  utimesSync(file, Date.now() / 1000 - 10, Date.now() / 1000 - 10)
  const before = stateOf(file)
  const remove = (): void => rmSync(folder, {recursive: true, force: true})
  try {
    const edited = await editFile(file, options.editor)
    remove()
    return edited
  } catch (error) {
    if (![before, ''].includes(stateOf(file))) throw new SayerError(`${messageOf(error)} What you saved is in ${file}.`)
    remove()
    throw error
  }
}
