import {foldersOf, isAnyCommand, SayerGroup, type AnyCommand} from '../commands/group.js'
import type {GroupSettings} from '../commands/settings.js'
import {versionOption} from '../declarations/ready-made.js'
import {locateFolder} from '../discovery/app-folders.js'
import type {Params} from '../params/param.js'
import {SayerError} from '../system/errors.js'
import {suggest} from '../terminal/suggest.js'
import {executeInProcess, scriptName, type App} from './app.js'
import {BUILTINS, type Builtin, type OwnBuiltIns} from './built-ins.js'
import {hostParams} from './host-options.js'

/** The settings of `new Sayer()`. */
export interface SayerSettings<P extends Params = Params> extends GroupSettings<P> {
  /** The app's name. Defaults to the name of the script that Node runs. */
  readonly name?: string
  /** What `--version` prints. */
  readonly version?: string
  /** Read config files, and load commands, aliases and hooks from projects and plugins, all under the app's name. */
  readonly host?: boolean
  /** The built-in commands to add: a list of names, or `true` for all that the app can use except `mcp`. */
  readonly builtins?: boolean | readonly Builtin[]
}

/** A command-line app, which is the top-level group. With a `run` and no subcommands, it is a single command. */
export class Sayer<P extends Params = Record<never, never>> extends SayerGroup<P> {
  /** The app's name. */
  declare readonly name: string
  /** What `--version` prints. */
  readonly version?: string
  /** @internal */
  readonly isHost: boolean
  /** @internal */
  readonly builtins: boolean | readonly string[]

  constructor(settings: SayerSettings<P> = {}) {
    const {name = scriptName(), version, host = false, builtins = false, ...rest} = settings
    super(name, rest)
    const unknown = typeof builtins === 'boolean' ? undefined : builtins.find((one) => !BUILTINS.includes(one))
    if (unknown) throw new SayerError(`There is no built-in command '${unknown}'.${suggest(unknown, BUILTINS)}`)
    this.version = version
    this.isHost = host
    this.builtins = builtins
  }

  /**
   * Add the command files of a folder, with its subfolders as groups, or the commands and groups that one module exports.
   * A file is loaded only when it is needed.
   */
  loadCommandsFrom(folder: string | URL): this {
    foldersOf(this).push(locateFolder(folder))
    return this
  }

  /** Run a command line (by default `process.argv`) and set `process.exitCode`. Reports errors and never throws. */
  async run(argv: readonly string[] = process.argv.slice(2)): Promise<void> {
    await executeInProcess(appOf(this), argv, false)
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

/** Under this key, the `sayer` binary gives its app the built-ins that no other app has. */
const OWN_BUILT_INS = Symbol.for('sayer.ownBuiltIns')

/** @internal What a run needs to know of an app, or of a group or command that stands alone. */
export function appOf(root: AnyCommand): App {
  if (!isAnyCommand(root)) throw new TypeError('Give a command, a group or an app.')
  if (!(root instanceof Sayer)) return {name: (root instanceof SayerGroup && root.name) || scriptName(), root}
  const {name, version, isHost, builtins} = root
  return {
    name,
    version,
    root,
    isHost,
    builtins,
    ownBuiltIns: Reflect.get(root, OWN_BUILT_INS) as OwnBuiltIns | undefined,
  }
}
