import type {Config} from '@oclif/core'
import type {StandardSchemaV1} from '@standard-schema/spec'

import type {CallOptions, Context} from '../commands/context.js'
import {SayerGroup, type AnyCommand} from '../commands/group.js'
import type {Run, RunHost} from '../commands/run.js'
import type {Middleware} from '../commands/settings.js'
import {commandsInFolder} from '../discovery/app-folders.js'
import type {CommandFiles} from '../discovery/command-files.js'
import type {Indexing} from '../discovery/command-index.js'
import {OclifBridge} from '../oclif/bridge.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {Node} from '../tree/node.js'
import {joinSources, mountInCode, OWN_CODE, type Mount, type Source, type TreeHost} from '../tree/source.js'
import type {SetupReader} from './read-setup.js'
import {Setup, type HostOptions} from './setup.js'

/** The app that a run is of. */
export interface Program {
  readonly name: string
  readonly version?: string
  /** The app, or under a stock oclif CLI the one command. */
  readonly root: AnyCommand
  readonly builtIns?: Source
  /** The `Config` of the stock oclif CLI that has called us. */
  readonly oclifConfig?: Config
  /** Runs a further command within the run, for an oclif plugin. */
  readonly runCommand: (host: Host, path: readonly string[], argv: readonly string[]) => Promise<unknown>
  /** Runs a further command line, for `ctx.call`. */
  readonly call: (
    host: Host,
    caller: Context,
    line: string | readonly string[],
    options?: CallOptions,
  ) => Promise<unknown>
}

/** The built-in `plugins` alone. It stands before the installed plugins, or one could keep itself from being removed. */
function managerIn(builtIns: Source, own: Source): Source {
  const find = async (name: string, ctx: Context): Promise<Mount | undefined> =>
    name === 'plugins' && !(await own.find(name, ctx)) ? builtIns.find(name, ctx) : undefined
  return {find, list: async (ctx) => [(await find('plugins', ctx)) ?? []].flat()}
}

/** All that one run has to offer: the app's own commands, and what config files and plugin packages add to them. */
export class Host implements RunHost, TreeHost {
  readonly oclif: OclifBridge
  /** What config files and plugin packages say. It stays empty in an app without `host: true`. */
  readonly setup: Setup
  /** How the index is to work in this run. */
  readonly indexing: Indexing = {isAfresh: false, showsProgress: true}
  #files?: CommandFiles
  #reader?: SetupReader

  constructor(
    readonly program: Program,
    readonly run: Run,
  ) {
    const {name, version = '0.0.0'} = program
    this.setup = new Setup(name)
    this.oclif = new OclifBridge({
      app: {name, version, root: PACKAGE_ROOT},
      packages: this.setup.packages,
      newRoot: () => this.newRoot(),
      loadSource: async (file) => (await this.files()).load({file, sharesJavaScript: true}, () => {}),
      runCommand: (path, argv) => program.runCommand(this, path, argv),
    })
  }

  /** The way into the run's files. An app whose commands are all in code never asks for it. */
  async files(): Promise<CommandFiles> {
    const {CommandFiles} = await import('./read-setup.js')
    return (this.#files ??= new CommandFiles(this.program.name, this.run.isIsolated, this.indexing))
  }

  /** Read the config files and the plugin packages. */
  async readSetup(options: HostOptions): Promise<void> {
    const {SetupReader} = await import('./read-setup.js')
    this.#reader = new SetupReader(this.setup, await this.files())
    await this.#reader.read(options)
  }

  /** The hooks that config files name. */
  async loadHooks(): Promise<Middleware[]> {
    return (await this.#reader?.loadHooks()) ?? []
  }

  /** A root of the command tree, with a context of its own. */
  newRoot(): Node {
    const {name, root, builtIns} = this.program
    const own = mountInCode(name, root, OWN_CODE, this)
    if (!(root instanceof SayerGroup)) return new Node(own, this)
    const {sources, installedSources, scripts = []} = this.setup
    const manager = builtIns && installedSources.length > 0 ? [managerIn(builtIns, own.commands!)] : []
    const commands = joinSources(
      [...sources, ...manager, ...installedSources, own.commands!, scripts, builtIns ?? []].flat(),
    )
    const overrides = {
      envPrefix: this.setup.setting('envPrefix') ?? root.settings.envPrefix,
      abbreviations: this.setup.setting('abbreviations') ?? root.settings.abbreviations,
      json: this.setup.setting('json') ?? root.settings.json,
    }
    return new Node({...own, commands, overrides}, this)
  }

  commandsIn(folder: string): Source {
    return commandsInFolder(folder, this)
  }

  call(caller: Context, line: string | readonly string[], options?: CallOptions): Promise<unknown> {
    return this.program.call(this, caller, line, options)
  }

  async settings(name: string, schema: StandardSchemaV1): Promise<unknown> {
    return (await import('../config/settings.js')).readSettings(this.setup.layers, name, schema)
  }

  async helpText(ctx: Context): Promise<string> {
    return (await import('./help.js')).helpText(this, ctx)
  }

  oclifConfig(): Config {
    return this.program.oclifConfig ?? this.oclif.basicConfig()
  }
}
