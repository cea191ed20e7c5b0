// The way to `open-files.ts`. Most runs open no file, so its code is loaded on first use.

import * as libraries from '../system/libraries.js'
import type {FileMode} from './file-stream.js'

/** The functions that open a file as a stream. */
export function fileStreams(): typeof import('./open-files.js') {
  return libraries.openFiles() as typeof import('./open-files.js')
}

/** Refuse a mode that is none of ours, which must not be taken for one that writes. */
export function checkMode(mode: FileMode): void {
  if (!['r', 'w', 'a'].includes(mode)) throw new TypeError(`A file's mode is 'r', 'w' or 'a', not '${mode}'.`)
}
