import {dirname, join, resolve} from 'node:path'

import type {Middleware} from '../commands/settings.js'
import {readDocuments, type ConfigDocument} from '../config/documents.js'
import {envFilesOf, toLayers, type Layer} from '../config/layer.js'
import {checkOwner, findConfig, rootOf, userFileOf} from '../config/search.js'
import {CommandFiles} from '../discovery/command-files.js'
import {exportOf, hookIn} from '../discovery/exports.js'
import {pathSource} from '../discovery/path-source.js'
import {placeOf, readInstalled, type InstalledPlugin} from '../packages/installed-list.js'
import {bundledPlugins, layersOf, locatePackage, readPackage, type PluginPackage} from '../packages/package.js'
import {messageOf, SayerError} from '../system/errors.js'
import {currentFolder} from '../system/folders.js'
import {pathIn} from '../system/path-in.js'
import {quote} from '../system/printable.js'
import {statOf} from '../system/stat.js'
import {hintAtYarn} from '../system/yarn.js'
import {warning} from '../terminal/messages.js'
import {lazySource, PLUGIN_SECTION, type Origin, type Source} from '../tree/source.js'
import {isKnownProject, rememberProject} from './known-projects.js'
import type {HostOptions, Setup} from './setup.js'

export {CommandFiles}

/** Fills a {@link Setup} from config files and plugin packages. */
export class SetupReader {
  #installed: readonly InstalledPlugin[] = []

  constructor(
    readonly setup: Setup,
    readonly files: CommandFiles,
  ) {}

  /** Read the project's settings, the user's, and those of the packages that they name. No command is loaded. */
  async read(options: HostOptions): Promise<void> {
    this.setup.options = options
    const {app, dataFolder} = this.setup
    const projects = options.bare || options.skipsProject ? [] : await this.#readProjects(options)
    const user = await this.#readUser(userFileOf(app))
    this.setup.layers.push(...projects.flat(), ...user)
    const envFiles = envFilesOf(this.setup.layers)
    if (envFiles.length > 0) {
      const {loadEnvFiles} = await import('../config/env-files.js')
      this.setup.warnings.push(...loadEnvFiles(envFiles, this.setup.setting('expandEnv'), this.setup.fromEnvFiles))
    }
    if (!options.bare) {
      this.#attempt(() => (this.#installed = readInstalled(dataFolder)))
      for (const [level, layers] of projects.entries())
        this.#addCommands(layers, {plugin: 'project', section: 'Custom', level}, 'project')
      this.#addCommands(user, {plugin: 'user', section: 'Custom'}, 'user')
      for (const entry of this.#installed) {
        const {folder, source} = placeOf(entry, dataFolder)
        this.addPackage(entry.name, folder, source)
      }
      if (this.setup.setting('scripts') && !options.skipsProject) this.#addScripts()
    }
    this.setup.warnings.push(...this.setup.layers.flatMap(({warnings}) => warnings))
  }

  /** The configured hooks. Those of the weakest layer come first, so a project's own run nearest to the command. */
  async loadHooks(): Promise<Middleware[]> {
    const hooks: Middleware[] = []
    for (const layer of this.setup.options?.bare ? [] : this.setup.layers.toReversed()) {
      for (const kind of ['before', 'after'] as const) {
        for (const target of layer.hooks[kind]) hooks.push({[kind]: await this.files.load(target, hookIn)})
      }
    }
    return hooks
  }

