import type {Config} from '@oclif/core'

import type {Params} from '../params/param.js'
import {SayerError} from '../system/errors.js'
import {kebabCase} from '../system/names.js'
import {quote} from '../system/printable.js'
import {command, shortForms, type CommandClass} from './base-command.js'
import type {Context} from './context.js'
import {Registry} from './registry.js'
import type {CommandSettings, GroupSettings} from './settings.js'

/** A plain oclif command, which parses its own arguments. */
export interface OclifCommandClass {
  new (argv: string[], config: Config): {run(): Promise<unknown>}
  run(argv: string[], config: Config): Promise<unknown>
}

/** What a group can hold: a command in either form, a group, an app, or a plain oclif command. */
export type AnyCommand = CommandClass | SayerGroup | OclifCommandClass

type NoParams = Record<never, never>

/** @internal Whether `value` is something that a group can hold. */
export function isAnyCommand(value: unknown): value is AnyCommand {
  // A command of the old `@oclif/command` may have no `flags`.
  const isClass = typeof value === 'function' && 'run' in value && ('flags' in value || '_base' in value)
  return isClass || value instanceof SayerGroup
}

/** The commands that have no name of their own, and have been lent the one under which they are mounted. */
const borrowers = new WeakSet<AnyCommand>()

/** An anonymous class that is a default export has the name `default`. */
const hasOwnName = (child: AnyCommand): boolean =>
  !borrowers.has(child) && Boolean(child.name) && child.name !== 'default'

/** @internal If a command has no name of its own, let its `name` be the one under which it has been reached. */
export function lendName(child: AnyCommand, name: string): void {
  if (!hasOwnName(child) && Reflect.defineProperty(child, 'name', {value: name, configurable: true}))
    borrowers.add(child)
}

/** @internal The name that was passed to `command()` or `group()`. */
export function givenNameOf(child: AnyCommand): string | undefined {
  if (child instanceof SayerGroup) return borrowers.has(child) ? undefined : child.name
  return shortForms.get(child)?.name
}

/** @internal A command's own name: the given one, or else that of its class or its `run` function. */
export function nameOf(child: AnyCommand): string | undefined {
  return givenNameOf(child) ?? (borrowers.has(child) ? undefined : child.name && kebabCase(child.name))
}

function nameIn(first: string | {readonly name?: string}, method: string): string {
  const name = typeof first === 'string' ? first : first?.name
  if (typeof name !== 'string') throw new SayerError(`This ${method} has no name. Write ${method}('name', {...}).`)
  return name
}

/** A command with subcommands. Override `listCommands` and `getCommand` to create them on demand. */
export class SayerGroup<P extends Params = Params> {
  /** The group's name, unless it is added to its parent under another. */
  readonly name?: string
  /** @internal */
  settings: GroupSettings
  /** @internal The names that help lists under `Custom:`. */
  readonly customNames = new Set<string>()
  readonly #commands = new Map<string, AnyCommand>()
  /** The `groupClass` of the group that made this one. */
  #groupClass?: GroupSettings['groupClass']

  /** Carries the type of its parameters for the compiler. Never set. */
  '~params'?(params: P): void

  constructor(settings?: GroupSettings<P>)
  constructor(name: string, settings?: GroupSettings<P>)
  constructor(first?: string | GroupSettings<P>, second?: GroupSettings<P>) {
    const [name, settings = {}] = typeof first === 'string' ? [first, second] : [first?.name, first]
    this.name = name
    this.settings = settings as GroupSettings
  }

  /** Declare a command in this group: `command('name', {run})` or `command({name, run})`. */
  command<Own extends Params = NoParams, Result = unknown>(
    name: string | CommandSettings<Own, Result>,
    settings?: CommandSettings<Own, Result>,
  ): CommandClass<Own, Awaited<Result>> {
    const declared = typeof name === 'string' ? command(name, settings!) : command(name)
    this.addCommand(declared, nameIn(name, 'command'))
    return declared
  }

  /** Returns the subgroup with this name, creating it if needed. `settings` are added to its existing ones. */
  group<Own extends Params = NoParams>(
    name: string | GroupSettings<Own>,
    settings?: GroupSettings<Own>,
  ): SayerGroup<Own> {
    if (typeof name !== 'string') return this.group(nameIn(name, 'group'), name)
    const existing = this.#commands.get(name)
    const GroupClass = settings?.groupClass ?? this.settings.groupClass ?? this.#groupClass ?? SayerGroup
    const child = existing instanceof SayerGroup ? existing : new GroupClass(name)
    child.#groupClass ??= GroupClass
    this.addCommand(child, name)
    return withSettings(child, settings)
  }

