import type {Config, Interfaces} from '@oclif/core'

import type {Context} from '../commands/context.js'
import {appFolder, homeFolder} from '../system/folders.js'
import type {Node} from '../tree/node.js'
import type {OclifWorld} from './config.js'

type Event = 'init' | 'prerun' | 'postrun' | 'command_not_found' | 'finally'

/** Gives oclif's plugins what they expect of an oclif CLI. Nothing of it is set up until one of them needs it. */
export class OclifBridge {
  #described?: Promise<Config>
  #named?: Promise<Config>

  constructor(readonly world: OclifWorld) {}

  /** The full `Config`, for which the index is read. */
  config(): Promise<Config> {
    return (this.#described ??= this.#build(true))
  }

  /**
   * What a Sayer command sees as `this.config`: the app's facts, and the two ways to run something.
   * A full `Config` takes longer to build than most commands take to run.
   */
  basicConfig(): Config {
    const {name, version, root} = this.world.app
    const {platform, arch} = process
    const config: Partial<Config> = {
      ...{name, version, root, bin: name, dirname: name, topicSeparator: ' ', windows: platform === 'win32'},
      ...({platform, arch} as Pick<Config, 'platform' | 'arch'>),
      pjson: {name, version, oclif: {bin: name}},
      home: homeFolder(),
      userAgent: `${name}/${version} ${platform}-${arch} node-${process.version}`,
      configDir: appFolder(name, 'config'),
      dataDir: appFolder(name, 'data'),
      cacheDir: appFolder(name, 'cache'),
      runCommand: async (...args) => (await this.config()).runCommand(...args),
      runHook: async (...args) => (await this.config()).runHook(...args),
    }
    return config as Config
  }

  /** Run the plugins' hooks for `event`, if there are any. `ctx` is that of the command that it concerns. */
  async fire(event: Event, options: object, ctx?: Context): Promise<Interfaces.Hook.Result<unknown> | undefined> {
    if (!this.world.packages.some(({manifest}) => manifest.oclif?.hooks?.[event])) return undefined
    // The hooks around every command must not be the reason that other commands' files are loaded.
    const config = await (event === 'command_not_found' ? this.config() : (this.#named ??= this.#build(false)))
    return (await import('./run.js')).runHook(config, event, options, ctx)
  }

  /** Run a plain oclif command, which parses its arguments and prints for itself. */
  async run({ctx}: Node): Promise<unknown> {
    const config = await this.config()
    return (await import('./run.js')).runOclifCommand(config, ctx)
  }

  async #build(described: boolean): Promise<Config> {
    const {buildConfig} = await import('./config.js')
    return buildConfig(this.world, described)
  }
}