  #readDocuments(file: string): Promise<ConfigDocument[]> {
    const runScript = (script: string): Promise<unknown> => this.files.load({file: script}, exportOf)
    return readDocuments(file, {app: this.setup.app, cache: this.files.cache, runScript})
  }

  /** The user's own `plugins` folder needs no config file beside it. */
  async #readUser(file: string): Promise<Layer[]> {
    if (statOf(file)) return toLayers(await this.#readDocuments(file), 'user')
    return statOf(pathIn(dirname(file), 'plugins')) ? toLayers([{file, values: {}}], 'user') : []
  }

  /** The layers of the project, and those of each that it inherits from. */
  async #readProjects({configFile, completing}: HostOptions): Promise<Layer[][]> {
    const start = currentFolder()
    const file = configFile !== undefined ? resolve(configFile) : start && findConfig(start, this.setup.app)
    if (!file) return []
    if (completing && !isKnownProject(file, this.setup.dataFolder)) return []
    if (configFile === undefined) checkOwner(file)
    const documents = await this.#readDocuments(file)
    if (!completing) rememberProject(file, this.setup.dataFolder)
    this.setup.projectFile = file
    this.setup.projectFolder = rootOf(file)
    const layers = toLayers(documents, 'project')
    return [layers, ...(await this.#readInherited(file, layers))]
  }

  async #readInherited(heir: string, layers: readonly Layer[]): Promise<Layer[][]> {
    if (!layers.find(({inherit}) => inherit !== undefined)?.inherit) return []
    const root = rootOf(heir)
    const file = dirname(root) === root ? undefined : findConfig(dirname(root), this.setup.app)
    if (!file) {
      this.setup.warnings.push(`${heir}: 'inherit' is set, but there is no project above this one.`)
      return []
    }
    checkOwner(file)
    const above = toLayers(await this.#readDocuments(file), 'project').map((layer) => ({...layer, isInherited: true}))
    return [above, ...(await this.#readInherited(file, above))]
  }

  #addCommands(layers: readonly Layer[], origin: Origin, source: PluginPackage['source']): void {
    for (const {commands, pluginDirs = []} of layers) {
      const entries = commands.map(([path, target]) => ({
        path: path.split(/\s+/),
        mount: this.files.mount(target, path, 'module'),
      }))
      if (entries.length > 0) this.#sourcesOf(source).push(pathSource(entries, origin))
      for (const folder of pluginDirs) this.#sourcesOf(source).push(this.files.folder(folder, origin))
    }
    for (const {plugins, folder, file} of layers) {
      for (const name of plugins) {
        const installed = this.#installed.find((plugin) => plugin.name === name)
        const root = locatePackage(name, folder) ?? (installed && placeOf(installed, this.setup.dataFolder).folder)
        if (root) this.addPackage(name, root, source)
        else
          this.setup.warnings.push(
            `${file}: the plugin ${quote(name)} was not found. Install it, or take it off the list.${hintAtYarn(folder)}`,
          )
      }
    }
  }

  #addScripts(): void {
    const code = (): Promise<typeof import('./scripts.js')> => import('./scripts.js')
    this.setup.scripts = lazySource(async () => (await code()).scriptSource(this.setup, this.#warnLate))
    this.setup.hintAtScript = async (name) => (await code()).hintAtScript(this.setup, name)
  }

  #sourcesOf(source: PluginPackage['source']): Source[] {
    return source === 'installed' || source === 'linked' ? this.setup.installedSources : this.setup.sources
  }

  /** Add the plugin in `folder`, and those that it brings. What is wrong with one is a warning. */
  addPackage(label: string, folder: string, source: PluginPackage['source']): void {
    this.#attempt(
      () => {
        const plugin = readPackage(folder, this.setup.app, source)
        if (this.setup.packages.some(({name}) => name === plugin.name)) return
        const {name, root} = plugin
        // A package that is the project itself has had its settings read already.
        const layers = this.setup.layers.some(({file}) => file === pathIn(root, 'package.json')) ? [] : layersOf(plugin)
        this.setup.packages.push(plugin)
        this.setup.layers.push(...layers)
        this.#addCommands(layers, {plugin: name, section: PLUGIN_SECTION + name}, source)

        if (plugin.manifest.oclif?.commands) this.#sourcesOf(source).push(lazySource(() => this.#readOclif(plugin)))
        for (const inner of bundledPlugins(plugin))
          this.addPackage(inner, locatePackage(inner, root) ?? join(root, 'node_modules', inner), source)
      },
      `The plugin ${quote(label)} is left out. `,
    )
  }

  async #readOclif(plugin: PluginPackage): Promise<Source> {
    const {oclifSource} = await import('../oclif/source.js')
    return oclifSource(plugin, this.files, this.#warnLate)
  }

  /** For a fault that shows only after the others have been printed. */
  readonly #warnLate = (message: string): void => {
    this.setup.warnings.push(message)
    warning(message)
  }

  #attempt(step: () => void, context = ''): void {
    try {
      step()
    } catch (error) {
      if (!(error instanceof SayerError)) throw error
      this.setup.warnings.push(context + messageOf(error))
    }
  }
}
