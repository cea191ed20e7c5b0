import {AsyncLocalStorage} from 'node:async_hooks'

import type {Config} from '@oclif/core'
import type {StandardSchemaV1} from '@standard-schema/spec'

import {SayerError, toExitCode} from '../system/errors.js'
import {quote} from '../system/printable.js'
import type {CallOptions, Context} from './context.js'
import {Invocation, type Closer} from './invocation.js'

/** What the calling code belongs to. */
interface Ambient {
  readonly run: Run
  readonly ctx?: Context
  /** The code is the `run` of the command of `ctx`, and not that of a group or a hook. */
  readonly isCommand?: boolean
  /** The invocation that owns what the code opens, if that is not the one of `ctx`. */
  readonly owner?: Invocation
}

/** The run and the context that the calling code belongs to. */
export const ambient = new AsyncLocalStorage<Ambient | undefined>()

/** What a context needs of the host, which lies above it. */
export interface RunHost {
  readonly setup: {
    readonly projectRoot: string
    readonly projectFolder?: string
    /** The environment variables that `envFiles` have set, with their values. */
    readonly fromEnvFiles: ReadonlyMap<string, string>
  }
  /** The work of `ctx.call`. */
  call(caller: Context, line: string | readonly string[], options?: CallOptions): Promise<unknown>
  /** The work of `ctx.settings`. */
  settings(name: string, schema: StandardSchemaV1): Promise<unknown>
  /** The help of the command of `ctx`. */
  helpText(ctx: Context): Promise<string>
  /** What a class command sees as `this.config`. */
  oclifConfig(): Config
}

/** Where the result of a run goes when a program reads it. What else is printed then goes to stderr. */
export interface ProgramOutput {
  /** Returns a function that takes each value of a generator as it comes. Without it, they are one list. */
  stream?(): (value: unknown) => void
  /** Take the result. It is written at the end, since the clean-up may still fail. */
  keep(result: unknown): void
  /** Write the result, or the failure if there is an `exitCode` other than 0. */
  end(error: unknown, exitCode: number | undefined): void
  /** Give stdout back to a process that goes on. */
  release(): void
}

/** Any number of child processes and requests may listen to a run's signal at once. */
function newController(): AbortController {
  const controller = new AbortController()
  process.getBuiltinModule?.('node:events').setMaxListeners(0, controller.signal)
  return controller
}

/** A command line from outside, and all the invocations that it leads to. All their contexts share it. */
export class Run {
  /** The invocation of that command line. */
  readonly top: Invocation = new Invocation(this)
  /** The clean-up of all its invocations, in the order in which it was registered. */
  readonly closers: Closer[] = []
  /** The generators that commands have returned to other code, which has not started them, with each command's name. */
  readonly unstarted = new Map<object, string>()
  /** What its code has set `process.exitCode` to. */
  readExitCode = (): number => toExitCode(process.exitCode ?? 0)
  /** A command has run, and not only help or the like. */
  hasRunCommand = false
  /** The process is about to exit, and only waits for file operations. Code that still runs may start no new work. */
  isExiting = false
  /** Called when the run first has something to lose to a signal. */
  onCleanupNeeded?: () => void
  programOutput?: ProgramOutput
  /** What the run has to offer. It is there from the first step of its work. */
  host!: RunHost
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
    return (this.#controller ??= newController()).signal
  }

  /** What the run was aborted with, if it was. */
  get abortReason(): unknown {
    return this.#controller?.signal.reason as unknown
  }

  get isAborted(): boolean {
    return this.#controller?.signal.aborted ?? false
  }

  /** Throw what the run was aborted with, if it was. */
  throwIfAborted(): void {
    this.#controller?.signal.throwIfAborted()
  }

  abort(reason: unknown): void {
    this.#controller ??= newController()
    this.#controller.abort(reason)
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

/** The invocation that owns what the calling code opens, if any. */
export function currentInvocation(): Invocation | undefined {
  const {run, ctx, owner} = ambient.getStore() ?? {}
  return owner ?? ctx?.invocation ?? run?.top
}

/** The context of the command whose own `run` the calling code is part of, if any. */
export function currentCommand(): Context | undefined {
  const {ctx, isCommand} = ambient.getStore() ?? {}
  return isCommand ? ctx : undefined
}

/** Returns the context of the running command. It works across `await`. */
export function getCurrentContext(): Context {
  const ctx = currentContext()
  if (!ctx) throw new SayerError('There is no current context: getCurrentContext() works only while a command runs.')
  return ctx
}
