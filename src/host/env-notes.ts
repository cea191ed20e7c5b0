// What `doctor` notes of env files. No note shows a value, or any part of one.

import {Expansion, type Definition} from '../config/env-expansion.js'
import {readEnvFiles} from '../config/env-files.js'
import {envFilesOf} from '../config/layer.js'
import type {Setup} from './setup.js'

const READ_AT_START = [
  ...['NODE_COMPILE_CACHE', 'NODE_DEBUG', 'NODE_EXTRA_CA_CERTS', 'NODE_ICU_DATA', 'NODE_NO_WARNINGS', 'NODE_OPTIONS'],
  ...[
    'NODE_PATH',
    'NODE_PENDING_DEPRECATION',
    'NODE_PRESERVE_SYMLINKS',
    'NODE_REDIRECT_WARNINGS',
    'NODE_USE_ENV_PROXY',
  ],
  ...['NODE_USE_SYSTEM_CA', 'NODE_V8_COVERAGE', 'OPENSSL_CONF', 'SSL_CERT_DIR', 'SSL_CERT_FILE', 'UV_THREADPOOL_SIZE'],
]

/** A `#` after a space is meant as a comment, and so is one with a space after it where there is no value. */
const isCut = ({written}: Definition): boolean => /^(?:#\S|[^"'`#](?:[^#]*[^\s#])?#)/.test(written)

/** A sentence for each thing in the env files that may surprise their author. */
export function envNotes(setup: Setup): string[] {
  const {definitions} = readEnvFiles(envFilesOf(setup.layers))
  const real = Object.fromEntries(Object.entries(process.env).filter(([name]) => !setup.fromEnvFiles.has(name)))
  const expands = setup.setting('expandEnv')
  const expansion = new Expansion(definitions, real)
  const notes: string[] = []
  for (const definition of definitions) {
    const {name, place, written} = definition
    const note = (text: string): unknown => notes.push(`${place}: ${name} ${text}`)
    const value = expands ? expansion.valueOf(definition) : definition.value
    if (Object.hasOwn(real, name) && real[name] !== value)
      note('has no effect, as the real environment sets it and wins.')
    else if (READ_AT_START.includes(name) && !Object.hasOwn(real, name))
      note('reaches only child processes, as Node reads it only at start-up. Set it in your shell.')
    if (isCut(definition)) note("is cut off at a '#', which starts a comment. Put its value in quotes.")
    if (!expands && !written.startsWith("'") && /\$\{[A-Za-z_]/.test(value))
      note("refers to another environment variable, which is not expanded. For that, set 'expandEnv: true'.")
    if (expansion.incomplete.has(definition))
      note("refers to an environment variable that is not set. To keep a '$', use single quotes.")
  }
  return notes
}
