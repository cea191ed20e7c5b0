import type {Readable} from 'node:stream'
import {text} from 'node:stream/consumers'

/** The words of a stream, in lower case. */
export async function readWords(input: Readable): Promise<string[]> {
  return (await text(input)).toLowerCase().match(/[\p{L}\p{N}']+/gu) ?? []
}
