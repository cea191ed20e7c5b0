import {existsSync, lstatSync, readFileSync} from 'node:fs'
import {basename, dirname, sep} from 'node:path'

import {SayerError} from '../system/errors.js'
import {appFolder} from '../system/folders.js'
import {pathIn} from '../system/path-in.js'
import {statOf} from '../system/stat.js'
import {decode} from '../system/text-file.js'

const DATA_ENDINGS = ['.json', '.yaml', '.yml']
const SCRIPT_ENDINGS = ['.js', '.ts', '.cjs', '.mjs', '.mts', '.cts']

/** The text of a file. That of one in a legacy code page is good enough to find a key in. */
function roughText(bytes: Buffer): string {
  try {
    return decode(bytes)
  } catch {
    return bytes.toString('latin1')
  }
}

/** Whether a `package.json` has the app's key. A broken one is ours to report only if it seems to. */
function hasKey(file: string, app: string): boolean {
  let text = ''
  try {
    text = roughText(readFileSync(file))
    return text.includes(`"${app}"`) && Object.hasOwn(JSON.parse(text) as object, app)
  } catch {
    return new RegExp(`"${app.replace(/\W/g, '\\$&')}"\\s*:\\s*\\{`).test(text)
  }
}

/**
 * The config file of `start` or the nearest folder above it, in cosmiconfig's order of names.
 * Its own search would read a file before its owner is known, and pass over one that cannot be read.
 */
export function findConfig(start: string, app: string): string | undefined {
  const rcNames = ['', ...DATA_ENDINGS, ...SCRIPT_ENDINGS].map((ending) => `${app}rc${ending}`)
  for (let folder = start; ; folder = dirname(folder)) {
    const base = folder.endsWith(sep) ? folder : folder + sep
    const isFile = (name: string): boolean => existsSync(base + name) && statOf(base + name)?.isFile() === true
    if (isFile('package.json') && hasKey(`${base}package.json`, app)) return `${base}package.json`
    const found = [
      ...rcNames.map((name) => `.${name}`),
      ...(existsSync(`${base}.config`) ? rcNames.map((name) => `.config${sep}${name}`) : []),
      ...[...SCRIPT_ENDINGS, ...DATA_ENDINGS].map((ending) => `${app}.config${ending}`),
    ].find(isFile)
    if (found) return base + found
    if (dirname(folder) === folder) return undefined
  }
}

/** The folder of the project that has this config file. */
export function rootOf(file: string): string {
  const folder = dirname(file)
  return basename(folder) === '.config' ? dirname(folder) : folder
}

/** Refuse a config that another user has put in our way, as it names code to run. Root is trusted. */
export function checkOwner(
  file: string,
  advice = 'Name it with --config if you trust it, or pass --no-plugins to go without.',
): void {
  const user = process.getuid?.()
  if (user === undefined) return
  const stranger = [lstatSync(file), statOf(file)].find((stats) => stats && stats.uid !== user && stats.uid !== 0)
  if (!stranger) return
  throw new SayerError(`Refusing to use ${file}: it belongs to another user (uid ${stranger.uid}). ${advice}`)
}

/** The user's config file. It need not exist. */
export function userFileOf(app: string): string {
  const folder = appFolder(app, 'config')
  const candidates = ['yaml', 'yml', 'json'].map((ending) => pathIn(folder, `config.${ending}`))
  return candidates.find((file) => statOf(file)) ?? candidates[0]!
}
