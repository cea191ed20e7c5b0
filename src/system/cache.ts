import {existsSync, lstatSync, mkdirSync, readdirSync, renameSync, statSync, unlinkSync, writeFileSync} from 'node:fs'
import {join} from 'node:path'

import {hash} from './hash.js'
import {BUILD} from './installation.js'
import {pathIn} from './path-in.js'
import {readFirstCopy} from './read-briefly.js'

const DAY = 24 * 60 * 60 * 1000
const MAX_AGE = 30 * DAY
const MAX_BYTES = 200 * 2 ** 20
const BLOCK = 4096

/**
 * Files that only save time. Every failure to read or write one is a miss, never an error.
 * The cache holds code, so it is used only where no other user can write to it.
 */
export class Cache {
  readonly #store: string
  #safe?: boolean
  #tidied = false

  constructor(readonly folder: string) {
    this.#store = pathIn(folder, 'store')
  }

  /** Whether the cache can be trusted. Its folder is made if there is none. */
  get isSafe(): boolean {
    return (this.#safe ??= this.#check())
  }

  /** The bytes last only until the next read. */
  readBytes(kind: string, key: string): Buffer | undefined {
    try {
      if (!this.isSafe) return undefined
      const bytes = readFirstCopy(this.#path(kind, key))
      const header = headerOf(key)
      const start = Buffer.byteLength(header)
      return bytes?.toString('utf8', 0, start) === header ? bytes.subarray(start) : undefined
    } catch {
      return undefined
    }
  }

  writeBytes(kind: string, key: string, body: Buffer): void {
    if (!this.isSafe) return
    const temporary = `${this.#path(kind, key)}.${process.pid}`
    try {
      if (!this.#tidied) this.#tidy()
      // V8 crashes on a damaged code cache. Comparing two copies finds damage sooner than any checksum that Node has.
      const header = Buffer.from(headerOf(key))
      writeFileSync(temporary, Buffer.concat([header, body, header, body]), {mode: 0o600})
      renameSync(temporary, this.#path(kind, key))
    } catch {
      discard(temporary)
    }
  }

  read<T>(kind: string, key: string): T | undefined {
    try {
      const body = this.readBytes(kind, key)
      return body && (JSON.parse(body.toString()) as T)
    } catch {
      return undefined
    }
  }

  write(kind: string, key: string, value: unknown): void {
    this.writeBytes(kind, key, Buffer.from(JSON.stringify(value)))
  }

  remove(kind: string, key: string): void {
    if (this.isSafe && existsSync(this.#path(kind, key))) discard(this.#path(kind, key))
  }

  #path(kind: string, key: string): string {
    return pathIn(this.#store, `${kind}-${hash(key)}`)
  }

  #check(): boolean {
    try {
      if (!existsSync(this.#store)) mkdirSync(this.#store, {recursive: true, mode: 0o700})
      const user = process.getuid?.()
      // Windows has no modes to read; there the folder lies in the user's profile.
      if (user === undefined) return true
      const outer = statSync(this.folder)
      const inner = lstatSync(this.#store)
      return [0, user].includes(outer.uid) && !(outer.mode & 0o002) && inner.uid === user && !(inner.mode & 0o022)
    } catch {
      return false
    }
  }

  /** At most once a day, drop what was written over a month ago, and the oldest files beyond the size limit. */
  #tidy(): void {
    this.#tidied = true
    const marker = join(this.#store, 'tidied')
    if (Date.now() - (statSync(marker, {throwIfNoEntry: false})?.mtimeMs ?? 0) < DAY) return
    writeFileSync(marker, '', {mode: 0o600})
    const files = readdirSync(this.#store).map((name) => {
      const path = join(this.#store, name)
      const {mtimeMs = 0, size = 0} = statSync(path, {throwIfNoEntry: false}) ?? {}
      return {path, mtimeMs, size}
    })
    let total = 0
    for (const {path, mtimeMs, size} of files.sort((a, b) => b.mtimeMs - a.mtimeMs)) {
      total += Math.ceil(size / BLOCK) * BLOCK
      if (total > MAX_BYTES || Date.now() - mtimeMs > MAX_AGE) discard(path)
    }
  }
}

/** It makes a file of another build or key a miss. It fills whole words, or V8 would copy the code cache behind it. */
function headerOf(key: string): string {
  const text = `${BUILD} ${JSON.stringify(key)}`
  return `${text}${' '.repeat(7 - (Buffer.byteLength(text) % 8))}\n`
}

function discard(file: string): void {
  try {
    unlinkSync(file)
  } catch {
    // It was never made, or another process has been quicker.
  }
}
