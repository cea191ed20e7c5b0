// A child process keeps the terminal only while it shares our process group, so it cannot be stopped through a group of
// its own. Descendants are found through their parent process IDs, and orphans through a mark in their environment.

import {execFileSync, type ChildProcess} from 'node:child_process'
import {existsSync, readdirSync, readFileSync} from 'node:fs'
import {setTimeout as sleep} from 'node:timers/promises'

/** The environment variable that holds the marks of the `exec` calls that a process descends from. */
export const MARKS = 'SAYER_EXEC'

/** How many milliseconds a child process has to end by itself, by default. */
export const GRACE = 3000

// In milliseconds: how often that is looked at.
const POLL = 25

/** The value of {@link MARKS} for a child process: the marks that it inherits, and its own. */
export function withMark(inherited: string | undefined, mark: string): string {
  return inherited ? `${inherited} ${mark}` : mark
}

/** A mark that no other call has. */
export function newMark(): string {
  return `${process.pid}:${Math.random().toString(36).slice(2)}:`
}

interface Running {
  readonly pid: number
  readonly parent: number
  readonly environment: string
}

function readOrNothing(file: string): string {
  try {
    return readFileSync(file, 'latin1')
  } catch {
    // The process has ended, or is another user's.
    return ''
  }
}

function fromProc(): Running[] {
  const found: Running[] = []
  for (const name of readdirSync('/proc').filter((entry) => /^\d+$/.test(entry))) {
    const [, state, parent] = /^.*\) (\S) (\d+)/s.exec(readOrNothing(`/proc/${name}/stat`)) ?? []
    if (state && state !== 'Z')
      found.push({pid: Number(name), parent: Number(parent), environment: readOrNothing(`/proc/${name}/environ`)})
  }
  return found
}

function fromPs(): Running[] {
  const listing = execFileSync('/bin/ps', ['axeww', '-o', 'pid=,ppid=,state=,command='], {
    encoding: 'latin1',
    maxBuffer: Infinity,
  })
  return [...listing.matchAll(/^ *(\d+) +(\d+) +[^Z\s](.*)/gm)].map(([, pid, parent, rest]) => ({
    pid: Number(pid),
    parent: Number(parent),
    environment: rest!,
  }))
}

/** A child process, and all that it has started. */
export class Family {
  /** Those that were alive at the last look. One that has cleared its environment may have lost its parent since. */
  #known = new Set<number>()

  constructor(
    readonly child: ChildProcess,
    readonly mark: string,
  ) {}

  /**
   * Ask all to end, and after `grace` milliseconds make those that have not. The child process itself gets `signal`.
   * Without one, it has been asked already, and may stop its descendants first. Returns whether any had to be killed.
   */
  async stop(signal: NodeJS.Signals | undefined, grace = GRACE): Promise<boolean> {
    if (process.platform === 'win32') {
      this.kill()
      return false
    }
    const end = Date.now() + grace
    const waitWhile = async (isAlive: () => boolean): Promise<void> => {
      while (Date.now() < end && isAlive()) await sleep(POLL)
    }
    if (!signal) await waitWhile(() => this.#alive().includes(this.child.pid!))
    const asked = new Set<number>()
    const ask = (pids: readonly number[]): void => {
      for (const pid of pids.filter((one) => !asked.has(one))) {
        asked.add(pid)
        // A shell's background jobs ignore SIGINT.
        if (pid !== this.child.pid) send(pid, 'SIGTERM')
        else if (signal) send(pid, signal)
      }
    }
    ask(this.#alive())
    await waitWhile(() => {
      const alive = this.#alive()
      // One may have been started just as its parent was asked. While that lives, a new one may be part of its clean-up.
      if (!this.#isRunning) ask(alive)
      return alive.length > 0
    })
    const mustKill = this.#alive().length > 0
    this.kill()
    return mustKill
  }

  /** End all at once. */
  kill(): void {
    if (process.platform === 'win32') return this.#killOnWindows()
    // One may start another in between.
    for (let round = 0; round < 3; round++) for (const pid of this.#alive()) send(pid, 'SIGKILL')
  }

  get #isRunning(): boolean {
    const {pid, exitCode, signalCode} = this.child
    return pid !== undefined && exitCode === null && signalCode === null
  }

  #alive(): number[] {
    const all = existsSync('/proc/self/stat') ? fromProc() : fromPs()
    const isOurs = ({pid, environment}: Running): boolean =>
      this.#known.has(pid) || environment.includes(this.mark) || (pid === this.child.pid && this.#isRunning)
    const found = new Set(all.filter(isOurs).map(({pid}) => pid))
    for (const above of found) for (const {pid, parent} of all) if (parent === above) found.add(pid)
    this.#known = found
    return [...found]
  }

  #killOnWindows(): void {
    try {
      if (this.#isRunning) execFileSync('taskkill', ['/pid', String(this.child.pid), '/t', '/f'], {stdio: 'ignore'})
    } catch {
      this.child.kill()
    }
  }
}

function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal)
  } catch {
    // It has just ended, or has become another user's, as under sudo.
  }
}
