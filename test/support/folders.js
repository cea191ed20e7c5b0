import fs from 'node:fs'
import {tmpdir} from 'node:os'
import {dirname, join} from 'node:path'

export const ROOT = join(import.meta.dirname, '..', '..')

const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'sayer-')))
fs.chmodSync(base, 0o755)
process.on('exit', () => fs.rmSync(base, {recursive: true, force: true}))

/** Write `files`, given by their paths within `folder`. An object is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), {recursive: true})
    const isText = typeof content === 'string' || Buffer.isBuffer(content)
    fs.writeFileSync(join(folder, name), isText ? content : JSON.stringify(content, null, 2))
  }
  return folder
}

/** A new folder outside the checkout that holds `files`. */
export function folderWith(files = {}) {
  return writeFiles(fs.mkdtempSync(join(base, 'f')), files)
}

/** The paths of all files under `folder`. */
export function filesUnder(folder) {
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, {recursive: true}) : []
  return entries.map((name) => join(folder, name)).filter((path) => fs.statSync(path).isFile())
}

/** The ways in which people save one and the same text. */
export function savedVariants(text) {
  const crlf = text.replaceAll('\n', '\r\n')
  return {
    'UTF-8 with a BOM': Buffer.from(`\ufeff${text}`),
    CRLF: Buffer.from(crlf),
    'UTF-16 LE': Buffer.from(`\ufeff${crlf}`, 'utf16le'),
    'UTF-16 BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'UTF-16 without a BOM': Buffer.from(text, 'utf16le'),
  }
}
