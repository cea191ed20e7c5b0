import type {Context} from '../commands/context.js'
import type {Description} from '../commands/description.js'
import {foldersOf, nameFor, SayerGroup, type AnyCommand} from '../commands/group.js'
import type {Run} from '../commands/run.js'
import type {Configured} from '../params/defaults.js'
import type {Alias} from './aliases.js'
import type {Summary} from './listing.js'

/** What the command tree needs of the host, which lies above it. */
export interface TreeHost {
  readonly run: Run
  readonly setup: {
    readonly aliases: ReadonlyMap<string, Alias>
    /** The environment variables that `envFiles` have set. */
    readonly fromEnvFiles: ReadonlyMap<string, string>
    /** The configured default of a parameter of the command at `path`. */
    configured(path: readonly string[], key: string): Configured | undefined
  }
  /** The commands in a folder of the app's. */
  commandsIn(folder: string): Source
}

/** Who brought a command. */
export interface Origin {
  /** The name of the package, or `project` or `user`. Empty for the app's own code. */
  readonly plugin: string
  /** The help section for its commands that name none. */
  readonly section?: string
  /** The module that exports its commands, if they all come from one. */
  readonly file?: string
  /** It comes with Sayer. */
  readonly isBuiltIn?: boolean
  /** For a project: how many others lie between it and the working folder. */
  readonly level?: number
  /** Its commands are the scripts of a `package.json`. Their names are exact, and are never abbreviated. */
  readonly isScript?: boolean
  /** Its commands are those of an oclif plugin. */
  readonly isOclif?: boolean
  /** Its commands only describe the app, and so can do without the app's required values. */
  readonly describesApp?: boolean
  /** Finds the root group of its folder, as the same mount each time. Each folder has a function of its own. */
  readonly rootGroup?: () => Promise<Mount | undefined>
}

/** The help section of the built-in commands. */
export const BUILT_IN_SECTION = 'Built-in commands'

/** The help section of a plugin package is this, followed by its name. */
export const PLUGIN_SECTION = 'Commands from '

/** The origin of the app's own commands. */
export const OWN_CODE: Origin = {plugin: ''}

/** What one source offers under one name. Nothing is read until it is asked for. */
export interface Mount {
  readonly name: string
  readonly origin: Origin
  /** The file or folder, for messages. */
  readonly place?: string
  /** Returns the command or group. A bare folder has none. */
  readonly load?: () => AnyCommand | Promise<AnyCommand>
  /** Describes it without loading it into this process. */
  readonly describe?: () => Description | Promise<Description>
  /** Whether it has to be described to know that it is not hidden. Without this, it has to be. */
  readonly mayBeHidden?: () => boolean
  /** Its place in the list of its group, if that has an order of its own. */
  readonly rank?: number
  /** It runs without its groups and without middleware. */
  readonly standsAlone?: boolean
  /** It is a package script, or a built-in that came later, so it takes no name or prefix from anything else. */
  readonly givesWay?: boolean
  /** The id of the oclif command that it is an alias of, or its own if it is a group that holds only such aliases. */
  readonly aliasOf?: string
  /** What its plugin's oclif manifest says of it. */
  readonly published?: object
  /** The commands below it. */
  readonly commands?: Source
  /** It has a command's name, but is none. It is in no list, and anything else of its name wins. */
  readonly stray?: {readonly reason: string; readonly isMeantAsCommand: boolean}
  /** Settings that win over the command's own. */
  readonly overrides?: Partial<Description>
  /** If it joins what several sources offer under its name: those, strongest first. */
  readonly offers?: readonly Mount[]
  /** What other sources offered under its name, and could not join. Known for one that came from a list. */
  readonly shadowed?: readonly Mount[]
}

/** A place that commands come from: code, a folder, a config file or a package. */
export interface Source {
  find(name: string, ctx: Context): Mount | undefined | Promise<Mount | undefined>
  list(ctx: Context): readonly Mount[] | Promise<readonly Mount[]>
  /** A quicker way to a list of its commands, where it has one. */
  summary?(): Summary | undefined | Promise<Summary | undefined>
  /** The root group around its commands, where it has one. */
  rootGroup?(): Promise<Mount | undefined>
  /** The commands under other names that only the index knows, from the root. They are asked for on a miss. */
  aliases?(): Promise<Source | undefined>
  /** The sources that it joins. */
  readonly parts?: readonly Source[]
}

/** What each source offers under the name of `mount`, strongest first. */
export function offersOf(mount: Mount): readonly Mount[] {
  return mount.offers ?? [mount]
}

/** Where a command comes from, as a message says it. */
export function placeOf({place, origin}: Mount): string {
  if (origin.isBuiltIn) return 'the built-in command'
  return place ?? (origin.plugin === '' ? "the app's own code" : `a group of ${origin.plugin}`)
}

