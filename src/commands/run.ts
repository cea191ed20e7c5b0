import {AsyncLocalStorage} from 'node:async_hooks'

import type {Config} from '@oclif/core'
import type {StandardSchemaV1} from '@standard-schema/spec'

import type {Configured} from '../params/defaults.js'
import type {OpenStream} from '../system/file-stream.js'
import {fileStreams} from '../system/files.js'
import {SayerError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import type {Alias} from '../tree/aliases.js'
import type {Source} from '../tree/source.js'
import type {Context} from './context.js'

/** The run and the context that the calling code belongs to. */
export const ambient = new AsyncLocalStorage<{readonly run: Run; readonly ctx?: Context} | undefined>()

/** What the command tree needs of the host, which lies above it. */
export interface RunHost {
  readonly setup: {
    readonly aliases: ReadonlyMap<string, Alias>
    readonly projectRoot: string
    /** The configured default of a parameter of the command at `path`. */
    configured(path: readonly string[], key: string): Configured | undefined
  }
  /** The commands in a folder of the app's. */
  commandsIn(folder: string): Source
  /** The work of `ctx.call`. */
  call(caller: Context, line: string | readonly string[]): Promise<unknown>
  /** The work of `ctx.settings`. */
  settings(name: string, schema: StandardSchemaV1): Promise<unknown>
  /** The help of the command of `ctx`. */
  helpText(ctx: Context): Promise<string>
  /** What a class command sees as `this.config`. */
  oclifConfig(): Config
}

/** Where the result of a run goes when a program reads it. What else is printed then goes to stderr. */
export interface ProgramOutput {
  /** Gives what takes each value of a generator as it comes. Without it, they are one list. */
  stream?(): (value: unknown) => void
  /** Take the result. It is written at the end, since the clean-up may still fail. */
  keep(result: unknown): void
  /** Write the result, or the failure if there is an `exitCode` other than 0. */
  end(error: unknown, exitCode: number | undefined): void
  /** Give stdout back to a process that goes on. */
  release(): void
}

/** One command line, from its first word to its clean-up. All its contexts share it. */
export class Run {
  /** The `State` instances built so far, or the promises of their set-up. */
  readonly states = new Map<object, unknown>()
  /** It ends with an exit code other than 0. Known once the clean-up starts. */
  isFailing = false
  /** A command has run, and not only help or the like. */
  hasRunCommand = false
  /** Called when the run first has something to lose to a signal. */
  onCleanupNeeded?: () => void
  programOutput?: ProgramOutput
  /** What the run has to offer. It is there from the first step of its work. */
  host!: RunHost
  readonly #closers: ((error: unknown) => unknown)[] = []
  readonly #files = new Map<OpenStream, Context | undefined>()
  readonly #secrets = new Set<string>()
  #controller?: AbortController

  constructor(
    /** It is a test's invocation, which shares no module of the project with any other code. */
    readonly isIsolated = false,
  ) {}

  /** Whether anyone has asked for {@link signal}, and so may react to it. */
  get isListening(): boolean {
    return this.#controller !== undefined
  }

  get signal(): AbortSignal {
    this.onCleanupNeeded?.()
    return (this.#controller ??= new AbortController()).signal
  }

  get isAborted(): boolean {
    return this.#controller?.signal.aborted ?? false
  }

  /** Throw what the run was aborted with, if it was. */
  throwIfAborted(): void {
    this.#controller?.signal.throwIfAborted()
  }

  abort(reason: unknown): void {
    this.#controller ??= new AbortController()
    this.#controller.abort(reason)
  }

  onClose(callback: (error: unknown) => unknown): void {
    this.onCleanupNeeded?.()
    this.#closers.push(callback)
  }

  /** Have a file closed with the run, or before that with the command of `ctx`. */
  addFile(file: OpenStream, ctx: Context | undefined): void {
    this.#files.set(file, ctx)
    this.onClose(async (error) => {
      // Windows cannot replace a file while it is open for reading.
      const readers = [...this.#files.keys()].filter(({mode, path}) => mode === 'r' && path === file.path)
      for (const one of [...readers, file]) await this.#closeFile(one, error)
    })
  }

  /** Close the files of a command that has succeeded, and of those that it has invoked. */
  closeFilesOf(command: Context): Promise<void> {
    return this.#closeFiles(this.#filesOf(command))
  }

  /** Save what a command of a chain has written, for the next to read. Its other streams may have been handed on. */
  async saveFilesOf(command: Context): Promise<void> {
    const files = this.#filesOf(command)
    const written = files.filter(({hasDraft}) => hasDraft?.())
    // Windows cannot replace a file while it is open for reading.
    const isInTheWay = ({mode, path}: OpenStream): boolean =>
      process.platform === 'win32' && mode === 'r' && written.some((file) => file.path === path)
    await this.#closeFiles([...files.filter(isInTheWay), ...written])
    for (const file of written) {
      const why = `it was closed after ${quote(command.commandPath)} had written to it. To share it, open it in the group.`
      fileStreams().refuseWrites(file, new SayerError(`Cannot write ${file.path}: ${why}`))
    }
  }

  #filesOf(command: Context): OpenStream[] {
    const isBelow = (ctx: Context | undefined): boolean => ctx === command || (ctx !== undefined && isBelow(ctx.parent))
    return [...this.#files].flatMap(([file, ctx]) => (isBelow(ctx) ? file : []))
  }

  async #closeFiles(files: readonly OpenStream[]): Promise<void> {
    this.isFailing = Boolean(process.exitCode)
    const readers = files.filter(({mode}) => mode === 'r')
    for (const file of [...readers, ...files.toReversed()]) await this.#closeFile(file, undefined)
  }

  async #closeFile(file: OpenStream, error: unknown): Promise<void> {
    if (this.#files.delete(file)) await file.close(error, this.isFailing)
  }

  /** Run the clean-up, last registered first. One failure does not stop the rest. Gives the failures. */
  async close(error: unknown, waitFor: (step: unknown) => Promise<void>): Promise<unknown[]> {
    const failures: unknown[] = []
    for (let close; (close = this.#closers.pop());) {
      try {
        await waitFor(close(error ?? failures[0]))
      } catch (failure) {
        failures.push(failure)
      }
    }
    return failures
  }

  addSecret(text: string): void {
    // A message may hold it trimmed, quoted or one line at a time.
    const parts = [text, ...[text, ...text.split('\n')].map((piece) => piece.trim())]
    for (const part of parts.filter((piece) => piece.trim())) {
      for (const form of [part, quote(part).replace(/^'|\u2026?'$/g, ''), JSON.stringify(part).slice(1, -1)])
        this.#secrets.add(form)
    }
  }

  /** `text` with the run's secrets blanked out. */
  redact(text: string): string {
    const longestFirst = [...this.#secrets].sort((a, b) => b.length - a.length)
    return longestFirst.reduce((rest, secret) => {
      if (secret.length > 8) return rest.replaceAll(secret, '***')
      // A short secret may also be part of a word or be a flag's name, and blanking those would give it away.
      return rest.replace(new RegExp(`(?<!\\w|--)${secret.replace(/\W/g, '\\$&')}(?!\\w)`, 'g'), '***')
    }, text)
  }

  /** Call `body` with this run, and `ctx` if given, as the current ones. */
  enter<T>(ctx: Context | undefined, body: () => T): T {
    return ambient.run({run: this, ctx}, body)
  }
}

/** The run that the calling code belongs to, if any. */
export function currentRun(): Run | undefined {
  return ambient.getStore()?.run
}

/** The context that the calling code belongs to, if any. */
export function currentContext(): Context | undefined {
  return ambient.getStore()?.ctx
}

/** The context of the command that is running. It follows the code across `await`. */
export function getCurrentContext(): Context {
  const ctx = currentContext()
  if (!ctx) throw new SayerError('There is no current context: getCurrentContext() works only while a command runs.')
  return ctx
}
