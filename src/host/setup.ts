import type {Layer} from '../config/layer.js'
import type {PluginPackage} from '../packages/package.js'
import {configuredIn, type Configured} from '../params/defaults.js'
import {appFolder} from '../system/folders.js'
import type {Alias} from '../tree/aliases.js'
import type {Source} from '../tree/source.js'

/** What the command line says about where the settings come from. */
export interface HostOptions {
  /** The file that `--config` names. */
  readonly configFile?: string
  /** `--no-plugins` was given. */
  readonly bare?: boolean
  /** The command line has no use for a project, so none is read. */
  readonly skipsProject?: boolean
  /** TAB was pressed, so a project counts only if the app has been run in it. */
  readonly completing?: boolean
}

/** What config files and plugin packages add to an app, for one run. Every list here has the strongest first. */
export class Setup {
  readonly layers: Layer[] = []
  readonly packages: PluginPackage[] = []
  readonly sources: Source[] = []
  /** The commands of the plugins that the user has installed or linked. They come after the others. */
  readonly installedSources: Source[] = []
  /** The package scripts, if they are commands. They come after all others but the built-ins. */
  scripts?: Source
  /** A sentence for a name that is a script of a package further up, or nothing. */
  hintAtScript?: (name: string) => Promise<string>
  /** What is wrong with the settings but does not stop a command. */
  readonly warnings: string[] = []
  /** The environment variables that `envFiles` have set, with their values. */
  readonly fromEnvFiles = new Map<string, string>()
  /** What the command line said. Only an app with `host: true` has it. */
  options?: HostOptions
  /** The project's config file, if there is a project. */
  projectFile?: string
  /** Its folder. */
  projectFolder?: string

  #aliases?: {readonly layers: number; readonly byName: ReadonlyMap<string, Alias>}

  constructor(readonly app: string) {}

  get projectRoot(): string {
    return this.projectFolder ?? process.cwd()
  }

  get dataFolder(): string {
    return appFolder(this.app, 'data')
  }

  /** The aliases by name. Layers are only ever added. */
  get aliases(): ReadonlyMap<string, Alias> {
    if (this.#aliases?.layers === this.layers.length) return this.#aliases.byName
    const byName = new Map<string, Alias>()
    for (const {file, aliases} of this.layers) {
      for (const [name, line] of aliases) if (!byName.has(name)) byName.set(name, {name, line, file})
    }
    this.#aliases = {layers: this.layers.length, byName}
    return byName
  }

  /** A setting of the app as a whole, which a package has no say in. */
  setting<Key extends 'envPrefix' | 'abbreviations' | 'json' | 'expandEnv' | 'scripts'>(
    key: Key,
  ): Layer[Key] | undefined {
    return this.layers.find((layer) => layer.scope !== 'package' && layer[key] !== undefined)?.[key]
  }

  /** The configured default of a parameter of the command at `path`, under its key or its flag's name. */
  configured(path: readonly string[], key: string): Configured | undefined {
    for (const {defaults, file} of this.layers) {
      const value = configuredIn(defaults, path, key)
      if (value !== undefined) return {value, file, place: file}
    }
    return undefined
  }
}
