import {AsyncLocalStorage} from 'node:async_hooks'
import {resolve} from 'node:path'
import {isMainThread} from 'node:worker_threads'

import {moveThread} from './thread-folder.js'

// A process has one working folder. Invocations that want the same one run together, and others wait their turn.

interface Turn {
  readonly folder: string
  /** Where the process was before. */
  readonly home: string
  readonly over: Promise<void>
  readonly end: () => void
  users: number
}

let turn: Turn | undefined
const insideTurn = new AsyncLocalStorage<Turn>()

function moveTo(folder: string): void {
  if (isMainThread) process.chdir(folder)
  else if (resolve(folder) !== process.cwd()) moveThread(resolve(folder))
}

async function visit<T>(folder: string, body: () => Promise<T>): Promise<T> {
  const before = process.cwd()
  moveTo(folder)
  try {
    return await body()
  } finally {
    moveTo(before)
  }
}

/** Run `body` with `wanted` as the working folder, and then go back. */
export async function inFolder<T>(wanted: string, body: () => Promise<T>): Promise<T> {
  // An invocation within an invocation would wait for itself.
  const isInside = turn !== undefined && insideTurn.getStore() === turn
  if (isInside && resolve(wanted) !== turn!.folder) return visit(wanted, body)
  const folder = resolve(turn?.home ?? '.', wanted)
  while (turn && turn.folder !== folder) await turn.over
  if (!turn) {
    const home = process.cwd()
    moveTo(folder)
    let end!: () => void
    const over = new Promise<void>((done) => (end = done))
    turn = {folder, home, over, end, users: 0}
  }
  const own = turn
  own.users++
  try {
    return await insideTurn.run(own, body)
  } finally {
    if (--own.users === 0) {
      turn = undefined
      own.end()
      moveTo(own.home)
    }
  }
}
