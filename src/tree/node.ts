import {Context} from '../commands/context.js'
import type {Description} from '../commands/description.js'
import {SayerGroup} from '../commands/group.js'
import type {Run} from '../commands/run.js'
import type {Defaults} from '../commands/settings.js'
import {specOf, type Spec} from '../commands/spec.js'
import type {ParamInfo} from '../params/param-info.js'
import {scannable} from '../params/parameter.js'
import type {Scan} from '../params/scan.js'
import type {Sources} from '../params/sources.js'
import {constantCase} from '../system/names.js'
import {configuredAt} from './defaults.js'
import {byRankAndName, groupSource, joinSources, type Mount, type Source} from './source.js'

const BARE_GROUP: Description = {isGroup: true, allowInterspersedArgs: false, params: []}

/** A place in the one command tree that routing, help, completion and generated docs all read. */
export class Node {
  #spec?: Spec
  #description?: Description
  #ctx?: Context
  readonly #wrappers = new Map<Mount, Node>()
  /** What the `defaults` function of a group has given. */
  computedDefaults?: Defaults
  /** The eager parameters that were resolved while the line was routed, and what had been typed for each. */
  readonly resolvedEarly = new Map<string, string | undefined>()

  constructor(
    readonly mount: Mount,
    readonly run: Run,
    public parent?: Node,
    /** Settings that win over the command's own. */
    readonly overrides?: Partial<Description>,
  ) {}

  get name(): string {
    return this.mount.name
  }

  get ctx(): Context {
    this.#ctx ??= new Context(this.run, new SayerGroup(this.name), this.name, this.parent?.ctx)
    this.#ctx.node = this
    return this.#ctx
  }

  /** The nodes from the root down to this one. */
  get lineage(): Node[] {
    return this.parent ? [...this.parent.lineage, this] : [this]
  }

  /** The nodes that take part when this one runs: its groups from the app down, and itself. */
  get levels(): Node[] {
    // A group may hold the commands of several folders, each with its own nameless group.
    const wrapsOthers = ({name, mount}: Node): boolean =>
      name === '' && mount.origin.wrapper !== this.mount.origin.wrapper
    return this.lineage.filter((level) => level === this || (level.description.isGroup && !wrapsOthers(level)))
  }

  /** The names from the app down to this one. */
  get names(): string[] {
    return this.lineage.map(({name}) => name).filter(Boolean)
  }

  get isLoaded(): boolean {
    return this.#spec !== undefined
  }

  /** Its declarations. It must have been loaded. */
  get spec(): Spec {
    return this.#spec!
  }

  /** The parameters that take words. A description lacks the silent ones, and a plain oclif command has only that. */
  get scannable(): readonly ParamInfo[] {
    return this.#spec && !this.description.isOclif ? scannable(this.#spec.parameters) : this.description.params
  }

  /** What {@link load} or {@link describe} has found. */
  get description(): Description {
    return this.#description ?? BARE_GROUP
  }

  /** The start of the variables that this command's options read. */
  get envPrefix(): string | undefined {
    const inherited = this.parent?.envPrefix
    const own = this.description.envPrefix?.toUpperCase().replaceAll('-', '_').replace(/_$/, '')
    return own ?? (inherited && this.name ? `${inherited}_${constantCase(this.name)}` : inherited)
  }

  /** Where its values can come from, given what was typed for it. */
  sourcesFor({typed}: Pick<Scan, 'typed'>): Sources {
    const early = [...this.resolvedEarly].filter(([key, text]) => text === JSON.stringify(typed.get(key)))
    return {
      typed,
      envPrefix: this.envPrefix,
      configured: (key) => configuredAt(this, key),
      settled: new Set(early.map(([key]) => key)),
    }
  }

  /** Put the nameless group of its folder, if there is one, above the commands of that folder. Gives its node. */
  async wrap(): Promise<Node | undefined> {
    const {wrapper: find} = this.mount.origin
    const mount = await find?.()
    if (!mount) return undefined
    const top = this.lineage.find((node) => node.mount.origin.wrapper === find)!
    if (top.mount === mount) return top
    const parent = top.parent!
    // It stands in the place of its parent, so it takes commands as that does.
    const overrides = {chain: parent.description.chain, defaultCommand: undefined}
    const wrapper = parent.#wrappers.get(mount) ?? new Node(mount, this.run, parent, overrides)
    parent.#wrappers.set(mount, wrapper)
    top.parent = wrapper
    Object.assign(top.ctx, {parent: wrapper.ctx})
    return wrapper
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

  /** Describe the command, from the index if it has a file. */
  async describe(): Promise<Description> {
    if (this.mount.describe) this.#description ??= await this.mount.describe()
    else await this.load()
    return this.description
  }

  async child(name: string): Promise<Node | undefined> {
    const mount = await (await this.source())?.find(name, this.ctx)
    return mount && !mount.stray ? new Node(mount, this.run, this) : undefined
  }

  /** The commands below this one, in order. */
  async children(): Promise<Node[]> {
    const mounts = (await (await this.source())?.list(this.ctx)) ?? []
    return mounts
      .filter(({stray}) => !stray)
      .sort(byRankAndName)
      .map((mount) => new Node(mount, this.run, this))
  }

  /** Where the commands below this one come from. */
  async source(): Promise<Source | undefined> {
    const {commands, describe, origin} = this.mount
    // A group that was mounted in code has its commands in the mount already. One from a file must be loaded first.
    if (!describe || !this.description.hasOwnCommands) return commands
    await this.load()
    const own = groupSource(this.ctx.command as SayerGroup, origin, this.run.host)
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
  // Asked for together, so that the index can build all that it lacks in one go.
  await Promise.all(all.map((child) => child.describe().catch((error: unknown) => failures.set(child, error))))
  const broken = all.filter((child) => failures.has(child))
  // A fault in the app's own code is its author's to see at once; a file breaks only itself.
  for (const child of broken) if (!child.mount.describe) throw failures.get(child)
  return {children: all.filter((child) => !failures.has(child)), errors: broken.map((child) => failures.get(child))}
}

/** Load those of the described nodes, and of their groups, whose descriptions are brief. */
export async function describeInFull(nodes: readonly Node[]): Promise<void> {
  for (const node of nodes.flatMap(({lineage}) => lineage)) if (node.description.isBrief) await node.load()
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
