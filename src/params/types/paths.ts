import {accessSync, constants, realpathSync, statSync, type Stats} from 'node:fs'
import {dirname, resolve} from 'node:path'
import type {Readable, Writable} from 'node:stream'

import type {FileMode} from '../../files/file-stream.js'
import {checkMode, fileStreams} from '../../files/index.js'
import {codeOf, reasonOf} from '../../system/errors.js'
import {isStdin} from '../../terminal/answers.js'
import {checkSettingNames} from '../check-names.js'
import {BadValue, textual, type ParamType} from '../param-type.js'

/** Options for `types.path()`. */
export interface PathOptions {
  /** The path must exist. */
  readonly exists?: boolean
  /** `false` rejects files. `true` rejects directories, unless `directory` is also `true`. */
  readonly file?: boolean
  /** `false` rejects directories. `true` rejects files, unless `file` is also `true`. */
  readonly directory?: boolean
  /** Return the absolute path, with symlinks resolved. */
  readonly resolve?: boolean
  /** If it exists, it must be readable. */
  readonly readable?: boolean
  /** If it exists, it must be writable. */
  readonly writable?: boolean
  /** If files are allowed, accept `-` and return it unchanged, without validation. */
  readonly allowDash?: boolean
}

function inspect(text: string, mustExist: boolean): Stats | undefined {
  if (text.includes('\0')) throw new BadValue(text, 'is not a valid path.')
  try {
    return statSync(text)
  } catch (error) {
    if (!mustExist) return undefined
    const missing = codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR'
    throw new BadValue(text, missing ? 'does not exist.' : `cannot be reached: ${reasonOf(error)}.`)
  }
}

function checkMay(action: 'read' | 'written', text: string, path = text): void {
  try {
    accessSync(path, action === 'read' ? constants.R_OK : constants.W_OK)
  } catch (error) {
    throw new BadValue(text, `cannot be ${action}: ${reasonOf(error)}.`)
  }
}

/** A path on disk: `types.path({exists: true, directory: false})`. */
export function path(options: PathOptions = {}): ParamType<string> {
  checkSettingNames(
    options,
    ['exists', 'file', 'directory', 'resolve', 'readable', 'writable', 'allowDash'],
    'types.path()',
  )
  const takesFile = options.file ?? options.directory !== true
  const takesDirectory = options.directory ?? options.file !== true
  const takesDash = takesFile && options.allowDash === true
  return textual({
    name: takesFile === takesDirectory ? 'path' : takesFile ? 'file' : 'directory',
    path: takesFile ? 'file' : 'directory',
    readsStdin: (text) => (text === '-' ? takesDash && !options.writable : isStdin(text)),
    parse(text) {
      if (text === '-' && takesDash) return text
      const stats = inspect(text, options.exists ?? false)
      if (stats?.isDirectory() && !takesDirectory) throw new BadValue(text, 'is a directory, not a file.')
      if (stats && !stats.isDirectory() && !takesFile) throw new BadValue(text, 'is a file, not a directory.')
      if (stats && options.readable) checkMay('read', text)
      if (stats && options.writable) checkMay('written', text)
      if (!options.resolve) return text
      return stats ? realpathSync(text) : resolve(text)
    },
  })
}

/** Refuse now, as a usage error, a file that the stream would fail to open later. */
function checkAccess(text: string, mode: FileMode): void {
  if (text === '' || text.endsWith('/')) throw new BadValue(text, 'is not a file name.')
  const stats = inspect(text, mode === 'r')
  if (stats?.isDirectory()) throw new BadValue(text, 'is a directory, not a file.')
  checkMay(mode === 'r' ? 'read' : 'written', text, stats ? text : dirname(text))
}

/**
 * A stream for a file, or for stdin or stdout with `-`. It opens on first use and closes with the context.
 * With `mode: 'w'` the file is replaced only when the command has succeeded.
 */
export function file<Mode extends FileMode = 'r'>(options?: {
  readonly mode?: Mode
}): ParamType<NoInfer<Mode> extends 'r' ? Readable : Writable, string> {
  checkSettingNames(options ?? {}, ['mode'], 'types.file()')
  const mode: FileMode = options?.mode ?? 'r'
  checkMode(mode)
  return textual({
    name: 'filename',
    readsStdin: (text) => mode === 'r' && isStdin(text),
    path: 'file',
    parse(text, ctx) {
      if (text !== '-') checkAccess(text, mode)
      const opened = fileStreams().openStream(text, mode, 'close')
      fileStreams().closeWith(ctx.invocation, opened, ctx.placed)
      return opened.stream
    },
  })
}
