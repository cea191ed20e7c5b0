// Where the answers to questions come from. A line of a command's data must never be taken for one.

import {openSync} from 'node:fs'

import {beforeUse} from '../system/standard-streams.js'

/** By stream, since each of a test's invocations has its own. */
const holdsData = new WeakSet<object>()

/** How a run goes when a program has started it, and nobody is there to answer. */
export interface Unattended {
  /** What a failure to ask says. */
  readonly why: string
  /** Returns the answer to a confirmation. Without it, one fails. */
  readonly confirm?: (question: string) => Promise<boolean>
  /** What that failure says, if it differs. */
  readonly whyNotConfirmed?: string
  /** Called for each progress bar. Returns the function to call with its steps. */
  readonly watchProgress?: (label: string, length: number | undefined) => (steps: number) => void
}

// By stream as well. Stderr is made only if such a run has a question or a progress bar.
let unattendedRuns: WeakMap<object, Unattended> | undefined

/** Ask nothing from now on. Returns a function that undoes that. */
export function runUnattended(how: Unattended): () => void {
  const runs = (unattendedRuns ??= new WeakMap())
  let isOver = false
  let key: object = {}
  beforeUse('stderr', (stderr) => isOver || runs.set((key = stderr), how))
  return () => {
    isOver = true
    runs.delete(key)
  }
}

/** How the calling code's run goes, if nobody is there. */
export function unattended(): Unattended | undefined {
  return unattendedRuns?.get(process.stderr)
}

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
