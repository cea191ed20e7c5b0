import type {Finish} from '../commands/base-command.js'
import type {Context} from '../commands/context.js'
import {drain, expectStart, isGenerator, runToEnd} from '../commands/generators.js'
import {perform} from '../commands/invoke.js'
import {printResult} from '../commands/print-result.js'
import type {Middleware} from '../commands/settings.js'
import {declaredLayers, globalLayers, runMiddleware} from '../hooks/middleware.js'
import type {Host} from '../host/host.js'
import {hintAtStrayPlugins, unheededOption, unusedDefaults} from '../host/unheeded-setup.js'
import {noteSecrets, readsStdin, resolveAll} from '../params/resolve.js'
import {findOffer} from '../params/sources.js'
import {NoSuchCommand, UsageError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {takeStdinForData} from '../terminal/answers.js'
import {warning} from '../terminal/messages.js'
import {computeDefaults, sourcesFor} from '../tree/defaults.js'
import {globalsAt} from '../tree/options.js'
import type {DeadEnd, Route} from '../tree/route.js'
import type {Step} from '../tree/step.js'
import {endingOf} from './end-invocation.js'
import {blame, within} from './report.js'

/** Who wants a line run. oclif's `runCommand` fires oclif's hooks itself, and a command takes the result unprinted. */
type Caller = 'user' | 'oclif' | 'command'

/** Save the files that the command of `ctx` has written. */
async function saveFilesOf(ctx: Context): Promise<void> {
  const {invocation, commandPath} = ctx
  await invocation.files?.saveWritten(ctx, quote(commandPath), endingOf(invocation))
}

/** Whether nothing but a prompt could give one of a step's required parameters its value. */
function lacksValue({node, scan}: Step): boolean {
  const sources = sourcesFor(node, scan)
  return node.spec.parameters.some(
    (one) => one.required && one.fallback === undefined && !one.state && !findOffer(one, sources),
  )
}

/** Takes one route through resolve, before, run and after. */
class Dispatcher {
  #configuredHooks: readonly Middleware[] = []
  /** What the commands have returned, and after those that have finished, what the next has yielded so far. */
  readonly #results: unknown[] = []
  #finished = 0

  constructor(
    readonly host: Host,
    readonly route: Route,
    readonly caller: Caller,
  ) {}

  get #isChain(): boolean {
    return this.route.groups.at(-1)?.node.lastNamed.description.chain === true
  }

  async follow(): Promise<unknown> {
    const {groups, commands, help, deadEnd} = this.route
    const steps = [...groups, ...commands, ...(help ? [help] : [])]
    for (const step of steps) noteSecrets(step.node.spec.parameters, sourcesFor(step.node, step.scan), step.node.ctx)
    if (steps.some(({node, scan}) => readsStdin(node.spec.parameters, sourcesFor(node, scan)))) takeStdinForData()
    if (deadEnd?.alias && deadEnd.error instanceof NoSuchCommand)
      deadEnd.error.message += ` The name comes from the alias ${quote(deadEnd.alias.name)} in ${deadEnd.alias.file}.`
    const unheeded = unheededOption(this.host.setup, steps[0]!.scan)
    if (unheeded) throw blame(new UsageError(unheeded), steps[0]!.node)
    if (help) return (await import('./show-help.js')).showHelp(this.host, [...groups, help])
    // The words after a wrong one are unread, and may hold a global option that a group must not go without.
    const wrong = steps.find(({node, scan}) => scan.error && globalsAt(node).length > 0)
    if (wrong) throw blame(wrong.scan.error, wrong.node)
    // Help runs nothing, not even the groups on the way to a command that is not there.
    if (this.route.wantsHelp && deadEnd) return this.#giveUp(groups.at(-1)!, deadEnd)
    for (const message of new Set(commands.flatMap(({node}) => node.warnings))) warning(message)
    const {standsAlone, origin} = commands[0]?.node.mount ?? {}
    if (standsAlone || (origin?.describesApp && groups.some(lacksValue))) return this.#runAlone(commands[0]!)
    return this.#descend(0, deadEnd)
  }

  async #runAlone(step: Step): Promise<unknown> {
    await this.#resolve(step)
    const result = await within(step.node, () => this.#perform(step, true))
    return this.#show(step, result, false)
  }

  /** Show a result to whoever is to see it, and give it. Of a generator, that is its values if they `areWanted`. */
  async #show({node}: Step, result: unknown, areWanted: boolean): Promise<unknown> {
    const {run, ctx} = node
    const {render = (value: unknown): unknown => value} = node.spec.settings
    const isForPerson = this.caller !== 'command' && !run.programOutput
    const print = async (value: unknown): Promise<void> => printResult(await render(value, ctx))
    if (!isGenerator(result)) {
      if (isForPerson) await print(result)
      return result
    }
    const isChained = this.route.commands.length > 1
    const emit = isForPerson ? print : this.caller === 'user' && !isChained ? run.programOutput!.stream?.() : undefined
    // It may never end, so its values are kept only for someone who asks.
    const values: unknown[] | undefined = areWanted || !emit || run.isIsolated ? [] : undefined
    const isListed = this.#isChain && !this.#isCollected(this.route.groups.length)
    if (isListed) this.#results[this.#finished] = values
    ctx.invocation.resultSoFar = isListed ? this.#results : values
    await drain(result, run, (value) => {
      values?.push(value)
      return emit?.(value)
    })
    return values
  }

  /** Resolve and run the group at `depth`, then all that follows it. */
  async #descend(depth: number, deadEnd: DeadEnd | undefined): Promise<unknown> {
    const {groups, commands} = this.route
    const group = groups[depth]
    if (!group) return this.#runCommands(commands, deadEnd)

    await this.#resolve(group).catch((error: unknown) => {
      // A group without a name has no help of its own, so the usage is that of its command.
      throw group.node.role !== 'named' && commands[0] ? blame(error, commands[0].node, true) : error
    })
    const {ctx, path, lastNamed} = group.node
    const {chain} = lastNamed.description
    const last = commands[0] ?? groups.at(-1)!
    if (last === group) return this.#giveUp(group, deadEnd!)
    await this.#prepare()
    ctx.invokedSubcommand = chain ? '*' : last.node.path[path.length]
    await within(group.node, async () => {
      await runToEnd(this.#perform(group, false), ctx)
      await computeDefaults(group.node)
    })
    const result = await this.#descend(depth + 1, deadEnd)
    return this.#collect(group, chain ? (result as unknown[]) : [result], result)
  }

  async #runCommands(commands: readonly Step[], deadEnd: DeadEnd | undefined): Promise<unknown> {
    // A chain runs nothing until all its commands have their values.
    for (const step of commands) await this.#resolve(step)
    if (deadEnd) throw blame(deadEnd.error, this.route.groups.at(-1)!.node)
    const results = this.#results
    for (const step of commands) {
      const {isGroup, invokeWithoutCommand, chain} = step.node.description
      if (isGroup && !invokeWithoutCommand) throw blame(new UsageError('Missing command.'), step.node)
      await this.#prepare()
      const result = await within(step.node, () => this.#runCommand(step))
      // The next command of a chain may read what this one wrote. A `resultCallback` may still use its streams.
      if (step !== commands.at(-1) && !this.#isCollected(this.route.groups.length)) await saveFilesOf(step.node.ctx)
      const collected = isGroup ? await this.#collect(step, chain ? [] : [result], result) : result
      results[this.#finished++] = collected
    }
    return this.#isChain ? results : results[0]
  }

  async #runCommand(step: Step): Promise<unknown> {
    const {node} = step
    const {ctx} = node
    const declared = node.levels.flatMap((level) => declaredLayers(level.spec.settings.middleware, level.ctx))
    ctx.run.hasRunCommand = true
    ctx.invocation.wasFailingBefore = ctx.run.readExitCode() !== 0
    if (this.caller !== 'oclif') await this.host.oclif.fire('prerun', {argv: ctx.words}, ctx)
    const layers = [...globalLayers(this.#configuredHooks), ...declared]
    const result = await runMiddleware(layers, ctx, async () => {
      if (node.description.isOclif) return this.host.oclif.run(node)
      if (this.#isCollected(this.route.groups.length) || node.spec.settings.resultCallback) {
        const handedOn = await this.#perform(step, true)
        expectStart(handedOn, ctx)
        return handedOn
      }
      const show = (value: unknown): Promise<unknown> =>
        this.#show(
          step,
          value,
          layers.some(({after}) => after),
        )
      // A generator is the command's work, so it runs before a class's `catch` and `finally`.
      let isShown = false
      const returned = await this.#perform(step, true, (value) => {
        isShown = isGenerator(value)
        return isShown ? show(value) : value
      })
      return isShown ? returned : show(returned)
    })
    if (this.caller !== 'oclif') await this.host.oclif.fire('postrun', {argv: ctx.words, result}, ctx)
    return result
  }

  async #perform({node: {ctx, description}}: Step, isCommand: boolean, finish?: Finish): Promise<unknown> {
    const {deprecated} = description
    if (deprecated)
      warning(`The command ${quote(ctx.infoName)} is deprecated.${deprecated === true ? '' : ` ${deprecated}`}`)
    ctx.run.throwIfAborted()
    const result = await perform(ctx, isCommand, finish)
    ctx.run.throwIfAborted()
    return result
  }

  /** Whether one of the first `count` groups takes the results from below it, in place of their being printed. */
  #isCollected(count: number): boolean {
    return this.route.groups.slice(0, count).some(({node}) => node.spec.settings.resultCallback)
  }

  async #collect(group: Step, results: unknown[], otherwise: unknown): Promise<unknown> {
    const {resultCallback} = group.node.spec.settings
    if (!resultCallback) return otherwise
    const {ctx} = group.node
    const result = await within(group.node, () => resultCallback(results, ctx.params, ctx))
    const depth = this.route.groups.indexOf(group)
    if (!this.#isCollected(depth < 0 ? this.route.groups.length : depth))
      return within(group.node, () => this.#show(group, result, false))
    if (!results.includes(result)) expectStart(result, ctx)
    return result
  }

  #resolve(step: Step): Promise<void> {
    const {node, scan} = step
    const {ctx, description, spec} = node
    return within(step.node, async () => {
      if (scan.error) throw scan.error
      if (!description.isGroup && !node.mount.commands) {
        for (const message of unusedDefaults(this.host.setup, ctx.path, spec.parameters)) warning(message)
      }
      for (const parameter of spec.parameters) {
        if (parameter.warning) warning(`${quote(ctx.commandPath)}: ${parameter.warning}`)
      }
      // A function that needs values which are still to come fails here, and is called again when they are there.
      const lookFurther = (): Promise<void> => computeDefaults(node).catch(() => {})
      const sources = {...sourcesFor(node, scan), lookFurther}
      // The defaults of a group above may have brought more.
      noteSecrets(spec.parameters, sources, ctx)
      await resolveAll(spec.parameters, sources, ctx)
      if (description.isGroup) return
      ctx.args = description.isOclif ? [...ctx.words] : scan.extra
      if (scan.extra.length === 0 || description.allowExtraArgs) return
      const shown = scan.extra.slice(0, 5).map(quote).join(', ') + (scan.extra.length > 5 ? ', …' : '')
      const {word, advice = ''} = this.route.missed ?? {}
      const hint = scan.extra[0] === word ? advice : ''
      throw new UsageError(`Got unexpected extra argument${scan.extra.length > 1 ? 's' : ''} ${shown}.${hint}`)
    })
  }

  /** Load the configured hooks before anything runs, so that one that is broken stops it all. */
  async #prepare(): Promise<void> {
    if (this.#configuredHooks.length === 0) this.#configuredHooks = await this.host.loadHooks()
  }

  async #giveUp({node}: Step, {error, words: [word = '', ...argv]}: DeadEnd): Promise<unknown> {
    if (error instanceof NoSuchCommand) {
      const outcome = await this.host.oclif.fire('command_not_found', {
        id: [...node.lastNamed.path, word].join(':'),
        argv,
        ...error.sought,
      })
      if (outcome?.successes[0]) return outcome.successes[0].result
      if (outcome?.failures[0]) throw outcome.failures[0].error
      const {setup} = this.host
      if (!node.parent && !error.sought)
        error.message += hintAtStrayPlugins(setup) + ((await setup.hintAtScript?.(word)) ?? '')
    }
    throw blame(error, node)
  }
}

/** Run what a route leads to, and give what its command returned. */
export function follow(host: Host, found: Route, caller: Caller): Promise<unknown> {
  return new Dispatcher(host, found, caller).follow()
}
