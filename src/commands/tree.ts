import {constantCase} from '../params/names.js'
import {Context} from './context.js'
import type {Description} from './description.js'
import {SayerGroup, type AnyCommand} from './group.js'
import type {Summary} from './listing.js'
import type {Run} from './run.js'
import {specOf, type Spec} from './spec.js'

/** Who brought a command. */
export interface Origin {
  /** The name of the package, or `project` or `user`. Empty for the app's own code. */
  readonly plugin: string
  /** The help section for its commands that name none. */
  readonly section?: string
}

/** What one source offers under one name. Nothing is read until it is asked for. */
export interface Mount {
  readonly name: string
  readonly origin: Origin
  /** The file or folder, for messages. */
  readonly place?: string
  /** Gives the command or group. A bare folder has none. */
  readonly load?: () => AnyCommand | Promise<AnyCommand>
  /** Describes it without loading it into this process. */
  readonly describe?: () => Description | Promise<Description>
  /** It runs without its groups and without middleware. */
  readonly standsAlone?: boolean
  /** The commands below it. */
  readonly commands?: Source
}

/** A place that commands come from: code, a folder, a config file or a package. */
export interface Source {
  find(name: string, ctx: Context): Mount | undefined | Promise<Mount | undefined>
  list(ctx: Context): readonly Mount[] | Promise<readonly Mount[]>
  /** A quicker way to a list of its commands, where it has one. */
  summary?(): Summary | undefined
  /** The sources that it joins. */
  readonly parts?: readonly Source[]
}

/** The commands that were added to a group in code. */
export function groupSource(group: SayerGroup, origin: Origin): Source {
  async function find(name: string, ctx: Context): Promise<Mount | undefined> {
    const command = await group.getCommand(name, ctx)
    if (!command) return undefined
    const own = group.customNames.has(name) ? {...origin, section: 'Custom'} : origin
    const commands = command instanceof SayerGroup ? groupSource(command, origin) : undefined
    return {name, origin: own, load: () => command, commands}
  }
  const added: Source = {
    find,
    async list(ctx) {
      const mounts = await Promise.all((await group.listCommands(ctx)).map((name) => find(name, ctx)))
      return mounts.filter((mount) => mount !== undefined)
    },
  }
  return group.sources.length === 0 ? added : joinSources([added, ...group.sources])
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
        // A command wins outright, so the sources behind it need not be read.
        if (mounts[0] && !mounts[0].commands) break
      }
      return mounts[0] && joinMounts(mounts)
    },
    async list(ctx) {
      const byName = new Map<string, Mount[]>()
      for (const source of sources) {
        for (const mount of await source.list(ctx)) {
          if (!byName.get(mount.name)?.push(mount)) byName.set(mount.name, [mount])
        }
      }
      return [...byName.values()].map(joinMounts)
    },
  }
}

const shadowedBy = new WeakMap<Mount, readonly Mount[]>()

function joinMounts(mounts: readonly Mount[]): Mount {
  const first = mounts[0]!
  if (mounts.length === 1) return first
  // One plugin may declare a group in a file and its commands elsewhere.
  const joins = (mount: Mount): boolean => Boolean(mount.commands) || mount.origin.plugin === first.origin.plugin
  const parts = first.commands ? mounts.filter(joins) : [first]
  const defining = parts.find((mount) => mount.load) ?? parts.find((mount) => mount.describe) ?? first
  const sources = parts.flatMap((mount) => mount.commands ?? [])
  const joined = {...defining, origin: first.origin, commands: first.commands && joinSources(sources)}
  const lost = mounts.filter((mount) => mount !== defining && (mount.load !== undefined || !parts.includes(mount)))
  shadowedBy.set(joined, [...lost, ...mounts.flatMap((mount) => shadowedBy.get(mount) ?? [])])
  return joined
}

const BARE_GROUP: Description = {isGroup: true, allowInterspersedArgs: false, params: []}

/** A place in the one command tree that routing, help, completion and generated docs all read. */
export class Node {
  #spec?: Spec
  #description?: Description
  #ctx?: Context

  constructor(
    readonly mount: Mount,
    readonly run: Run,
    readonly parent?: Node,
    /** Settings that win over the command's own. */
    readonly overrides?: Partial<Description>,
  ) {}

