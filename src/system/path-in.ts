import {resolve, sep} from 'node:path'

const PLAIN = /^(?:\.\/)?((?:[\w@-][\w@.-]*\/)*[\w@-][\w@.-]*)$/

/**
 * `resolve(folder, path)`, for a folder that is absolute and normal already. `resolve` goes through every letter in
 * JavaScript, and for twenty plugins that is enough to start V8's optimiser, at a cost of 10 ms.
 */
export function pathIn(folder: string, path: string): string {
  const plain = sep === '/' && folder !== sep ? PLAIN.exec(path)?.[1] : undefined
  return plain === undefined ? resolve(folder, path) : `${folder}/${plain}`
}