/** A command or group that is already loaded. */
export function mountInCode(name: string, command: AnyCommand, origin: Origin, host: TreeHost): Mount {
  const commands = command instanceof SayerGroup ? groupSource(command, origin, host) : undefined
  return {name, origin, load: () => command, commands}
}

/** The commands that were added to a group in code. */
export function groupSource(group: SayerGroup, origin: Origin, host: TreeHost): Source {
  async function find(name: string, ctx: Context): Promise<Mount | undefined> {
    const command = await group.getCommand(name, ctx)
    if (!command) return undefined
    const mount = mountInCode(await nameFor(group, command, name, ctx), command, origin, host)
    return group.customNames.has(mount.name) ? {...mount, origin: {...origin, section: 'Custom'}} : mount
  }
  const added: Source = {
    find,
    async list(ctx) {
      const mounts = await Promise.all((await group.listCommands(ctx)).map((name) => find(name, ctx)))
      const hasOwnOrder = group.listCommands !== SayerGroup.prototype.listCommands
      return mounts
        .filter((mount) => mount !== undefined)
        .map((mount, rank) => (hasOwnOrder ? {...mount, rank} : mount))
    },
  }
  const folders = foldersOf(group).map((path) => host.commandsIn(path))
  return folders.length === 0 ? added : joinSources([added, ...folders])
}

/** A source that is made when it is first asked. */
export function lazySource(make: () => Promise<Source>): Source {
  let made: Promise<Source> | undefined
  const source = (): Promise<Source> => (made ??= make())
  return {
    find: async (name, ctx) => (await source()).find(name, ctx),
    list: async (ctx) => (await source()).list(ctx),
    summary: async () => (await source()).summary?.(),
    rootGroup: async () => (await source()).rootGroup?.(),
    aliases: async () => (await source()).aliases?.(),
  }
}

/** The sources that `source` comes to, none of which joins others. */
export function partsOf(source: Source | undefined): Source[] {
  return source ? (source.parts?.flatMap(partsOf) ?? [source]) : []
}

/** The order of a list of commands: that of their group if it has one, and else by name. */
export function byRankAndName(a: Pick<Mount, 'name' | 'rank'>, b: Pick<Mount, 'name' | 'rank'>): number {
  if (a.rank !== b.rank) return (a.rank ?? Infinity) - (b.rank ?? Infinity)
  return a.name < b.name ? -1 : 1
}

/** Several sources as one. Groups of the same name are joined in turn; otherwise the earlier source wins. */
export function joinSources(sources: readonly Source[]): Source {
  return {
    parts: sources,
    async find(name, ctx) {
      const mounts: Mount[] = []
      for (const source of sources) {
        const mount = await source.find(name, ctx)
        if (mount) mounts.push(mount)
        // A command wins outright, so the sources behind it need not be read. An oclif command may also be a topic.
        const first = mounts.find(({stray}) => !stray)
        if (first && !first.commands && !first.origin.isOclif) break
      }
      return mounts[0] && joinMounts(mounts)
    },
    async list(ctx) {
      const byName = new Map<string, Mount[]>()
      for (const source of sources) {
        for (const mount of await source.list(ctx)) {
          byName.set(mount.name, [...(byName.get(mount.name) ?? []), mount])
        }
      }
      return [...byName.values()].map(joinMounts)
    },
  }
}

/** Whether `mount` adds to the group or oclif command that has won its name. */
function joins(mount: Mount, first: Mount): boolean {
  if (first.origin.isOclif && mount.origin.isOclif && (mount.commands ?? first.commands)) return true
  // One plugin may declare a group in a file and its commands elsewhere.
  return first.commands !== undefined && (mount.commands !== undefined || mount.origin.plugin === first.origin.plugin)
}

function joinMounts(offered: readonly Mount[]): Mount {
  // A built-in may be offered twice.
  const builtIn = offered.find(({origin}) => origin.isBuiltIn)
  const mounts = offered.filter((mount) => !mount.stray && (!mount.origin.isBuiltIn || mount === builtIn))
  const first = mounts[0] ?? offered[0]!
  if (mounts.length <= 1) return first
  const joined = mounts.filter((mount) => mount === first || joins(mount, first))
  const shadowed = mounts.flatMap((mount) => [...(joined.includes(mount) ? [] : [mount]), ...(mount.shadowed ?? [])])
  if (joined.length === 1) return {...first, shadowed}

  const offers = joined.flatMap(offersOf)
  const named = offers.filter(({aliasOf}) => aliasOf === undefined)
  // A built-in group has only a text to bring, and that says nothing of an oclif plugin's topic.
  const defines = ({load, origin}: Mount): unknown => load && !(origin.isBuiltIn && first.origin.isOclif)
  const defining = offers.find(defines) ?? named.find((mount) => mount.describe) ?? named[0] ?? first
  const commands = joinSources(joined.flatMap((mount) => mount.commands ?? []))
  return {...defining, origin: {...defining.origin, section: first.origin.section}, commands, offers, shadowed}
}
