// A test's input has no descriptor to hand down. So child processes share a file of it, and like a real stdin that has
// one position: what one of them has read, the next does not get. A prompt reads the test's own stream, which they
// leave as it is.

import {closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {join} from 'node:path'

import type {Run} from '../commands/run.js'

/** Each run's file, and how many bytes its stream held when that was written. */
const files = new WeakMap<Run, {readonly fd: number; readonly unread: number}>()

function openCopy(data: Buffer, run: Run): number {
  const folder = mkdtempSync(join(tmpdir(), 'sayer-input-'))
  writeFileSync(join(folder, 'stdin'), data, {mode: 0o600})
  const fd = openSync(join(folder, 'stdin'), 'r')
  // Last of all, as an `onClose` callback may start a child process too.
  run.closers.unshift({
    owner: run.top,
    kind: 'callback',
    close() {
      closeSync(fd)
      rmSync(folder, {recursive: true, force: true})
    },
  })
  return fd
}

/** The stdin for a child process of a test's invocation. */
export function inputOfTest(run: Run): number | 'pipe' {
  const data = process.stdin.read() as Buffer | null
  if (!data) return 'pipe'
  process.stdin.unshift(data)
  const earlier = files.get(run)
  if (earlier?.unread === data.length) return earlier.fd

  // A prompt has read on since, so only what both have left is still there.
  const left = earlier ? readFileSync(earlier.fd) : data
  const fd = openCopy(left.length < data.length ? left : data, run)
  files.set(run, {fd, unread: data.length})
  return fd
}
