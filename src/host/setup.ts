import {dirname} from 'node:path'

import type {Layer} from '../config/layer.js'
import type {PluginPackage} from '../packages/package.js'
import {isConfigMap} from '../params/config-value.js'
import {sectionFor, standsFor, valueFor, type Configured} from '../params/defaults.js'
import {appFolder} from '../system/folders.js'
import {pathIn} from '../system/path-in.js'
import {statOf} from '../system/stat.js'
import {quote} from '../terminal/printable.js'
import {suggest} from '../terminal/suggest.js'
import type {Alias} from '../tree/aliases.js'
import type {Source} from '../tree/source.js'

/** What the command line says about where the settings come from. */
export interface HostOptions {
  /** The file that `--config` names. */
  readonly configFile?: string
  /** `--no-plugins` was given. */
  readonly bare?: boolean
  /** The line has no use for a project, so none is read. */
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
  /** What is wrong with the settings but does not stop a command. */
  readonly warnings: string[] = []
  /** The variables that `envFiles` have set. */
  readonly fromEnvFiles: string[] = []
  /** What the command line said. Only an app with `host: true` has it. */
  options?: HostOptions
  /** The project's config file, if there is a project. */
  projectFile?: string
  /** Its folder. */
  projectFolder?: string

  constructor(readonly app: string) {}

  get projectRoot(): string {
    return this.projectFolder ?? process.cwd()
  }

  get dataFolder(): string {
    return appFolder(this.app, 'data')
  }

  /** The aliases by name. */
  get aliases(): Map<string, Alias> {
    const found = new Map<string, Alias>()
    for (const {file, aliases} of this.layers) {
      for (const [name, line] of aliases) if (!found.has(name)) found.set(name, {name, line, file})
    }
    return found
  }

  /** A setting of the app as a whole, which a package has no say in. */
  setting<Key extends 'envPrefix' | 'abbreviations' | 'json'>(key: Key): Layer[Key] | undefined {
    return this.layers.find((layer) => layer.scope !== 'package' && layer[key] !== undefined)?.[key]
  }

  /** The configured default of a parameter of the command at `path`, under its key or its flag's name. */
  configured(path: readonly string[], key: string): Configured | undefined {
    for (const {defaults, file} of this.layers) {
      const value = valueFor(sectionFor(defaults, path), key)
      if (value !== undefined && value !== null) return {value, file, place: file}
    }
    return undefined
  }

  /** Warnings for the project's defaults that the command at `path` has no parameter for. */
  unusedDefaults(path: readonly string[], parameters: readonly {key: string}[]): string[] {
    const keys = parameters.map(({key}) => key)
    return this.layers.flatMap(({defaults, file, scope, isInherited}) => {
      const section = scope === 'project' && !isInherited ? sectionFor(defaults, path) : undefined
      const unused = Object.keys(isConfigMap(section) ? section : {}).filter(
        (key) => !keys.some((name) => standsFor(key, name)),
      )
      return unused.map(
        (key) => `${file}: unknown key ${quote(['defaults', ...path, key].join('.'))}.${suggest(key, keys)}`,
      )
    })
  }

  /** A sentence for the user who has made a `plugins` folder where it is not read, or nothing. */
  hintAtStrayPlugins(): string {
    if (!this.options || this.options.bare) return ''
    const folder = pathIn(this.projectRoot, 'plugins')
    if (!statOf(folder)?.isDirectory()) return ''
    if (!this.projectFile)
      return ` The folder 'plugins' is read only beside a config file, such as an empty .${this.app}rc.yaml.`
    // Whoever has named other folders has no use for the hint.
    const beside = pathIn(dirname(this.projectFile), 'plugins')
    const folders = this.layers.flatMap(({pluginDirs = []}) => pluginDirs)
    if (folders.includes(folder) || !folders.includes(beside)) return ''
    return ` The folder ${folder} is not read. For that, add 'pluginDirs: [../plugins]' to ${this.projectFile}.`
  }
}
