import {resolve} from 'node:path'

import type {Context} from '../commands/context.js'
import {userFileOf} from '../config/search.js'
import type {HelpPage} from '../help/page.js'
import type {Serving} from '../mcp/protocol.js'
import type {CommandSchema} from '../mcp/tools.js'
import {removePlugin} from '../packages/install.js'
import {messageOf, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {joinWords} from '../system/shell-words.js'
import {warning} from '../terminal/messages.js'
import {suggest} from '../terminal/suggest.js'
import {warnOfUnknownOptions} from '../terminal/unknown-options.js'
import {AliasError, aliasText, type Alias} from '../tree/aliases.js'
import {describeAll, describeInFull, placeAll} from '../tree/describe.js'
import {pageOf} from '../tree/help-page.js'
import {nodeOf, type Node} from '../tree/node.js'
import {prepareDefaults} from '../tree/preview.js'
import {route} from '../tree/route.js'
import {withoutSecrets} from './alias-secrets.js'
import {diagnose, hostOptionIn, type Problem} from './diagnose.js'
import type {Host} from './host.js'
import {hostOf, installPlugin, linkPlugin, listPlugins, type PluginInfo} from './manage-plugins.js'
import {mergedSettings, type Setting} from './settings-report.js'
import type {Setup} from './setup.js'

/** Whose config file is meant. */
export type ConfigScope = 'project' | 'user'

/** An alias that is in effect. */
export interface AliasInfo {
  /** The name that stands for the command line. */
  readonly name: string
  /** The command line. */
  readonly command: string
  /** The file that holds it. */
  readonly file: string
}

/** The settings and plugins of an app with `host: true`. A change takes effect in the next run. */
export interface SayerHost {
  /** The name of the app. */
  readonly name: string
  /** The project's config file, if there is a project. */
  readonly projectFile: string | undefined
  /** Returns the merged settings. */
  settings(): Promise<Setting[]>
  /** Load every command and hook, and return the problems found. */
  diagnose(): Promise<Problem[]>
  /** Returns the aliases, sorted by name. */
  aliases(): AliasInfo[]
  /** Like `aliases`, but safe to print: the values of secret parameters are `***`. */
  aliasesToShow(): Promise<AliasInfo[]>
  /** Save an alias for a command line or a list of arguments. By default it goes to the project, if there is one. */
  setAlias(name: string, command: string | readonly string[], scope?: ConfigScope): Promise<AliasInfo>
  /** Remove an alias from the file that holds it. */
  removeAlias(name: string, scope?: ConfigScope): Promise<AliasInfo>
  /** Returns the plugin packages. */
  plugins(): PluginInfo[]
  /** Install a plugin for the user, from anything that `npm install` takes. It warns of clashes and unmet needs. */
  installPlugin(spec: string, options?: {readonly allowScripts?: boolean}): Promise<PluginInfo>
  /** Use a plugin from its own folder, without copying it. */
  linkPlugin(folder: string): Promise<PluginInfo>
  /** Uninstall or unlink a plugin. */
  removePlugin(name: string): Promise<void>
}

const aliasInfo = (alias: Alias): AliasInfo => ({name: alias.name, command: aliasText(alias), file: alias.file})

async function setAlias(
  setup: Setup,
  root: Node,
  name: string,
  line: string,
  scope: ConfigScope | undefined,
): Promise<AliasInfo> {
  const isForUser = scope === 'user' || (scope === undefined && setup.projectFile === undefined)
  const file = isForUser ? userFileOf(setup.app) : setup.projectFile
  if (!file)
    throw new SayerError(`There is no project here. Make one with '${setup.app} init', or set the alias for the user.`)
  if (!/^[^\s\p{C}-][^\s\p{C}]*$/u.test(name))
    throw new SayerError(`${quote(name)} cannot be an alias: it must be one word, and no flag.`)
  const namesake = await root.child(name)
  if (name === 'help' || (namesake && !namesake.mount.givesWay))
    throw new SayerError(`${quote(name)} is a command, and an alias never takes its place.`)

  const alias = {name, line, file}
  // It may name a command that is still to be written, but it must not be empty.
  const found = await route(root, [name], 'expand', new Map(setup.aliases).set(name, alias))
  if (found.deadEnd?.error instanceof AliasError) throw found.deadEnd.error
  const unheeded = hostOptionIn(found)
  if (unheeded) throw new SayerError(`${quote(name)} cannot be an alias: ${unheeded}`)
  const {editAlias} = await import('../config/edit-alias.js')
  await editAlias(file, setup.app, name, line)
  return aliasInfo(alias)
}

async function removeAlias(setup: Setup, name: string, scope: ConfigScope | undefined): Promise<AliasInfo> {
  const layers = setup.layers.filter((layer) => (scope ? layer.scope === scope : layer.scope !== 'package'))
  const layer = layers.find(({aliases}) => aliases.has(name))
  if (!layer) {
    const names = layers.flatMap(({aliases}) => [...aliases.keys()])
    throw new SayerError(
      `There is no alias ${quote(name)} in the ${scope ?? 'project or user'} config.${suggest(name, names)}`,
    )
  }
  const {editAlias} = await import('../config/edit-alias.js')
  await editAlias(layer.file, setup.app, name, undefined)
  return aliasInfo({name, line: layer.aliases.get(name)!, file: layer.file})
}

/** Returns the host of the app that `ctx` belongs to. */
export function getHost(ctx: Context): SayerHost {
  const host = hostOf(ctx)
  const {setup} = host
  const byName = (): Alias[] => [...setup.aliases.values()].sort((a, b) => (a.name < b.name ? -1 : 1))
  return {
    name: setup.app,
    projectFile: setup.projectFile,
    settings: () => mergedSettings(setup, host.newRoot()),
    diagnose: () => diagnose(host),
    aliases: () => byName().map(aliasInfo),
    aliasesToShow: () =>
      Promise.all(
        byName().map(async (alias) => aliasInfo({...alias, line: await withoutSecrets(alias, host.newRoot())})),
      ),
    setAlias: (name, command, scope) =>
      setAlias(setup, host.newRoot(), name, typeof command === 'string' ? command : joinWords(command), scope),
    removeAlias: (name, scope) => removeAlias(setup, name, scope),
    plugins: () => listPlugins(setup),
    installPlugin: (spec, options) => installPlugin(ctx, spec, options),
    linkPlugin: async (folder) => linkPlugin(host, folder),
    removePlugin: (name) => removePlugin(setup, name),
  }
}

/** Returns the help pages of an app and its visible commands. A broken command gets a warning, and `complete` is false. */
export async function helpPages(ctx: Context): Promise<{pages: HelpPage[]; complete: boolean}> {
  const host = ctx.run.host as Host
  // What is published must not depend on what an earlier run has seen.
  host.indexing.isAfresh = true
  const root = host.newRoot()
  const described = await describeAll(root)
  const {nodes, errors} = await placeAll(described.nodes)
  errors.push(...described.errors)
  for (const error of errors) warning(messageOf(error))
  const visible = [root, ...nodes].filter(({lineage}) => !lineage.some(({description}) => description.hidden))
  await describeInFull(visible)
  await prepareDefaults(visible, 'anyone')
  const pages = await Promise.all(visible.map(async (node) => (await pageOf(node, 'anyone')).page))
  return {pages, complete: errors.length === 0}
}

/** Returns the schemas of the commands that are offered to programs, or only of those at and below the path `words`. */
export async function commandSchemas(ctx: Context, words: readonly string[] = []): Promise<CommandSchema[]> {
  const {offeredCommands, schemaOf} = await import('../mcp/tools.js')
  const host = ctx.run.host as Host
  host.indexing.skipsManifests = true
  const root = host.newRoot()
  const {help, commands, deadEnd} = await route(root, words.length > 0 ? ['help', ...words] : [], 'describe')
  if (deadEnd) throw deadEnd.error
  const top = words.length > 0 ? (help ?? commands[0]!).node : root
  const {nodes, errors} = await offeredCommands(top)
  for (const error of errors) warning(messageOf(error))
  // Whoever names one command wants it, offered or not.
  const wanted = words.length > 0 && !top.description.isGroup && nodes.length === 0 ? [top] : nodes
  await describeInFull(wanted)
  await prepareDefaults(wanted, 'user')
  return wanted.map(schemaOf)
}

/** What {@link serveMcp} serves, and how. */
export interface McpOptions extends Serving {
  /** The folder in which the commands run, and from which their project is found. */
  readonly cwd?: string
}

/** Serve the commands of the app as MCP tools on stdio, until stdin closes. */
export async function serveMcp(ctx: Context, options: McpOptions = {}): Promise<void> {
  warnOfUnknownOptions('serveMcp', options, ['only', 'readOnly', 'yes', 'ask', 'search', 'textOnly', 'cwd'])
  const {program, setup} = ctx.run.host as Host
  const {configFile, bare} = setup.options ?? {}
  const words = bare ? ['--no-plugins'] : []
  // The commands may run in another folder.
  if (configFile !== undefined) words.push('--config', setup.projectFile ?? resolve(configFile))
  const given = [...(nodeOf(ctx.root)?.typed ?? [])].filter(([key]) => key !== '--config' && key !== '--no-plugins')
  const typed = given.map(([key, one]) => [key, {...one, omitted: [...(one.omitted ?? [])]}] as const)
  const fromEnvFiles = [...setup.fromEnvFiles.keys()]
  const app = {name: program.name, version: program.version ?? '0.0.0', fromEnvFiles, words, typed}
  return (await import('../mcp/server.js')).serve(ctx, app, options)
}
