import type {Readable, Writable} from 'node:stream'

import type {FileMode} from '../files/file-stream.js'
import {checkMode, fileStreams} from '../files/index.js'
import {warnOfUnknownOptions} from '../terminal/unknown-options.js'
import {ambient, currentContext, currentInvocation} from './run.js'

/**
 * Returns a stream for a file, or for stdin or stdout with `-`. The file opens on first use. With `mode: 'w'` it is
 * replaced atomically when the stream ends. A stream still open at the end of the run is ended, or discarded if the run
 * failed.
 */
export function openFile<Mode extends FileMode = 'r'>(
  path: string,
  options?: {readonly mode?: Mode},
): NoInfer<Mode> extends 'r' ? Readable : Writable
export function openFile(path: string, options: {readonly mode?: FileMode} = {}): Readable | Writable {
  if (typeof options !== 'object') throw new TypeError("openFile() takes its mode as an option: {mode: 'w'}.")
  warnOfUnknownOptions('openFile', options, ['mode'])
  const mode = options.mode ?? 'r'
  checkMode(mode)
  const opened = fileStreams().openStream(path, mode, 'end')
  // A state's file is not the command's that happened to build the state.
  const opener = ambient.getStore()?.owner ? undefined : currentContext()?.placed
  const owner = currentInvocation()
  if (owner?.run.isExiting && opened.isDraft) return opened.stream.destroy()
  if (owner && path !== '-') fileStreams().closeWith(owner, opened, opener)
  return opened.stream
}
