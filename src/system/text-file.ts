import {closeSync, fstatSync, openSync, readFileSync, readSync} from 'node:fs'

import {SayerError} from './errors.js'

/** How a text file was saved, so that an edit can save it the same way. */
export interface Encoding {
  readonly charset: 'utf-8' | 'utf-16le' | 'utf-16be'
  readonly bom: boolean
}

/** Detect the encoding from the byte-order mark, or from the zero byte that UTF-16 gives a first ASCII letter. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  const [first, second, third] = bytes
  if (first === 0xff && second === 0xfe) return {charset: 'utf-16le', bom: true}
  if (first === 0xfe && second === 0xff) return {charset: 'utf-16be', bom: true}
  if (first && second === 0) return {charset: 'utf-16le', bom: false}
  if (first === 0 && second) return {charset: 'utf-16be', bom: false}
  return {charset: 'utf-8', bom: first === 0xef && second === 0xbb && third === 0xbf}
}

/** The number of the line that holds `offset`, from 1. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length
}

/** Decode UTF-8 or UTF-16. A legacy code page is refused, because its bytes do not say which one it is. */
export function decode(bytes: Buffer): string {
  const {charset} = detectEncoding(bytes)
  const text = charset === 'utf-8' ? bytes.toString() : new TextDecoder(charset).decode(bytes)
  const undecodable = text.indexOf('\ufffd')
  if (text.includes('\0') || (undecodable >= 0 && !isValid(bytes, charset))) {
    const line = lineAt(text, Math.max(0, undecodable))
    throw new SayerError(`line ${line} is not UTF-8 or UTF-16 text. Save it as UTF-8.`)
  }
  return text.replace(/^\ufeff+/, '')
}

function isValid(bytes: Buffer, charset: string): boolean {
  try {
    new TextDecoder(charset, {fatal: true}).decode(bytes)
    return true
  } catch {
    return false
  }
}

/** The reverse of {@link decode}. */
export function encode(text: string, {charset, bom}: Encoding): Buffer {
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, charset === 'utf-8' ? 'utf8' : 'utf16le')
  return charset === 'utf-16be' ? bytes.swap16() : bytes
}

/** The refusal of input that is longer than `limit` bytes. */
export function tooLarge(limit: number): SayerError {
  return new SayerError(`it is larger than the limit of ${limit / 2 ** 20} MB.`)
}

/** Read a file of at most `limit` bytes. A pipe or device has no size, so the bytes are counted as they come. */
export function readLimited(file: string, limit: number): Buffer {
  const fd = openSync(file, 'r')
  try {
    const {size} = fstatSync(fd)
    const chunks: Buffer[] = []
    for (let total = 0; size <= limit && total <= limit;) {
      const chunk = Buffer.allocUnsafe(size || 65_536)
      const length = readSync(fd, chunk)
      if (length === 0) return Buffer.concat(chunks)
      chunks.push(chunk.subarray(0, length))
      total += length
    }
    throw tooLarge(limit)
  } finally {
    closeSync(fd)
  }
}

/** The ASCII text of a file, however it was saved. It serves to look for a name, and never fails to decode. */
export function roughText(file: string): string {
  return readFileSync(file, 'latin1').replaceAll('\0', '')
}
