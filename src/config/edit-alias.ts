import {existsSync} from 'node:fs'
import {basename} from 'node:path'
import {isDeepStrictEqual} from 'node:util'

import {writeAtomically} from '../files/atomic-file.js'
import {withLock} from '../files/lock.js'
import {isConfigMap} from '../params/config-value.js'
import {SayerError} from '../system/errors.js'
import {detectEncoding, encode} from '../system/text-file.js'
import {formatOf, isScript, parseConfigText} from './formats.js'
import {readConfigText} from './read.js'
import {spliceKey} from './splice.js'

/** `values` with the key at `path` set or removed. An empty map along the way counts as none. */
function withKey(values: unknown, [key, ...rest]: readonly string[], value: string | undefined): unknown {
  const entries = new Map(Object.entries(isConfigMap(values) ? values : {}))
  const inner = rest.length === 0 ? value : withKey(entries.get(key!), rest, value)
  if (inner === undefined) entries.delete(key!)
  else entries.set(key!, inner)
  return entries.size > 0 ? Object.fromEntries(entries) : undefined
}

function valueAt(values: unknown, path: readonly string[]): unknown {
  return path.reduce((map, key) => (isConfigMap(map) && Object.hasOwn(map, key) ? map[key] : undefined), values)
}

/** Whether `edited` says what `text` says, but for the one key. */
function changesOnly(
  file: string,
  text: string,
  edited: string,
  path: readonly string[],
  line: string | undefined,
): boolean {
  try {
    const [before, after] = [text, edited].map((version) => parseConfigText(file, version))
    return (
      valueAt(after, path) === line &&
      isDeepStrictEqual(withKey(before, path, undefined), withKey(after, path, undefined))
    )
  } catch {
    return false
  }
}

/** Set an alias in a config file, or with `undefined` remove it. All else in the file stays as it is. */
export async function editAlias(file: string, app: string, name: string, line: string | undefined): Promise<void> {
  const byHand = (why: string): SayerError => {
    const change =
      line === undefined
        ? `Remove ${JSON.stringify(name)} from its aliases.`
        : `Add this to its aliases:\n\n  ${JSON.stringify(name)}: ${JSON.stringify(line)}`
    return new SayerError(`${file} ${why}. ${change}`)
  }
  if (isScript(file)) throw byHand('is code, which is never rewritten')
  const path = [...(basename(file) === 'package.json' ? [app] : []), 'aliases', name]

  await withLock(file, () => {
    const {bytes, text} = existsSync(file) ? readConfigText(file) : {bytes: Buffer.alloc(0), text: ''}
    parseConfigText(file, text)
    const edited = spliceKey(text, formatOf(file, text), path, line)
    if (!changesOnly(file, text, edited, path, line)) throw byHand('cannot be given this alias safely')
    writeAtomically(file, encode(edited, detectEncoding(bytes)))
  })
}
