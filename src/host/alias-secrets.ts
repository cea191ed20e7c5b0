import {spellings} from '../params/param-info.js'
import {UsageError} from '../system/errors.js'
import {joinWords} from '../system/shell-words.js'
import {AliasError, aliasText, expandAlias, type Alias} from '../tree/aliases.js'
import type {Node} from '../tree/node.js'
import {route} from '../tree/route.js'

const MASK = '***'
/** The names that are taken for those of secrets where no declaration says. */
export const SOUNDS_SECRET = /token|secret|passw|key|auth|credential/i

/** `words` without the values of the flags that `isSecret` picks. */
function maskAfterFlags(words: readonly string[], isSecret: (flag: string) => boolean): string[] {
  return words.map((word, index) => {
    const [, flag, value] = /^(--?[^=]+)(=.*)?$/s.exec(word) ?? []
    if (flag !== undefined) return value !== undefined && isSecret(flag) ? `${flag}=${MASK}` : word
    const before = words[index - 1] ?? ''
    return /^--?[^-=][^=]*$/.test(before) && isSecret(before) ? MASK : word
  })
}

function maskValue(word: string, value: string): string {
  if (word === value) return MASK
  return word.startsWith('-') && value !== '' && word.endsWith(value) ? word.slice(0, -value.length) + MASK : word
}

async function maskedWords(words: readonly string[], root: Node): Promise<readonly string[]> {
  const {groups, commands, help, deadEnd} = await route(root, words, 'describe')
  let masked = words
  for (const {node, scan} of [...groups, ...commands, ...(help ? [help] : [])]) {
    const {secrets = [], params} = node.description
    for (const value of secrets.flatMap((key) => scan.typed.get(key)?.words ?? []))
      masked = masked.map((word) => maskValue(word, value))
    // The scan has stopped at a flag that the description lacks, as it does a silent one.
    const isPlain = (flag: string): boolean =>
      params.some((param) => spellings(param).includes(flag) && !secrets.includes(param.key))
    if (scan.error && secrets.length > 0) masked = maskAfterFlags(masked, (flag) => !isPlain(flag))
  }
  if (!deadEnd) return masked
  // There is no way to know which values of a broken command are secrets. One that is not here may be in another
  // project.
  const isBroken = !(deadEnd.error instanceof UsageError || deadEnd.error instanceof AliasError)
  return maskAfterFlags(masked, (flag) => isBroken || SOUNDS_SECRET.test(flag))
}

/** The command line of an alias, with `***` for the values of secret parameters. */
export async function withoutSecrets(alias: Alias, root: Node): Promise<Alias['line']> {
  let words: readonly string[]
  try {
    words = expandAlias(alias, [])
  } catch {
    // Its arguments cannot be split, so all from the first flag on may be a secret.
    return aliasText(alias).replace(/\s-.*/s, ` ${MASK}`)
  }
  const masked = await maskedWords(words, root)
  if (masked.every((word, index) => word === words[index])) return alias.line
  if (typeof alias.line !== 'string') return masked
  return masked.map((word) => (word.endsWith(MASK) ? word : joinWords([word]))).join(' ')
}
