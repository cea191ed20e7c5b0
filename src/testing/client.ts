import {AsyncLocalStorage} from 'node:async_hooks'
import {mkdtempSync, realpathSync, rmSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {join} from 'node:path'
import {Readable} from 'node:stream'

import {executeLine, type App} from '../app/app.js'
import type {Outcome} from '../app/execute.js'
import {Interruption} from '../app/interruption.js'
import {appOf, Sayer} from '../app/sayer.js'
import {foldersOf, type AnyCommand, type SayerGroup} from '../commands/group.js'
import {Run} from '../commands/run.js'
import type {Params} from '../params/param.js'
import {toError, toExitCode} from '../system/errors.js'
import {folderVariable} from '../system/folders.js'
import {kebabCase} from '../system/names.js'
import {splitLine} from '../system/shell-words.js'
import {finishFileOperations} from '../system/waiting.js'
import {warnOfUnknownOptions} from '../terminal/unknown-options.js'
import type {Sandbox} from './divert.js'
import {inSandbox} from './sandbox.js'
import {inFolder} from './working-folder.js'

/** The input, environment and working folder of one invocation. */
export interface InvokeOptions {
  /** The content of stdin. Prompts read it line by line. */
  readonly input?: string | Uint8Array
  /** Environment variables to set on top of the process's own. `undefined` unsets one. */
  readonly env?: Readonly<Record<string, string | undefined>>
  /** The working folder. An app with `host: true` finds its project from here. */
  readonly cwd?: string
}

/** The result of an invocation. */
export interface InvokeResult {
  /** The code that the process would have exited with. */
  readonly exitCode: number
  /** What went to stdout. */
  readonly stdout: string
  /** Stdout as bytes, for binary output. */
  readonly stdoutBytes: Buffer
  /** What went to stderr. */
  readonly stderr: string
  /** Stdout and stderr, interleaved in the order written. */
  readonly output: string
  /** What the command returned. */
  readonly returnValue: unknown
  /** The error that the command failed with, if any. */
  readonly error: Error | undefined
}

const makeTemporaryFolder = (): string => realpathSync(mkdtempSync(join(tmpdir(), 'sayer-test-')))
const isolatedFolder = new AsyncLocalStorage<string>()

let scratch: string | undefined
let clients = 0

/** A folder that lasts until the process exits. */
function scratchFolder(): string {
  if (!scratch) {
    const folder = (scratch = makeTemporaryFolder())
    process.once('exit', () => rmSync(folder, {recursive: true, force: true}))
  }
  return scratch
}

/**
 * Runs an app, a group or a command in-process for tests. Each invocation has its own input, output and environment.
 */
export class SayerTestClient<P extends Params = Params> {
  /** @internal vitest's `vm` pools run only our ES entry in the test's realm, so that puts its console here. */
  static console = console
  readonly #root: AnyCommand
  readonly #id = String(++clients)

  constructor(app: SayerGroup<P> | AnyCommand) {
    this.#root = appOf(app).root
  }

  /** A bare command or group goes by its own name, and never by that of the test runner's script. */
  get #app(): App {
    const app = appOf(this.#root)
    return this.#root instanceof Sayer ? app : {...app, name: kebabCase(this.#root.name || 'cli')}
  }

  /**
   * Run a command line: an array of arguments, or a string to split. A failure is returned in the result, not thrown.
   */
  async invoke(argv: readonly string[] | string = [], options: InvokeOptions = {}): Promise<InvokeResult> {
    warnOfUnknownOptions('invoke', options, ['input', 'env', 'cwd'])
    const words = typeof argv === 'string' ? splitLine(argv) : argv
    const written: {stream: string; chunk: Buffer}[] = []
    const outside = new Interruption(new Run(true))
    const sandbox: Sandbox = {
      env: this.#environment(options.env ?? {}),
      stdin: Readable.from(options.input?.length ? [Buffer.from(options.input)] : [], {objectMode: false}),
      console: SayerTestClient.console,
      write: (stream, chunk) => void written.push({stream, chunk}),
      fail: (error) => outside.interrupt(toError(error)),
    }
    outside.run.readExitCode = () => toExitCode(sandbox.exitCode ?? 0)
    const folder = options.cwd ?? isolatedFolder.getStore() ?? '.'
    const execute = async (): Promise<Outcome> => {
      const ended = await executeLine(this.#app, words, outside)
      // They would go on in the test's own working folder.
      if (!outside.reason) await finishFileOperations(false)
      return ended
    }
    const outcome = await inFolder(folder, () => inSandbox(sandbox, execute))
    const exitCode = outcome.exitCode ?? outside.run.readExitCode()
    const bytes = (...streams: string[]): Buffer =>
      Buffer.concat(written.filter(({stream}) => streams.includes(stream)).map(({chunk}) => chunk))
    const stdoutBytes = bytes('stdout')
    const texts = {
      stdout: String(stdoutBytes),
      stderr: String(bytes('stderr')),
      output: String(bytes('stdout', 'stderr')),
    }
    // A test of the release may compare a whole result.
    return Object.defineProperty({...outcome, exitCode, ...texts, stdoutBytes}, 'stdoutBytes', {enumerable: false})
  }

  /** Call `body` with a new empty folder, in which its invocations run. The folder is removed afterwards. */
  async isolatedFilesystem<T>(
    body: (folder: string) => T | Promise<T>,
    options: {/** Also make it the test's own working folder while `body` runs. */ readonly chdir?: boolean} = {},
  ): Promise<T> {
    warnOfUnknownOptions('isolatedFilesystem', options, ['chdir'])
    const folder = makeTemporaryFolder()
    const run = async (): Promise<T> => isolatedFolder.run(folder, () => body(folder))
    try {
      return await (options.chdir ? inFolder(folder, run) : run())
    } finally {
      rmSync(folder, {recursive: true, force: true})
    }
  }

  /** The app's config, data and cache folders are this client's own, unless the test names others. */
  #environment(given: NonNullable<InvokeOptions['env']>): NodeJS.ProcessEnv {
    const {name, isHost, builtins} = this.#app
    // How the test's own terminal shows things must not change what the test sees.
    const env: NodeJS.ProcessEnv = {...process.env, FORCE_COLOR: undefined, COLUMNS: undefined, LINES: undefined}
    const hasFolders = isHost || builtins || foldersOf(this.#root).length > 0
    for (const kind of hasFolders ? (['config', 'data', 'cache'] as const) : []) {
      if (!given[`XDG_${kind.toUpperCase()}_HOME`])
        env[folderVariable(name, kind)] ??= join(scratchFolder(), this.#id, kind)
    }
    return Object.fromEntries(Object.entries({...env, ...given}).filter(([, value]) => value !== undefined))
  }
}
