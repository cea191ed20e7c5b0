import {spawn} from 'node:child_process'
import {once} from 'node:events'
import {createInterface} from 'node:readline'
import type {Readable, Writable} from 'node:stream'
import {setTimeout as sleep} from 'node:timers/promises'

import {Family, MARKS, newMark, withMark} from '../exec/descendants.js'
import {CALL} from '../system/hidden-words.js'
import {ANSWER_FD, REPLY_FD, REQUEST_FD, type Progress, type Reply, type Request} from './protocol.js'

// In milliseconds: how long a clean-up may take, and how long output is waited for that a descendant may hold open.
const GRACE = 10_000
const LAST_OUTPUT = 500
// In characters.
const MOST_PRINTED = 30_000

/** Text of which only the start and the end are kept, if it is long. */
export class Excerpt {
  #text = ''
  #dropped = 0

  constructor(readonly limit: number) {}

  add(text: string): this {
    this.#text += text
    const excess = this.#text.length - this.limit
    if (excess <= 0) return this
    this.#dropped += excess
    this.#text = this.#text.slice(0, this.limit / 2) + this.#text.slice(-this.limit / 2)
    return this
  }

  toString(): string {
    if (this.#dropped === 0) return this.#text
    const note = `\n[${this.#dropped} characters were cut here: the limit is ${this.limit}.]\n`
    // The cut may have gone through a character.
    return Buffer.from(this.#text.slice(0, this.limit / 2) + note + this.#text.slice(this.limit / 2)).toString()
  }
}

/** How a request has ended, and what was printed on the way. */
export type Answer = Omit<Reply, 'progress' | 'question'> & {readonly printed: string}

/** What hears from a child process before it ends. */
export interface Listeners {
  onProgress(progress: Progress): void
  /** Returns whether the user agrees. */
  onQuestion(question: string): Promise<boolean>
}

/** Where the processes for requests run. */
export interface Place {
  readonly cwd: string
  readonly env: NodeJS.ProcessEnv
}

/** Have a new process of this app answer `request`. When `signal` is aborted, it cleans up and ends. */
export async function ask(
  request: Request,
  {cwd, env}: Place,
  signal: AbortSignal,
  listeners?: Listeners,
): Promise<Answer> {
  signal.throwIfAborted()
  const mark = newMark()
  // The loader's own option would start it before the app, and a debugger's port is taken.
  const options = process.execArgv.filter((option) => !/^--import=.*\/bin\/preload\.mjs\?|^--inspect/.test(option))
  const isExecutable = process.getBuiltinModule('node:sea')?.isSea()
  const child = spawn(process.execPath, isExecutable ? [CALL] : [...options, process.argv[1]!, CALL], {
    cwd,
    env: {...env, [MARKS]: withMark(env[MARKS], mark), FORCE_COLOR: undefined},
    stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe', 'pipe'],
    windowsHide: true,
  })
  const exited = once(child, 'exit')
  const closed = new Promise((done) => child.on('close', done))
  ;(child.stdio[REQUEST_FD] as Writable).on('error', () => {}).end(JSON.stringify(request))

  const printed = new Excerpt(MOST_PRINTED)
  for (const stream of [child.stdout!, child.stderr!])
    stream.setEncoding('utf8').on('data', (text: string) => printed.add(text))
  const answers = (child.stdio.at(ANSWER_FD) as Writable).on('error', () => {})
  let ending: Reply | undefined
  createInterface({input: child.stdio[REPLY_FD] as Readable}).on('line', (line) => {
    try {
      const reply = JSON.parse(line) as Reply
      if (reply.progress) listeners?.onProgress(reply.progress)
      else if (reply.question !== undefined)
        void listeners?.onQuestion(reply.question).then((isAgreed) => answers.write(`${isAgreed}\n`))
      else ending = reply
    } catch {
      // The process was killed in the middle of the line.
    }
  })

  const family = new Family(child, mark)
  let timer: NodeJS.Timeout | undefined
  function stop(): void {
    child.kill('SIGTERM')
    timer = setTimeout(() => family.kill(), GRACE)
  }
  signal.addEventListener('abort', stop)
  const [code, killedBy] = (await exited.finally(() => signal.removeEventListener('abort', stop))) as [
    number | null,
    string | null,
  ]
  clearTimeout(timer)
  if (signal.aborted) await family.stop('SIGTERM')
  await Promise.race([closed, sleep(LAST_OUTPUT, undefined, {ref: false})])
  for (const stream of child.stdio) stream?.destroy()

  const message = killedBy ? `The command was ended by ${killedBy}.` : `The command exited with code ${code}.`
  ending ??= code === 0 ? {result: null} : {error: {message, code: 'ERROR', exitCode: code ?? 1}}
  return {...ending, printed: printed.toString()}
}
