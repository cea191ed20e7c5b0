import {join, resolve} from 'node:path'

import type {Middleware} from '../commands/settings.js'
import type {Origin, Source} from '../commands/tree.js'
import {isConfigMap} from '../params/config-value.js'
import {suggest} from '../params/suggest.js'
import {appFolder, currentFolder} from '../system/folders.js'
import {pathIn} from '../system/path-in.js'
import {statOf} from '../system/stat.js'
import {messageOf, SayerError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import type {Alias} from './aliases.js'
import type {CommandFiles} from './command-files.js'
import {sectionFor, standsFor, valueFor} from './config/defaults.js'
import {readDocuments} from './config/documents.js'
import {toLayers, type Layer} from './config/layer.js'
import {checkOwner, findConfig} from './config/search.js'
import {FolderSource} from './folder-source.js'
import {isKnownProject, rememberProject} from './known-projects.js'
import {loadHook} from './load-export.js'
import {readInstalled, type InstalledPlugin} from './packages/installed-list.js'
import {oclifSource} from './packages/oclif-source.js'
import {bundledPlugins, layersOf, locatePackage, readPackage, type PluginPackage} from './packages/package.js'
import {pathSource} from './path-source.js'

/** What the command line says about where the settings come from. */
export interface HostOptions {
  /** The file that `--config` names. */
  readonly configFile?: string
  /** `--no-plugins` was given. */
  readonly bare?: boolean
  /** TAB was pressed, so a project counts only if the app has been run in it. */
  readonly completing?: boolean
}

/** What config files and plugin packages add to an app, for one run. Every list here has the strongest first. */
export class Host {
  readonly layers: Layer[] = []
  readonly packages: PluginPackage[] = []
  readonly sources: Source[] = []
  /** What is wrong with the settings but does not stop a command. */
  readonly warnings: string[] = []
  readonly dataFolder: string
  /** The project's config file, if there is a project. */
  projectFile?: string
  /** The user's config file. It need not exist. */
  readonly userFile: string
  #installed: readonly InstalledPlugin[] = []

  private constructor(
    readonly app: string,
    readonly files: CommandFiles,
    readonly options: HostOptions,
  ) {
    this.dataFolder = appFolder(app, 'data')
    const configFolder = appFolder(app, 'config')
    const candidates = ['yaml', 'yml', 'json'].map((ending) => pathIn(configFolder, `config.${ending}`))
    this.userFile = candidates.find((file) => statOf(file)) ?? candidates[0]!
  }

  /** Read the project's settings, the user's, and those of the packages that they name. No command is loaded. */
  static async open(app: string, files: CommandFiles, options: HostOptions): Promise<Host> {
    const host = new Host(app, files, options)
    const project = options.bare ? [] : await host.#readProject()
    const user = statOf(host.userFile) ? toLayers(await readDocuments(host.userFile, app, files), 'user') : []
    host.layers.push(...project, ...user)
    if (!options.bare) {
      host.#attempt(() => (host.#installed = readInstalled(host.dataFolder)))
      host.#addCommands(project, {plugin: 'project', section: 'Custom'}, 'project')
      host.#addCommands(user, {plugin: 'user', section: 'Custom'}, 'user')
      for (const entry of host.#installed) {
        const {folder, source} = host.placeOf(entry)
        host.#addPackage(entry.name, folder, source)
      }
    }
    host.warnings.push(...host.layers.flatMap(({warnings}) => warnings))
    return host
  }

  /** The aliases by name. */
  get aliases(): Map<string, Alias> {
    const found = new Map<string, Alias>()
    for (const {file, aliases} of this.layers) {
      for (const [name, line] of aliases) if (!found.has(name)) found.set(name, {name, line, file})
    }
    return found
  }

  /** Where an entry of the installed list lies, and how it got there. */
  placeOf({path, linked}: InstalledPlugin): {folder: string; source: 'installed' | 'linked'} {
    return {folder: pathIn(this.dataFolder, path), source: linked ? 'linked' : 'installed'}
  }

  /** A setting of the app as a whole, which a package has no say in. */
  setting<Key extends 'envPrefix' | 'abbreviations'>(key: Key): Layer[Key] | undefined {
    return this.layers.find((layer) => layer.scope !== 'package' && layer[key] !== undefined)?.[key]
  }

  /** The configured default of a parameter of the command at `path`, under its key or its flag's name. */
  configured(path: readonly string[], key: string): {value: unknown; file: string} | undefined {
    for (const {defaults, file} of this.layers) {
      const value = valueFor(sectionFor(defaults, path), key)
      if (value !== undefined && value !== null) return {value, file}
    }
    return undefined
  }

  /** Warnings for the project's defaults that the command at `path` has no parameter for. */
  unusedDefaults(path: readonly string[], parameters: readonly {key: string}[]): string[] {
    const keys = parameters.map(({key}) => key)
    return this.layers.flatMap(({defaults, file, scope}) => {
      const section = scope === 'project' ? sectionFor(defaults, path) : undefined
      const unused = Object.keys(isConfigMap(section) ? section : {}).filter(
        (key) => !keys.some((name) => standsFor(key, name)),
      )
      return unused.map(
        (key) => `${file}: unknown key ${quote(['defaults', ...path, key].join('.'))}.${suggest(key, keys)}`,
      )
    })
  }

  /** A sentence for the user who has made a `plugins` folder and no config file, or nothing. */
  hintAtStrayPlugins(): string {
    if (this.projectFile || this.options.bare || !statOf('plugins')?.isDirectory()) return ''
    return ` The folder 'plugins' is read only beside a config file, such as an empty .${this.app}rc.yaml.`
  }

  /** The configured hooks. Those of the weakest layer come first, so a project's own run nearest to the command. */
  async loadHooks(): Promise<Middleware[]> {
    const hooks: Middleware[] = []
    for (const layer of this.options.bare ? [] : this.layers.toReversed()) {
      for (const kind of ['before', 'after'] as const) {
        for (const target of layer.hooks[kind]) hooks.push({[kind]: await loadHook(target, this.files.loader)})
      }
    }
    return hooks
  }

  async #readProject(): Promise<Layer[]> {
    const {configFile, completing} = this.options
    const start = currentFolder()
    const file = configFile !== undefined ? resolve(configFile) : start && findConfig(start, this.app)
    if (!file) return []
    if (completing && !isKnownProject(file, this.dataFolder)) return []
    if (configFile === undefined) checkOwner(file)
    const documents = await readDocuments(file, this.app, this.files)
    if (!completing) rememberProject(file, this.dataFolder)
    this.projectFile = file
    return toLayers(documents, 'project')
  }

  #addCommands(layers: readonly Layer[], origin: Origin, source: PluginPackage['source']): void {
    for (const {commands, pluginDirs = []} of layers) {
      const entries = commands.map(([path, target]) => ({
        path: path.split(/\s+/),
        mount: this.files.mount(target, path),
      }))
      if (entries.length > 0) this.sources.push(pathSource(entries, origin))
      for (const folder of pluginDirs) this.sources.push(new FolderSource(folder, {origin}))
    }
    for (const {plugins, folder, file} of layers) {
      for (const name of plugins) {
        const installed = this.#installed.find((plugin) => plugin.name === name)
        const root = locatePackage(name, folder) ?? (installed && this.placeOf(installed).folder)
        if (root) this.#addPackage(name, root, source)
        else
          this.warnings.push(`${file}: the plugin ${quote(name)} was not found. Install it, or take it off the list.`)
      }
    }
  }

  #addPackage(label: string, folder: string, source: PluginPackage['source']): void {
    this.#attempt(
      () => {
        const plugin = readPackage(folder, this.app, source)
        if (this.packages.some(({name}) => name === plugin.name)) return
        const {name, root} = plugin
        // A package that is the project itself has had its settings read already.
        const layers = pathIn(root, 'package.json') === this.projectFile ? [] : layersOf(plugin)
        this.packages.push(plugin)
        this.layers.push(...layers)
        this.#addCommands(layers, {plugin: name}, source)

        const commands = oclifSource(plugin)
        if (commands) this.sources.push(commands)
        for (const inner of bundledPlugins(plugin))
          this.#addPackage(inner, locatePackage(inner, root) ?? join(root, 'node_modules', inner), source)
      },
      `The plugin ${quote(label)} is left out. `,
    )
  }

  #attempt(step: () => void, context = ''): void {
    try {
      step()
    } catch (error) {
      if (!(error instanceof SayerError)) throw error
      this.warnings.push(context + messageOf(error))
    }
  }
}
