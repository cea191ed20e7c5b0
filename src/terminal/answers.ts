// Where the answers to questions come from. A line of a command's data must never be taken for one.

import {openSync} from 'node:fs'

/** By stream, since each of a test's invocations has its own. */
const holdsData = new WeakSet<object>()

/** Whether a file's name stands for stdin. */
export function isStdin(path: string): boolean {
  return ['-', '/dev/stdin', '/dev/fd/0'].includes(path)
}

/** Note that stdin is a command's data. */
export function takeStdinForData(): void {
  holdsData.add(process.stdin)
}

/** The process's terminal, if it has one. The caller destroys it. */
export function openTerminal(): NodeJS.ReadStream | undefined {
  // A stdin without a descriptor is a test's input, and then the terminal is the test runner's.
  if (process.stdin.fd === undefined) return undefined
  const tty = process.getBuiltinModule('node:tty')
  try {
    return new tty.ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'))
  } catch {
    return undefined
  }
}

/** Stdin, or the terminal if stdin holds data. */
export function openAnswers(): NodeJS.ReadStream | undefined {
  const {stdin} = process
  return stdin.isTTY || !holdsData.has(stdin) ? stdin : openTerminal()
}
