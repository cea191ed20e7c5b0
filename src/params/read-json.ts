import {existsSync} from 'node:fs'

import {BadParameter, messageOf, reasonOf} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {kebabCase} from '../system/names.js'
import {quote} from '../system/printable.js'
import {decode, lineAt, readLimited} from '../system/text-file.js'

const MAX_BYTES = 64 * 2 ** 20
const MAX_DEPTH = 1000

/** A syntax error of jsonc-parser, in words. */
export function describeJsonError(code: number): string {
  return kebabCase(libraries.jsonFaults().printParseErrorCode(code)).replaceAll('-', ' ')
}

/** Refuse what `JSON.parse` would silently accept: a number that it would change, and nesting without end. */
function checkLimits(text: string): void {
  let depth = 0
  let inString = false
  // Only a number of many digits, or with a large exponent, can be out of range.
  for (const {0: token, index} of text.matchAll(/\\.|["[\]{}]|\d(?:[\d.e+-]{15,}|[\d.]{0,15}e\+?\d{3,})/gi)) {
    if (token === '"') inString = !inString
    else if (inString || token.startsWith('\\')) continue
    else if (token === ']' || token === '}') depth--
    else if (token === '[' || token === '{') {
      if (++depth > MAX_DEPTH) throw new Error(`it is nested deeper than the limit of ${MAX_DEPTH} levels.`)
    } else if (/^\d+$/.test(token) ? !Number.isSafeInteger(Number(token)) : Number(token) === Infinity) {
      throw new Error(`the number on line ${lineAt(text, index)} is too large to be read exactly. Put it in quotes.`)
    }
  }
}

/** Where JSON first goes wrong, and how. Node's own message does not always say. */
function placeOfFault(text: string): string | undefined {
  let place: string | undefined
  const onError = (code: number, _offset: number, _length: number, line: number, column: number): never => {
    place = ` at line ${line + 1}, column ${column + 1}: ${describeJsonError(code)}.`
    throw new Error(place)
  }
  try {
    libraries.jsonFaults().visit(text, {onError}, {disallowComments: true})
  } catch {
    // That was the first fault, or another bundler than ours has left the library out.
  }
  return place
}

function parseJson(text: string): unknown {
  checkLimits(text)
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new Error(`not valid JSON${placeOfFault(text) ?? `: ${messageOf(error)}`}`, {cause: error})
  }
}

/** The value of a JSON parameter: its text, `@file`, or `-` for stdin. */
export async function readJson(text: string): Promise<unknown> {
  const file = text.startsWith('@') ? text.slice(1) : undefined
  try {
    if (text === '-' || file === '-') {
      const {readAll} = await import('../terminal/read-input.js')
      return parseJson(decode(await readAll(MAX_BYTES)))
    }
    return parseJson(file === undefined ? text : decode(readLimited(file, MAX_BYTES)))
  } catch (error) {
    const place = file !== undefined ? `${quote(file)}: ` : text === '-' ? 'stdin: ' : ''
    const hint = place === '' && existsSync(text) ? ` To read that file, write @${text}.` : ''
    throw new BadParameter(place + reasonOf(error) + hint, {cause: error})
  }
}
