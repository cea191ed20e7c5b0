import {findsCommands, SayerGroup} from '../commands/group.js'
import {scan} from '../params/scan.js'
import {NoSuchCommand, SayerError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import {expandAlias, type Alias} from './aliases.js'
import type {Node} from './node.js'
import {HELP_KEY, helpOptionAt} from './options.js'
import {handOverGlobals, oclifStep, takeStep, type Step} from './step.js'

/** Why the words after a group lead nowhere. It is reported only after that group's own values, as Click does. */
export interface DeadEnd {
  readonly error: unknown
  /** The words from the one that failed. */
  readonly words: readonly string[]
  /** The alias that this word came from, if it was not typed. */
  readonly alias?: Alias
}

/** Where a command line leads. Finding that out runs no command. */
export interface Route {
  /** The groups on the way, from the root. */
  readonly groups: Step[]
  /** The command to run. A chain has several. */
  readonly commands: Step[]
  /** The step whose help is wanted. If there is one, nothing is to run. */
  help?: Step
  deadEnd?: DeadEnd
  /** The group's default command, if no word has named it. */
  defaulted?: Node
}

/**
 * Whether the commands on the way are loaded into this process, in order to run, or only described by the index.
 * With `'expand'`, the route ends before the first of them, once the aliases have been followed.
 */
export type Approach = 'load' | 'describe' | 'expand'

const lookup = (): Promise<typeof import('./lookup.js')> => import('./lookup.js')

class Router {
  readonly route: Route = {groups: [], commands: []}
  readonly #trail: string[] = []
  #wantsHelp = false
  /** The alias that was expanded last, and how many of the words that are left were typed after the first one. */
  #expanded?: {readonly alias: Alias; readonly typedAfter: number}

  constructor(
    readonly approach: Approach,
    readonly aliases: () => ReadonlyMap<string, Alias>,
  ) {}

  /** Follow `words`, which come after the name of `node`. */
  async enter(node: Node, words: readonly string[]): Promise<void> {
    await this.#reach(node)
    const {isGroup, invokeWithoutCommand, defaultCommand} = node.description
    // oclif lets a command have commands below it, and so does a file beside a folder of its name.
    const below = !isGroup && words[0] !== undefined && (await this.#findBelowCommand(node, words[0]))
    if (below) return this.enter(below, words.slice(1))

    let step = await this.#takeStep(node, words, false)
    let rest = step.scan.extra
    const {unknown} = step.scan
    if (defaultCommand !== undefined && unknown) {
      step = await this.#takeStep(node, words.slice(0, unknown.at), false)
      rest = words.slice(unknown.at)
    }
    const {error, typed} = step.scan
    const isLast =
      !isGroup || error !== undefined || (rest.length === 0 && (defaultCommand === undefined || this.#wantsHelp))
    const isBare = isGroup && words.length === 0 && isLast && !invokeWithoutCommand
    if ((typed.has(HELP_KEY) && !error) || (this.#wantsHelp && isLast) || isBare) this.route.help = step
    else if (isLast) this.route.commands.push(step)
    else await this.#descend(step, words.slice(0, words.length - rest.length), rest)
  }

  /** Add the groups around the folders of the commands that were found, and give all groups their global options. */
  async finish(): Promise<void> {
    const {groups, commands, help, deadEnd} = this.route
    const ends = [...commands, ...(help ? [help] : [])]
    for (const {node} of ends.length > 0 ? ends : groups.slice(-1)) {
      const wrapper = await this.#wrap(node)
      if (!wrapper || groups.some((group) => group.node === wrapper)) continue
      const above = groups.findLastIndex((group) => wrapper.lineage.includes(group.node))
      groups.splice(above + 1, 0, {node: wrapper, scan: scan({params: []}, [])})
    }
    // That no command was reached says more than an option of a folder that may have had one.
    const last = commands.at(-1)?.node.description
    const hasNoCommand = deadEnd !== undefined || (last?.isGroup && !last.invokeWithoutCommand)
    handOverGlobals(groups, [...groups, ...ends], !hasNoCommand)
  }

  async #findBelowCommand(node: Node, word: string): Promise<Node | undefined> {
    const mayBeAlias = node.description.isOclif && !word.startsWith('-')
    return (await node.child(word)) ?? (mayBeAlias ? (await lookup()).findOclifAlias(node, word) : undefined)
  }

  async #reach(node: Node): Promise<void> {
    await (this.approach === 'load' ? node.load() : node.describe())
  }

  async #wrap(node: Node): Promise<Node | undefined> {
    const wrapper = await node.wrap()
    if (wrapper) await this.#reach(wrapper)
    return wrapper
  }

  async #takeStep(node: Node, words: readonly string[], isChained: boolean): Promise<Step> {
    const {isGroup, isOclif} = node.description
    // A group may hold commands from elsewhere, on which the wrapper of its own folder has no effect.
    if (!isGroup) await this.#wrap(node)
    const position = {isChained, isAfterDashes: this.route.groups.some(({scan}) => scan.hasDashes)}
    return isOclif && this.approach === 'load' ? oclifStep(node, words, position) : takeStep(node, words, position)
  }

  async #descend(step: Step, before: readonly string[], rest: readonly string[]): Promise<void> {
    const {node} = step
    await node.source()
    if (node.ctx.command instanceof SayerGroup && findsCommands(node.ctx.command)) {
      node.ctx.resilientParsing = this.approach !== 'load'
      await (await import('./early.js')).resolveEarly(step)
    }
    this.route.groups.push(step)
    try {
      const {defaultCommand} = node.description
      if (defaultCommand !== undefined && (rest.length === 0 || step.scan.hasDashes || /^-./.test(rest[0]!)))
        rest = await this.#goToDefault(node, step.scan.hasDashes ? ['--', ...rest] : rest)
      while (rest.length > 0) {
        const [word = '', ...after] = rest
        let child = await node.child(word)
        if (child?.mount.givesWay) child = await (await lookup()).findByOtherName(node, word).catch(() => child)
        const replacement = child ? undefined : await this.#rewrite(node, word, after.length)
        if (replacement && this.route.commands.length === 0) {
          // What stands in for the word may hold options of this group, so the group is scanned again.
          this.route.groups.pop()
          return await this.enter(node, [...before, ...replacement, ...after])
        }
        if (replacement) {
          rest = [...replacement, ...after]
          continue
        }
        if (this.approach === 'expand') return
        child ??= await this.#findOtherwise(node, word)
        rest = await (child ? this.#goTo(node, child, after) : this.#goToDefault(node, rest))
      }
    } catch (error) {
      const isFromAlias = this.#expanded && rest.length > this.#expanded.typedAfter
      this.route.deadEnd = {error, words: rest, alias: isFromAlias ? this.#expanded?.alias : undefined}
    }
  }

  /** The command that `word` is another name of. If there is none, it is a word for the default command. */
  async #findOtherwise(group: Node, word: string): Promise<Node | undefined> {
    try {
      return await (await lookup()).findByOtherName(group, word, group.parent ? [] : this.aliases().keys())
    } catch (error) {
      const hasDefault = group.description.defaultCommand !== undefined && this.route.commands.length === 0
      if (error instanceof NoSuchCommand && hasDefault) return undefined
      throw error
    }
  }

  /** Follow a command of `group`. Gives the words that are left for the next in a chain. */
  async #goTo(group: Node, child: Node, words: readonly string[]): Promise<readonly string[]> {
    if (group.description.chain) return this.#link(child, words)
    await this.enter(child, words)
    return []
  }

  async #goToDefault(group: Node, words: readonly string[]): Promise<readonly string[]> {
    const name = group.description.defaultCommand!
    const child = await group.child(name)
    if (!child)
      throw new SayerError(
        `${quote(group.ctx.commandPath)} has no command ${quote(name)}, which is its 'defaultCommand'.`,
      )
    this.route.defaulted = child
    return this.#goTo(group, child, words)
  }

  /** The words that stand in for one that names no command: for `help`, an alias, or oclif's `db:migrate`. */
  async #rewrite(group: Node, word: string, wordsAfter: number): Promise<readonly string[] | undefined> {
    if (word === 'help' || helpOptionAt(group)?.flags.includes(word)) {
      this.#wantsHelp = true
      return []
    }
    const alias = group.parent ? undefined : this.aliases().get(word)
    if (alias) {
      this.#expanded = {alias, typedAfter: Math.min(wordsAfter, this.#expanded?.typedAfter ?? Infinity)}
      return expandAlias(alias, this.#trail)
    }
    const names = word.split(':')
    return names.length > 1 && (await group.child(names[0]!))?.mount.commands ? names : undefined
  }

  /** Add one command of a chain. Gives the words that are left for the next. */
  async #link(node: Node, words: readonly string[]): Promise<string[]> {
    await this.#reach(node)
    const step = await this.#takeStep(node, words, true)
    if (node.description.isGroup || node.description.isOclif) {
      throw new SayerError(`${quote(node.ctx.commandPath)} cannot be chained: only a Sayer command can.`)
    }
    // Once an alias's own words are used up, meeting it again is no loop.
    if (this.#expanded && step.scan.extra.length <= this.#expanded.typedAfter) {
      this.#trail.length = 0
      this.#expanded = undefined
    }
    if (this.#wantsHelp || (step.scan.typed.has(HELP_KEY) && !step.scan.error)) this.route.help = step
    else this.route.commands.push(step)
    return this.route.help || step.scan.error ? [] : step.scan.extra.splice(0)
  }
}

/** Find the groups and the command that `argv` names. Only those are loaded or described. */
export async function route(
  root: Node,
  argv: readonly string[],
  approach: Approach,
  aliases?: ReadonlyMap<string, Alias>,
): Promise<Route> {
  const router = new Router(approach, () => aliases ?? root.run.host.setup.aliases)
  await router.enter(root, argv)
  await router.finish()
  return router.route
}
