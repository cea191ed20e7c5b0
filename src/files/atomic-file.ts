import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs'
import {dirname, join, resolve} from 'node:path'

import {codeOf, reasonOf, SayerError} from '../system/errors.js'
import {warning} from '../terminal/messages.js'

/** New content for a file, written beside it until it is complete. */
export interface Draft {
  readonly fd: number
  /** Put the new content in the file's place, in one step. */
  commit(): void
  /** Leave the file as it was. Does nothing after `commit`. */
  discard(): void
}

// In milliseconds. It is well below the time after which a lock is taken over.
const BUSY_PATIENCE = 3000

/** How to discard each open draft, and the path that it is for. */
const unfinished = new Map<() => void, string>()

function discardAll(exitCode: number): void {
  unfinished.forEach((path, discard) => {
    discard()
    if (exitCode === 0) warning(`${path} was not saved: the process exited before the file was closed.`)
  })
}

/** The file that writing to `path` would change, even through a link whose target does not exist yet. */
export function followLinks(path: string): string {
  try {
    return realpathSync(path)
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error
    if (!lstatSync(path, {throwIfNoEntry: false})?.isSymbolicLink()) return resolve(path)
    return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)))
  }
}

function copyPermissions(fd: number, {mode, uid, gid}: Stats): void {
  try {
    fchownSync(fd, uid, gid)
  } catch {
    // Only root may give a file away; for others the file becomes theirs, as with any editor.
  }
  fchmodSync(fd, mode & 0o7777)
}

/** Whether Windows has refused something only because another process has the file open for the moment. */
export function isBusy(error: unknown): boolean {
  return process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '')
}

function replace(temporary: string, target: string): void {
  for (const end = Date.now() + BUSY_PATIENCE; ;) {
    try {
      return renameSync(temporary, target)
    } catch (error) {
      if (!isBusy(error) || Date.now() > end) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5 + Math.random() * 20)
    }
  }
}

/** Start to replace the file at `path`. Its permissions and any symlink to it are kept. Messages call it `name`. */
export function startDraft(path: string, name = path): Draft {
  const target = followLinks(path)
  const existing = statSync(target, {throwIfNoEntry: false})
  // A rename would replace a read-only file silently.
  if (existing) accessSync(target, constants.W_OK)
  const temporary = join(dirname(target), `.draft-${process.pid}-${Math.random().toString(36).slice(2)}`)
  const fd = openSync(temporary, 'wx', existing ? 0o600 : 0o666)
  let open = true
  const close = (): void => {
    if (!open) return
    open = false
    unfinished.delete(discard)
    if (unfinished.size === 0) process.off('exit', discardAll)
    closeSync(fd)
  }
  const discard = (): void => {
    close()
    rmSync(temporary, {force: true})
  }
  if (unfinished.size === 0) process.on('exit', discardAll)
  unfinished.set(discard, name)

  const commit = (): void => {
    try {
      if (existing) copyPermissions(fd, existing)
      fsyncSync(fd)
      close()
      replace(temporary, target)
    } finally {
      discard()
    }
  }
  return {fd, commit, discard}
}

/** The error for a write to `path` that the system refused. */
export function cannotWrite(path: string, cause: unknown): SayerError {
  return new SayerError(`Cannot write ${path}: ${reasonOf(cause)}.`, {cause})
}

/** Replace a file so that a reader, or a crash, sees the old content or the new and never a part. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  let draft: Draft | undefined
  try {
    mkdirSync(dirname(path), {recursive: true})
    draft = startDraft(path)
    writeFileSync(draft.fd, content)
    draft.commit()
  } catch (error) {
    draft?.discard()
    throw cannotWrite(path, error)
  }
}
