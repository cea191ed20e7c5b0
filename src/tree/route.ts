import {HELP_KEY, withHelpOption, type Description} from '../commands/description.js'
import {spellings} from '../params/param-info.js'
import {scan, type Scan} from '../params/scan.js'
import {SayerError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import {expandAlias, type Alias} from './aliases.js'
import {findByOtherName} from './lookup.js'
import type {Node} from './node.js'

/** One command or group of a command line, with its own words split. */
export interface Step {
  readonly node: Node
  readonly scan: Scan
}

/** Why the words after a group lead nowhere. It is reported only after that group's own values, as Click does. */
export interface DeadEnd {
  readonly error: unknown
  /** The words from the one that failed. */
  readonly words: readonly string[]
  /** The alias that this word came from, if it was not typed. */
  readonly alias?: Alias
}

/** Where a command line leads. Finding that out resolves no value and runs no command. */
export interface Route {
  /** The groups on the way, from the root. */
  readonly groups: Step[]
  /** The command to run. A chain has several. */
  readonly commands: Step[]
  /** The step whose help is wanted. If there is one, nothing is to run. */
  help?: Step
  deadEnd?: DeadEnd
}

/**
 * Whether the commands on the way are loaded into this process, in order to run, or only described by the index.
 * With `'expand'`, the route ends before the first of them, once the aliases have been followed.
 */
export type Approach = 'load' | 'describe' | 'expand'

const reach = (node: Node, approach: Approach): Promise<unknown> =>
  approach === 'load' ? node.load() : node.describe()

/** A plain oclif command parses for itself when it runs, so only the help option is looked for. */
function scanForHelp({params}: Description, words: readonly string[]): Scan {
  const help = withHelpOption(params).filter(({key}) => key === HELP_KEY)
  const options = words.includes('--') ? words.slice(0, words.indexOf('--')) : words
  const asked = options.filter((word) => help[0]?.flags.includes(word))
  return scan({params: help}, asked)
}

function takeStep(node: Node, words: readonly string[], chained: boolean, approach: Approach): Step {
  const {isOclif, params, ignoreUnknownOptions, allowInterspersedArgs} = node.description
  node.ctx.words = words
  if (isOclif && approach === 'load') return {node, scan: scanForHelp(node.description, words)}
  const grammar = {
    params: withHelpOption(isOclif ? params : node.scannable),
    ignoreUnknownOptions,
    allowInterspersedArgs: !chained && allowInterspersedArgs !== false,
  }
  const result = scan(grammar, words)
  const {error, unknownFlag = ''} = result
  const declares = ({description}: Node): boolean =>
    description.params.some((param) => !param.hidden && spellings(param).includes(unknownFlag))
  const owner = error && node.parent?.lineage.findLast(declares)
  if (owner)
    error.message = `No such option ${quote(unknownFlag)} here. It goes right after ${quote(owner.ctx.commandPath)}.`
  return {node, scan: result}
}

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
    await reach(node, this.approach)
    const {isGroup} = node.description
    // oclif lets a command have commands below it, and so does a file beside a folder of its name.
    const below = !isGroup && words[0] !== undefined && (await node.child(words[0]))
    if (below) return this.enter(below, words.slice(1))

    const step = takeStep(node, words, false, this.approach)
    const {error, extra, typed} = step.scan
    const isLast = !isGroup || error !== undefined || extra.length === 0
    const isBare = isGroup && words.length === 0 && !node.description.invokeWithoutCommand
    if ((typed.has(HELP_KEY) && !error) || (this.#wantsHelp && isLast) || isBare) this.route.help = step
    else if (isLast) this.route.commands.push(step)
    else await this.#descend(step, words)
  }

  async #descend(step: Step, words: readonly string[]): Promise<void> {
    const {node} = step
    const before = words.slice(0, words.length - step.scan.extra.length)
    let rest = step.scan.extra
    this.route.groups.push(step)
    try {
      while (rest.length > 0) {
        const [word = '', ...after] = rest
        let child = await node.child(word)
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
        child ??= await findByOtherName(node, word, node.parent ? [] : this.aliases().keys())
        if (!node.description.chain) return await this.enter(child, after)
        rest = await this.#link(child, after)
      }
    } catch (error) {
      const isFromAlias = this.#expanded && rest.length > this.#expanded.typedAfter
      this.route.deadEnd = {error, words: rest, alias: isFromAlias ? this.#expanded?.alias : undefined}
    }
  }

  /** The words that stand in for one that names no command: for `help`, an alias, or oclif's `db:migrate`. */
  async #rewrite(group: Node, word: string, wordsAfter: number): Promise<readonly string[] | undefined> {
    if (word === 'help' || word === '--help') {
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
    await reach(node, this.approach)
    const step = takeStep(node, words, true, this.approach)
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
  return router.route
}
