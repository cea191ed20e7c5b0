import fs from 'node:fs'
import {tmpdir} from 'node:os'
import {dirname, join} from 'node:path'

export const ROOT = join(import.meta.dirname, '..', '..')

/** Memory, where Linux offers enough of it as a folder from which programs may run. The tests write 100,000 files. */
function quickestFolder() {
  const mounts = fs.existsSync('/proc/mounts') ? fs.readFileSync('/proc/mounts', 'utf8') : ''
  const options = / \/dev\/shm tmpfs (\S+)/.exec(mounts)?.[1]
  if (!options || options.includes('noexec') || process.env.TMPDIR) return tmpdir()
  const {bavail, bsize} = fs.statfsSync('/dev/shm')
  return bavail * bsize > 6e9 ? '/dev/shm' : tmpdir()
}

// mocha's main process loads this file first, so its workers all find the same folder.
if (!process.env.TEST_FOLDER) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(quickestFolder(), 'sayer-')))
  fs.chmodSync(folder, 0o755)
  process.env.TEST_FOLDER = folder
  process.on('exit', () => fs.rmSync(folder, {recursive: true, force: true}))
}
const base = process.env.TEST_FOLDER

/** The text that `make` gives. Of all the test processes, only the first to ask calls it. */
export function once(name, make) {
  const [claim, result] = [join(base, `${name}.claim`), join(base, `${name}.json`)]
  if (fs.mkdirSync(claim, {recursive: true}) !== undefined) {
    let outcome
    try {
      outcome = {text: make()}
    } catch (error) {
      outcome = {error: error.stack}
    }
    fs.writeFileSync(join(claim, 'draft'), JSON.stringify(outcome))
    fs.renameSync(join(claim, 'draft'), result)
  }
  while (!fs.existsSync(result)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)
  const {text, error} = JSON.parse(fs.readFileSync(result, 'utf8'))
  if (error) throw new Error(error)
  return text
}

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
