import {Context} from '../commands/context.js'
import type {Description} from '../commands/description.js'
import {lendName, SayerGroup, type AnyCommand} from '../commands/group.js'
import type {Run} from '../commands/run.js'
import type {Defaults} from '../commands/settings.js'
import {specOf, type Spec} from '../commands/spec.js'
import type {ParamInfo} from '../params/param-info.js'
import {scannable} from '../params/parameter.js'
import type {Typed} from '../params/scan.js'
import {constantCase} from '../system/names.js'
import {byRankAndName, groupSource, joinSources, type Mount, type Source, type TreeHost} from './source.js'

const BARE_GROUP: Description = {isGroup: true, allowInterspersedArgs: false, params: []}

/**
 * What a node is. Only a named one stands for an argument on the command line. A root group is the `_group` file of a
 * folder of commands. An inner group has lost its name to another source's group, and stays around its own commands.
 */
export type Role = 'named' | 'root group' | 'inner group'

/** What is known of a mount, wherever it stands. */
interface Facts {
  command?: AnyCommand
  spec?: Spec
  description?: Description
  /** That of the index, which knows more of a file than loading it reveals. */
  indexed?: Description
  source?: Source
}

const facts = new WeakMap<Mount, Facts>()
const nodes = new WeakMap<Context, Node>()

/** The node of a context, unless its command was invoked. */
export function nodeOf(ctx: Context): Node | undefined {
  return nodes.get(ctx)
}

/** A place in the one command tree that routing, help, completion and generated docs all read. It never moves. */
export class Node {
  readonly #facts: Facts
  readonly #below = new WeakMap<Mount, Node>()
  #ctx?: Context
  /** What the `defaults` function of a group has returned. */
  computedDefaults?: Defaults
  /** What was typed for its parameters, once a route leads through it. */
  typed?: ReadonlyMap<string, Typed>
  /** The eager parameters that were resolved while the line was routed, and what had been typed for each. */
  readonly resolvedEarly = new Map<string, string | undefined>()
  /** What is to be said each time that its command runs. */
  warnings: readonly string[] = []

  constructor(
    readonly mount: Mount,
    readonly host: TreeHost,
    readonly parent?: Node,
    readonly role: Role = 'named',
    /** The names from the app down to it. A group without a name has those of the group at which it is mounted. */
    readonly names: readonly string[] = [...(parent?.lastNamed.names ?? []), mount.name],
  ) {
    if (!facts.has(mount)) facts.set(mount, {})
    this.#facts = facts.get(mount)!
  }

  get run(): Run {
    return this.host.run
  }

  get name(): string {
    return this.mount.name
  }

  /** The names below the app. */
  get path(): string[] {
    return this.names.slice(1)
  }

  get ctx(): Context {
    if (!this.#ctx) {
      const {name, aliasOf, origin} = this.mount
      const place = {names: this.names, id: aliasOf ?? this.path.join(':'), plugin: origin.plugin}
      this.#ctx = new Context(this.run, new SayerGroup(name), name, this.parent?.ctx, place)
      nodes.set(this.#ctx, this)
    }
    this.#ctx.command = this.#facts.command ?? this.#ctx.command
    return this.#ctx
  }

  /** The nodes from the root down to this one. */
  get lineage(): Node[] {
    return this.parent ? [...this.parent.lineage, this] : [this]
  }

  /** The nodes that take part when this one runs: its groups from the app down, and itself. */
  get levels(): Node[] {
    return this.lineage.filter((level) => level === this || level.description.isGroup)
  }

  /** This node if it has a name, and else the nearest one above that has. */
  get lastNamed(): Node {
    return this.role === 'named' ? this : this.parent!.lastNamed
  }

  /** The file that declares it, or its group. A command in the app's own code has none. */
  get file(): string | undefined {
    const {place, load, origin} = this.mount
    return load && (place ?? origin.file ?? (origin === this.parent?.mount.origin ? this.parent.file : undefined))
  }

  get isLoaded(): boolean {
    return this.#facts.spec !== undefined
  }

  /** Its declarations. It must have been loaded. */
  get spec(): Spec {
    return this.#facts.spec!
  }

  /** The parameters that take arguments. A description lacks the silent ones, and a plain oclif command has only that. */
  get scannable(): readonly ParamInfo[] {
    return this.isLoaded && !this.description.isOclif ? scannable(this.spec.parameters) : this.description.params
  }

  /** What {@link load} or {@link describe} has found. */
  get description(): Description {
    return this.#facts.description ?? BARE_GROUP
  }

  /** What the index says of the file that defines it, or its group if it is declared in that group's code. */
  get indexed(): Description | undefined {
    return this.mount.describe ? this.#facts.indexed : this.parent?.lastNamed.indexed
  }

  /** The start of the environment variables that this command's options read. */
  get envPrefix(): string | undefined {
    // Another folder's root group may be around it, but must not rename its environment variables.
    const counts = (level: Node): boolean =>
      this.isAtOrBelow(level) &&
      (level.role !== 'root group' || level.mount.origin.rootGroup === this.mount.origin.rootGroup)
    const owner = this.lineage.findLast((level) => level.description.envPrefix !== undefined && counts(level))
    const own = owner?.description.envPrefix!.toUpperCase().replaceAll('-', '_').replace(/_$/, '')
    return own && [own, ...this.names.slice(owner!.names.length).map(constantCase)].join('_')
  }

  /** Whether its names start with those of a node of its lineage. A root group may stand below a longer name. */
  isAtOrBelow(level: Node): boolean {
    return level.names.length <= this.names.length
  }

  /** The one node for `mount` directly below this one. */
  below(mount: Mount, role?: Role, names?: readonly string[]): Node {
    if (!this.#below.has(mount)) this.#below.set(mount, new Node(mount, this.host, this, role, names))
    return this.#below.get(mount)!
  }

  /** Load the command into this process. */
  async load(): Promise<Spec> {
    const known = this.#facts
    const {load, describe, overrides} = this.mount
    if (load) known.command ??= await load()
    if (known.command && this.parent && this.role === 'named') lendName(known.command, this.name)
    if (known.spec) return known.spec
    const spec = specOf(this.ctx.command, this.names.join(' '), this.file)
    known.description = {...(!load && describe ? await describe() : spec.description), ...overrides}
    return (known.spec = spec)
  }

  /** Describe the command, from the index if it has a file. */
  async describe(): Promise<Description> {
    const known = this.#facts
    if (!this.mount.describe) await this.load()
    else known.description ??= known.indexed ??= await this.mount.describe()
    return this.description
  }

  async child(name: string): Promise<Node | undefined> {
    const mount = await (await this.source())?.find(name, this.ctx)
    return mount && !mount.stray ? this.below(mount) : undefined
  }

  /** The commands below this one, in order. */
  async children(): Promise<Node[]> {
    const mounts = (await (await this.source())?.list(this.ctx)) ?? []
    return mounts
      .filter(({stray}) => !stray)
      .sort(byRankAndName)
      .map((mount) => this.below(mount))
  }

  /** Where the commands below this one come from. */
  async source(): Promise<Source | undefined> {
    const {commands, describe, origin} = this.mount
    // A group that was mounted in code has its commands in the mount already. One from a file must be loaded first.
    if (!describe || !this.description.hasOwnCommands) return commands
    await this.load()
    const own = (this.#facts.source ??= groupSource(this.ctx.command as SayerGroup, origin, this.host))
    return commands ? joinSources([own, commands]) : own
  }
}
