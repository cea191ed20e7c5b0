import {basename, extname, resolve} from 'node:path'
import {fileURLToPath} from 'node:url'

import {SayerGroup} from '../commands/group.js'
import {Run} from '../commands/run.js'
import type {GroupSettings} from '../commands/settings.js'
import {COMPLETE} from '../completion/word.js'
import {versionOption} from '../declarations/ready-made.js'
import {Host} from '../host/host.js'
import type {Params} from '../params/param.js'
import {INSPECTOR} from '../system/installation.js'
import {statOf} from '../system/stat.js'
import {SayerError} from '../terminal/errors.js'
import {warning} from '../terminal/messages.js'
import {suggest} from '../terminal/suggest.js'
import {BUILTINS, builtInSource, WITHOUT_HOST, type Builtin} from './built-ins.js'
import {dispatch, dispatchNested} from './dispatch.js'
import {execute, type Outcome} from './execute.js'
import {hostParams, readHostOptions} from './host-options.js'
import type {Interruption} from './interruption.js'
import {ProcessGuard} from './process-guard.js'

/** What `new Sayer()` takes. */
export interface SayerSettings<P extends Params = Params> extends GroupSettings<P> {
  /** The name of the program. Without it, the name of the script that Node runs. */
  readonly name?: string
  /** What `--version` prints. */
  readonly version?: string
  /** Read config files, and take commands, aliases and hooks from projects and plugins, all under the app's name. */
  readonly host?: boolean
  /** The built-in commands to offer: these, or with `true` all that the app can use. */
  readonly builtins?: boolean | readonly Builtin[]
}

/** A command-line program: the root group. With a `run` and no commands it is a single command. */
export class Sayer<P extends Params = Record<never, never>> extends SayerGroup<P> {
  /** The name of the program. */
  declare readonly name: string
  /** What `--version` prints. */
  readonly version?: string
  /** @internal */
  readonly isHost: boolean
  /** @internal */
  readonly builtins: boolean | readonly string[]

  constructor(settings: SayerSettings<P> = {}) {
    const script = process.argv[1] ?? 'app'
    const {name = basename(script, extname(script)), version, host = false, builtins = false, ...rest} = settings
    super(name, rest)
    const unknown = typeof builtins === 'boolean' ? undefined : builtins.find((one) => !BUILTINS.includes(one))
    if (unknown) throw new SayerError(`There is no built-in command '${unknown}'.${suggest(unknown, BUILTINS)}`)
    this.version = version
    this.isHost = host
    this.builtins = builtins
  }

  /** Add the command files of a folder, and its subfolders as groups. A file is loaded only when its command runs. */
  loadCommandsFrom(folder: string | URL): this {
    const path = String(folder).startsWith('file:') ? resolve(fileURLToPath(folder)) : resolve(String(folder))
    if (!statOf(path)?.isDirectory())
      throw new SayerError(`Cannot load commands from ${path}: there is no such folder.`)
    this.folders.push(path)
    return this
  }

  /** Run a command line, by default the process's own, and set `process.exitCode`. It reports errors and never throws. */
  async run(argv: readonly string[] = process.argv.slice(2)): Promise<void> {
    // A command file may import the app, which must not start while that file is only being described.
    if (process.argv[1] === INSPECTOR) return
    const isShellAsking = argv[0] === COMPLETE && process.argv[2] === COMPLETE
    const guard = new ProcessGuard(new Run())
    process.exitCode = undefined
    const {exitCode} = await this.execute(argv, guard)
    guard.release()
    // An interrupted command may still hold timers or sockets, and so may one that was loaded for a TAB.
    if (guard.reason || isShellAsking) process.exit(exitCode)
    process.exitCode = exitCode ?? process.exitCode ?? 0
  }

  /** @internal Run a command line, and say how it ended. */
  execute(argv: readonly string[], outside: Interruption): Promise<Outcome> {
    return execute(outside, async (run) => {
      if (argv[0] === COMPLETE) {
        const {complete} = await import('./complete.js')
        return complete(argv.slice(1), (words) => this.#openHost(run, words, true))
      }
      const host = await this.#openHost(run, argv, false)
      for (const message of host.setup.warnings) warning(message)
      return dispatch(host, argv)
    })
  }

  async #openHost(run: Run, argv: readonly string[], completing: boolean): Promise<Host> {
    const {name, version, builtins, isHost} = this
    const usable = isHost ? BUILTINS : WITHOUT_HOST
    const listed = builtins === true ? usable : builtins || []
    // Any app with commands answers `completion`, as it does `help`. Choosing it only adds it to the list.
    const builtIns = builtInSource(listed, this.isSingleCommand ? [] : ['completion'])
    const host = new Host({name, version, root: this, builtIns, runLine: dispatchNested}, run)
    run.host = host
    if (isHost) await host.readSetup({...readHostOptions(this, name, argv), completing})
    return host
  }

  /** @internal */
  override get isSingleCommand(): boolean {
    return this.settings.run !== undefined && !this.isHost && !this.hasOwnCommands
  }

  /** @internal */
  override get impliedParams(): Params {
    return {...(this.isHost && hostParams()), ...(this.version !== undefined && {'--version': versionOption()})}
  }
}