  /** Add a command, a group or an app, under `name` or its own name. Replaces any command with that name. */
  addCommand(child: AnyCommand, name?: string): this {
    this.customNames.delete(this.#add(child, name))
    return this
  }

  /** Like `addCommand`, but help lists the command under `Custom:`. */
  addCustomCommand(child: AnyCommand, name?: string): this {
    this.customNames.add(this.#add(child, name))
    return this
  }

  /** The names of the commands that were added to this group. */
  listCommands(_ctx?: Context): readonly string[] | Promise<readonly string[]> {
    return [...this.#commands.keys()]
  }

  /** Returns the subcommand with this name, if any. At this point `ctx.params` holds only the eager parameters. */
  getCommand(name: string, _ctx?: Context): AnyCommand | undefined | Promise<AnyCommand | undefined> {
    return this.#commands.get(name)
  }

  /** @internal Whether it may hold commands that only loading it can reveal. */
  get hasOwnCommands(): boolean {
    return this.#commands.size > 0 || foldersOf(this).length > 0 || findsCommands(this)
  }

  /** @internal Whether it takes no subcommand and does the work itself. */
  get isSingleCommand(): boolean {
    return false
  }

  /** @internal The parameters that it has without declaring them. One whose flag is taken is left out. */
  get impliedParams(): Params {
    return {}
  }

  #add(child: AnyCommand, given: string | undefined): string {
    if (!isAnyCommand(child)) throw new SayerError('addCommand() takes a command, a group or an app.')
    const name = given ?? nameOf(child)
    if (!name) throw new SayerError("This command has no name. Give one: addCommand(command, 'name').")
    if (/^-|\s/.test(name)) throw new SayerError(`${quote(name)} cannot be a command's name: it must be one word.`)
    this.#commands.set(name, child)
    return name
  }
}

// Users subclass groups, and any name of a member could be one of theirs. So what is not public stands outside the class.

const folders = new WeakMap<object, string[]>()

/** @internal The folders that further commands of a group come from. Add to the list to add one. */
export function foldersOf(group: AnyCommand): string[] {
  if (!folders.has(group)) folders.set(group, [])
  return folders.get(group)!
}

/** @internal Whether a subclass decides which command an argument stands for. */
export function findsCommands(group: SayerGroup): boolean {
  return group.getCommand !== SayerGroup.prototype.getCommand
}

/** @internal The commands that were added to a group, whatever a subclass makes up. */
export function addedTo(group: SayerGroup): Map<string, AnyCommand> {
  const names = SayerGroup.prototype.listCommands.call(group) as string[]
  return new Map(names.map((name) => [name, SayerGroup.prototype.getCommand.call(group, name) as AnyCommand]))
}

/** @internal The own name of a command that `getCommand` has returned for `word`, which may be only a short form. */
export async function nameFor(group: SayerGroup, command: AnyCommand, word: string, ctx: Context): Promise<string> {
  if (!findsCommands(group) || SayerGroup.prototype.getCommand.call(group, word) === command) return word
  const given = [...addedTo(group)].find(([, other]) => other === command)?.[0] ?? givenNameOf(command)
  const own = given ?? nameOf(command)
  if (!own || own === word) return word
  const listed = await group.listCommands(ctx)
  return !listed.includes(word) && (given || listed.includes(own)) ? own : word
}

function withSettings(target: SayerGroup, settings: object | undefined): SayerGroup {
  if (settings) target.settings = {...target.settings, ...settings}
  return target
}

const namedGroups = new Registry<string, SayerGroup>()

/**
 * Create a group, such as the one that a folder's `_group.ts` exports. With a name, it returns any group that already has
 * that name, and adds the settings to it.
 */
export function group<P extends Params = NoParams>(
  name?: string | GroupSettings<P>,
  settings?: GroupSettings<P>,
): SayerGroup<P>
export function group(first?: string | GroupSettings, settings?: GroupSettings): SayerGroup {
  if (typeof first !== 'string') {
    if (first?.name) return group(first.name, first)
    return first?.groupClass ? withSettings(new first.groupClass(''), first) : new SayerGroup(first)
  }
  if (!namedGroups.entries.has(first)) namedGroups.set(first, new (settings?.groupClass ?? SayerGroup)(first))
  return withSettings(namedGroups.entries.get(first)!, settings)
}

/** Returns the groups that `group(name)` has created. */
export function getGroups(): SayerGroup[] {
  return [...namedGroups.entries.values()]
}