  get name(): string {
    return this.mount.name
  }

  get ctx(): Context {
    return (this.#ctx ??= new Context(this.run, new SayerGroup(this.name), this.name, this.parent?.ctx))
  }

  /** The nodes from the root down to this one. */
  get lineage(): Node[] {
    return this.parent ? [...this.parent.lineage, this] : [this]
  }

  /** What other sources offered under this name, and lost. Known for a node that came from {@link children}. */
  get shadowed(): readonly Mount[] {
    return shadowedBy.get(this.mount) ?? []
  }

  /** What {@link load} or {@link describe} has found. */
  get description(): Description {
    return this.#description ?? BARE_GROUP
  }

  /** The start of the variables that this command's options read. */
  get envPrefix(): string | undefined {
    const inherited = this.parent?.envPrefix
    const own = this.description.envPrefix?.toUpperCase().replaceAll('-', '_').replace(/_$/, '')
    return own ?? (inherited && `${inherited}_${constantCase(this.name)}`)
  }

  /** Load the command into this process. */
  async load(): Promise<Spec> {
    if (this.#spec) return this.#spec
    const {load, describe} = this.mount
    if (load) this.ctx.command = await load()
    const spec = specOf(this.ctx.command, this.ctx.commandPath)
    this.#description = {...(!load && describe ? await describe() : spec.description), ...this.overrides}
    return (this.#spec = spec)
  }

  /** Describe the command, from the index if it has a file. With a thousand commands, a promise for each would tell. */
  describe(): Description | Promise<Description> {
    if (this.#description) return this.#description
    const found = this.mount.describe ? this.mount.describe() : this.load().then(() => this.description)
    return found instanceof Promise ? found.then((late) => (this.#description = late)) : (this.#description = found)
  }

  async child(name: string): Promise<Node | undefined> {
    const mount = await (await this.source())?.find(name, this.ctx)
    return mount && new Node(mount, this.run, this)
  }

  /** The commands below this one, sorted by name. */
  async children(): Promise<Node[]> {
    const mounts = (await (await this.source())?.list(this.ctx)) ?? []
    return mounts.map((mount) => new Node(mount, this.run, this)).sort((a, b) => (a.name < b.name ? -1 : 1))
  }

  /** Where the commands below this one come from. */
  async source(): Promise<Source | undefined> {
    const {commands, describe, origin} = this.mount
    // A group that was mounted in code has its commands in the mount already. One from a file must be loaded first.
    if (!describe || !this.description.hasOwnCommands) return commands
    await this.load()
    const own = groupSource(this.ctx.command as SayerGroup, origin)
    return commands ? joinSources([own, commands]) : own
  }
}

/** The children of a node, described. Those that could not be are left out, and their errors given. */
export async function describeChildren(node: Node): Promise<{children: Node[]; errors: unknown[]}> {
  return describeEach(await node.children())
}

/** As {@link describeChildren}, for some of them. */
export async function describeEach(all: readonly Node[]): Promise<{children: Node[]; errors: unknown[]}> {
  const failures = new Map<Node, unknown>()
  const pending: Promise<unknown>[] = []
  // Asked for together, so that the index can build all that it lacks in one go.
  for (const child of all) {
    const found = child.describe()
    if (found instanceof Promise) pending.push(found.catch((error: unknown) => failures.set(child, error)))
  }
  await Promise.all(pending)
  const broken = all.filter((child) => failures.has(child))
  // A fault in the app's own code is its author's to see at once; a file breaks only itself.
  for (const child of broken) if (!child.mount.describe) throw failures.get(child)
  return {children: all.filter((child) => !failures.has(child)), errors: broken.map((child) => failures.get(child))}
}

/** All the nodes below `root`, described, each group before its commands, and the errors of the broken ones. */
export async function describeAll(root: Node): Promise<{nodes: Node[]; errors: unknown[]}> {
  await root.describe()
  const {children, errors} = await describeChildren(root)
  const below = await Promise.all(children.map(describeAll))
  return {
    nodes: children.flatMap((child, index) => [child, ...below[index]!.nodes]),
    errors: [...errors, ...below.flatMap((found) => found.errors)],
  }
}
