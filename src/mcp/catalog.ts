// In the server: the app's commands, which only child processes look at.

import {SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import {ask, type Answer, type Listeners, type Place} from './child.js'
import type {Path} from './names.js'
import {NO_SUCH_TOOL, type Call, type Listing, type Request, type Task, type Tool} from './protocol.js'
import {limited, withoutEscapes} from './results.js'

/** Lists and calls the tools, and remembers which command each name stands for. */
export class Catalog {
  readonly #paths = new Map<string, Path>()
  readonly #closing = new AbortController()
  readonly #running = new Set<Promise<unknown>>()
  #listing: Promise<unknown> = Promise.resolve()

  constructor(
    readonly request: Omit<Request, 'task'>,
    readonly place: Place,
  ) {}

  /** Aborted when the server ends. */
  get closed(): AbortSignal {
    return this.#closing.signal
  }

  /** Stop all child processes, and wait for their clean-up. */
  close(): Promise<unknown> {
    this.#closing.abort()
    return Promise.allSettled(this.#running)
  }

  /** The tools as they are now. Lists take turns, so that no two give out the same name. */
  list(signal: AbortSignal): Promise<Tool[]> {
    const listNow = async (): Promise<Tool[]> => {
      const {result, error, printed} = await this.#send({kind: 'list', known: [...this.#paths]}, signal)
      process.stderr.write(printed)
      if (error) throw new SayerError(limited(withoutEscapes(error.message)), error)
      const {names, tools} = result as Listing
      for (const [name, path] of names) this.#paths.set(name, path)
      return withoutEscapes([...tools])
    }
    return (this.#listing = this.#listing.then(listNow, listNow))
  }

  /** The files and folders that the commands come from. */
  async sources(): Promise<string[]> {
    const {result, error} = await this.#send({kind: 'sources'}, this.closed)
    return error ? [] : (result as string[])
  }

  /** Run a tool. A name that has been listed needs no look at any other command. */
  async call(call: Omit<Call, 'path'>, signal: AbortSignal, listeners: Listeners): Promise<Answer> {
    try {
      const tools = this.#paths.has(call.name) ? undefined : await this.list(signal)
      const path = this.#paths.get(call.name)
      if (!path) throw noSuchTool(call.name, tools!)
      return await this.#send({kind: 'call', ...call, path}, signal, listeners)
    } catch (error) {
      if (!(error instanceof SayerError)) throw error
      return {error: {message: error.message, code: String(error.code), exitCode: error.exitCode}, printed: ''}
    }
  }

  #send(task: Task, signal: AbortSignal, listeners?: Listeners): Promise<Answer> {
    const answer = ask({...this.request, task}, this.place, AbortSignal.any([signal, this.closed]), listeners)
    this.#running.add(answer)
    return answer.finally(() => this.#running.delete(answer))
  }
}

function noSuchTool(name: string, tools: readonly Tool[]): SayerError {
  const names = tools.map((tool) => tool.name)
  return new SayerError(`No such tool ${quote(name)}.${suggest(name, names)}`, {code: NO_SUCH_TOOL})
}
