import {findsCommands, SayerGroup} from '../commands/group.js'
import {scan} from '../params/scan.js'
import {NoSuchCommand, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {expandAlias, type Alias} from './aliases.js'
import type {Node} from './node.js'
import {oclifStep} from './oclif-step.js'
import {HELP_KEY, helpOptionAt} from './options.js'
import {place} from './place.js'
import type {Mount} from './source.js'
import {handOverGlobals, takeChainedStep, takeStep, type Step} from './step.js'

/** Why the arguments after a group lead nowhere. It is reported only after that group's own values, as Click does. */
export interface DeadEnd {
  readonly error: unknown
  /** The arguments from the one that failed. */
  readonly words: readonly string[]
  /** The alias that this argument came from, if it was not typed. */
  readonly alias?: Alias
}

/** Where a command line leads. Finding that out runs no command. */
export interface Route {
  /** The groups on the way, from the root. */
  readonly groups: readonly Step[]
  /** The command to run. A chain has several. */
  readonly commands: readonly Step[]
  /** The step whose help is wanted. If there is one, nothing is to run. */
  readonly help?: Step
  /** Help was asked for, even if the arguments lead to none. */
  readonly wantsHelp?: boolean
  readonly deadEnd?: DeadEnd
  /** The group's default command, if no argument has named it. */
  readonly defaulted?: Mount
  /** The argument that went to the default command as it names no other, and the names that it is similar to. */
  readonly missed?: {readonly word: string; readonly advice?: string}
}

/**
 * Whether the commands on the way are loaded into this process, in order to run, or only described by the index.
 * With `'expand'`, the route ends before the first of them, once the aliases have been followed.
 */
export type Approach = 'load' | 'describe' | 'expand'

const lookup = (): Promise<typeof import('./lookup.js')> => import('./lookup.js')
const oclifLookup = (): Promise<typeof import('./oclif-lookup.js')> => import('./oclif-lookup.js')

async function defaultCommandOf(group: Node): Promise<string | undefined> {
  return (await import('./unnamed.js')).defaultCommandOf(group)
}

class Router {
  /** The named groups that the arguments have led through. */
  readonly #groups: Step[] = []
  readonly #commands: Step[] = []
  #help?: Step
  #deadEnd?: DeadEnd
  #defaulted?: Mount
  #missed?: Route['missed']
  readonly #trail: string[] = []
  #wantsHelp = false
  /** The alias that was expanded last, and how many of the arguments that are left were typed after the first one. */
  #expanded?: {readonly alias: Alias; readonly typedAfter: number}
  /** The parts of an `a:b:c` that are still to be followed. Each must be the name of a command or a group. */
  #parts: string[] = []

  constructor(
    readonly approach: Approach,
    readonly aliases: ReadonlyMap<string, Alias>,
    /** The number of names in the command's path, where the caller has named the command apart from its arguments. */
    readonly depth?: number,
  ) {}

  get #reach(): 'load' | 'describe' {
    return this.approach === 'load' ? 'load' : 'describe'
  }

  get #isAfterDashes(): boolean {
    return this.#groups.some(({scan}) => scan.hasDashes)
  }

  /** Follow `words`, which come after the name of `found`. */
  async enter(found: Node, words: readonly string[]): Promise<void> {
    await found[this.#reach]()
    const {isGroup, isOclif, invokeWithoutCommand} = found.description
    // oclif lets a command have commands below it, and so does a file beside a folder of its name.
    const next = found.path.length === this.depth ? undefined : (this.#parts[0] ?? words[0])
    const below = !isGroup && next !== undefined && (await this.#findBelowCommand(found, next))
    if (below) return this.enter(below, this.#parts.shift() === undefined ? words.slice(1) : words)
    if (!isGroup) this.#refuseParts(found)
    if (isOclif && found.mount.commands && next !== undefined)
      await (await oclifLookup()).refuseUnknownSubcommand(found, words)

    // Which groups are around a folder without a `_group` file depends on the command that follows.
    const node = isGroup && !found.mount.load ? found : await place(found, this.#reach)
    if (this.#parts.length > 0) return this.#descend(await this.#takeStep(node, []), [], words)

    let step = await this.#takeStep(node, words)
    let rest = step.scan.extra
    const {unknown} = step.scan
    const mayDefault = isGroup && (unknown !== undefined || (rest.length === 0 && !step.scan.typed.has(HELP_KEY)))
    const hasDefault = mayDefault && (await defaultCommandOf(node)) !== undefined
    if (hasDefault && unknown) {
      step = await this.#takeStep(node, words.slice(0, unknown.at))
      rest = words.slice(unknown.at)
    }
    const {error, typed} = step.scan
    const isLast = !isGroup || error !== undefined || (rest.length === 0 && (!hasDefault || this.#wantsHelp))
    const isBare = isGroup && words.length === 0 && isLast && !invokeWithoutCommand
    if ((typed.has(HELP_KEY) && !error) || (this.#wantsHelp && isLast) || isBare) this.#help = step
    else if (isLast) this.#commands.push(step)
    else await this.#descend(step, words.slice(0, words.length - rest.length), rest)
  }

  /** The route, with every group that is around its commands, and each global option handed to its owner. */
  async finish(): Promise<Route> {
    const deadEnd = this.#deadEnd
    // The arguments of a chain ended in a request for help.
    if (this.#wantsHelp && !this.#help && !deadEnd) this.#help = this.#commands.pop()
    const typedAt = new Map(this.#groups.map((step) => [step.node.mount, step]))
    const groups = new Map<Node, Step>()
    const addGroup = (node: Node): void => {
      const {scan: typed = scan({params: []}, []), words = []} = typedAt.get(node.mount) ?? {}
      if (!groups.has(node)) groups.set(node, {node, scan: typed, words})
    }
    const settle = async (step: Step): Promise<Step> => {
      const node = step.node.mount.load ? step.node : await place(step.node, this.#reach)
      node.levels.slice(0, -1).forEach(addGroup)
      return {...step, node}
    }

    const commands: Step[] = []
    for (const step of this.#commands) commands.push(await settle(step))
    const help = this.#help && (await settle(this.#help))
    const ends = [...commands, ...(help ? [help] : [])]
    if (ends.length === 0) addGroup((await settle(this.#groups.at(-1)!)).node)

    // That no command was reached says more than an option of a folder that may have had one.
    const last = commands.at(-1)?.node.description
    const hasNoCommand = deadEnd !== undefined || (last?.isGroup && !last.invokeWithoutCommand)
    const steps = [...groups.values(), ...ends]
    handOverGlobals([...groups.values()], steps, !hasNoCommand)
    for (const {node, scan, words} of steps) {
      node.ctx.words = words
      node.typed = scan.typed
    }
    return {
      groups: [...groups.values()],
      commands,
      help,
      deadEnd,
      wantsHelp: this.#wantsHelp,
      defaulted: this.#defaulted,
      missed: this.#missed,
    }
  }

  async #findBelowCommand(node: Node, word: string): Promise<Node | undefined> {
    const mayBeAlias = node.description.isOclif && !word.startsWith('-')
    return (await node.child(word)) ?? (mayBeAlias ? (await oclifLookup()).findOclifAlias(node, word) : undefined)
  }

  /** A part of `a:b` never becomes an argument. */
  #refuseParts(command: Node): void {
    if (this.#parts.length > 0)
      throw new NoSuchCommand(`No such command ${quote([...command.path, ...this.#parts].join(':'))}.`)
  }

  async #takeStep(node: Node, words: readonly string[]): Promise<Step> {
    const position = {isAfterDashes: this.#isAfterDashes}
    if (!node.description.isOclif || this.approach !== 'load') return takeStep(node, words, position)
    return oclifStep(node, words, position, this.depth === undefined)
  }

  async #descend(step: Step, before: readonly string[], words: readonly string[]): Promise<void> {
    const {node} = step
    await node.source()
    if (node.ctx.command instanceof SayerGroup && findsCommands(node.ctx.command)) {
      node.ctx.resilientParsing = this.approach !== 'load'
      await (await import('./early.js')).resolveEarly(step)
    }
    this.#groups.push(step)
    // The next argument is the last, so that a long chain is taken apart without being copied for each command.
    const rest = words.toReversed()
    let tried: readonly string[] = []
    try {
      const isUnnamed =
        this.#parts.length === 0 && (rest.length === 0 || step.scan.hasDashes || /^-./.test(rest.at(-1)!))
      if (isUnnamed && (await defaultCommandOf(node)) !== undefined) {
        if (step.scan.hasDashes) rest.push('--')
        await this.#goToDefault(node, rest)
      }
      while (this.#parts.length > 0 || rest.length > 0) {
        const isPart = this.#parts.length > 0
        const word = this.#parts.shift() ?? rest.pop()!
        tried = [[word, ...this.#parts].join(':')]
        let child = await node.child(word)
        if (child?.mount.givesWay) child = await (await lookup()).findByOtherName(node, word).catch(() => child)
        const replacement = child ? undefined : this.#rewrite(node, word, rest.length)
        if (replacement && this.#commands.length === 0) {
          // What stands in for the argument may hold options of this group, so the group is scanned again.
          this.#groups.pop()
          return await this.enter(node, [...before, ...replacement, ...rest.toReversed()])
        }
        if (replacement) rest.push(...replacement.toReversed())
        if (replacement || (!child && !isPart && (await this.#split(node, word)))) continue
        if (this.approach === 'expand') return
        child ??= await this.#findOtherwise(node, word, isPart)
        if (child) await this.#goTo(node, child, rest)
        else {
          rest.push(word)
          tried = []
          await this.#goToDefault(node, rest)
        }
      }
    } catch (error) {
      // The group could not even be scanned again.
      if (this.#groups.length === 0) throw error
      this.#parts = []
      const left = [...tried, ...rest.toReversed()]
      const isFromAlias = this.#expanded && left.length > this.#expanded.typedAfter
      this.#deadEnd = {error, words: left, alias: isFromAlias ? this.#expanded?.alias : undefined}
    }
  }

  /** The command that `word` is another name of. If there is none, it may be an argument for the default command. */
  async #findOtherwise(group: Node, word: string, isPart: boolean): Promise<Node | undefined> {
    try {
      // Looking for a similar name among all aliases is worth it only for the user who has typed the argument.
      const aliases = group.parent || this.approach !== 'load' ? [] : this.aliases.keys()
      return await (await lookup()).findByOtherName(group, word, aliases)
    } catch (error) {
      if (!(error instanceof NoSuchCommand) || isPart || this.#commands.length > 0) throw error
      const name = await defaultCommandOf(group)
      // After `help`, only the name of a command makes sense. The default may be a group that has it.
      if (name === undefined || (this.#wantsHelp && !(await group.child(name))?.mount.commands)) throw error
      this.#missed = {word, advice: error.advice}
      return undefined
    }
  }

  /** Follow a command of `group`, and take its arguments from `rest`. Only in a chain are any left. */
  async #goTo(group: Node, child: Node, rest: string[]): Promise<void> {
    if (group.description.chain) return this.#link(child, rest)
    await this.enter(child, rest.toReversed())
    rest.length = 0
    this.#parts = []
  }

  async #goToDefault(group: Node, rest: string[]): Promise<void> {
    const name = (await defaultCommandOf(group))!
    const child = await group.child(name)
    if (!child)
      throw new SayerError(
        `${quote(group.ctx.commandPath)} has no command ${quote(name)}, which is its 'defaultCommand'.`,
      )
    this.#defaulted = child.mount
    return this.#goTo(group, child, rest)
  }

  /** The arguments that stand in for one that names no command: for `help`, or for an alias. */
  #rewrite(group: Node, word: string, wordsAfter: number): readonly string[] | undefined {
    if (word === 'help' || helpOptionAt(group)?.flags.includes(word)) {
      this.#wantsHelp = true
      return []
    }
    const alias = group.parent ? undefined : this.aliases.get(word)
    if (!alias) return undefined
    this.#expanded = {alias, typedAfter: Math.min(wordsAfter, this.#expanded?.typedAfter ?? Infinity)}
    return expandAlias(alias, this.#trail)
  }

  /** Take `word` apart if it is oclif's spelling of a path, such as `db:migrate`. */
  async #split(group: Node, word: string): Promise<boolean> {
    const parts = word.split(':')
    if (parts.length > 1 && (await group.child(parts[0]!))?.mount.commands) this.#parts = parts
    return this.#parts.length > 0
  }

  /** Add one command of a chain, and take its arguments from `rest`. */
  async #link(found: Node, rest: string[]): Promise<void> {
    await found[this.#reach]()
    if (found.description.isGroup || found.description.isOclif)
      throw new SayerError(`${quote(found.ctx.commandPath)} cannot be chained: only a Sayer command can.`)
    this.#refuseParts(found)
    const step = await takeChainedStep(await place(found, this.#reach), rest, this.#isAfterDashes)
    // Once an alias's own arguments are used up, meeting it again is no loop.
    if (this.#expanded && rest.length <= this.#expanded.typedAfter) {
      this.#trail.length = 0
      this.#expanded = undefined
    }
    if (this.#wantsHelp || (step.scan.typed.has(HELP_KEY) && !step.scan.error)) this.#help = step
    else this.#commands.push(step)
    if (this.#help || step.scan.error) rest.length = 0
  }
}

/** Find the groups and the command that `argv` names. Only those are loaded or described. */
export async function route(
  root: Node,
  argv: readonly string[],
  approach: Approach,
  aliases = root.host.setup.aliases,
): Promise<Route> {
  const router = new Router(approach, aliases)
  await router.enter(root, argv)
  return router.finish()
}

/** The route to the command at `path`, for oclif's `runCommand`. No argument can lead to another oclif command. */
export async function routeTo(root: Node, path: readonly string[], argv: readonly string[]): Promise<Route> {
  const router = new Router('load', root.host.setup.aliases, path.length)
  await router.enter(root, [...path, ...argv])
  return router.finish()
}
