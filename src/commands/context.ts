import type {StandardSchemaV1} from '@standard-schema/spec'

import type {Params, ParamValues} from '../params/param.js'
import type {ParameterSource} from '../params/param-context.js'
import {Abort, Exit, SayerError, UsageError} from '../system/errors.js'
import {kebabCase} from '../system/names.js'
import {quote} from '../system/printable.js'
import type {CommandClass} from './base-command.js'
import {runToEnd} from './generators.js'
import type {AnyCommand, SayerGroup} from './group.js'
import type {Invocation} from './invocation.js'
import {invokeWith} from './invoke.js'
import type {Run} from './run.js'
import {stateOf, type Ready, type State} from './state.js'

/** Where a command stands in the tree. */
interface Place {
  /** The names from the app down. */
  readonly names: readonly string[]
  readonly id: string
  /** The name of the package that has brought it. */
  readonly plugin: string
}

/** How {@link Context.call} runs a command line. */
export interface CallOptions {
  /** Run the same command with the same arguments at most once in a run. Other such calls share its result or failure. */
  readonly once?: boolean
  /** With `true`, the global options that were typed for the caller reach the callee. With `false` they do not. */
  readonly globals?: boolean
}

/** One level of a command line: a command or group, its values, and the way to the levels above it. */
export class Context {
  /** The resolved values of the parameters, by key. */
  params: Record<string, unknown> = {}
  /** The context of the group above, or of the command that invoked this one. */
  readonly parent?: Context
  /** The command class, group or app. */
  command: AnyCommand
  /** The command's own name, also when an alias or a prefix was typed. */
  readonly infoName: string
  /** In a group, the name of the subcommand that is about to run: `'*'` in a chain, and undefined for none. */
  invokedSubcommand?: string
  /** The words that no parameter took. */
  args: string[] = []
  /** True during completion, when values may be missing and nothing should have an effect. */
  resilientParsing = false
  /** @internal */
  readonly run: Run
  /** @internal */
  readonly sources = new Map<string, ParameterSource>()
  /** @internal */
  readonly labels = new Map<string, string>()
  /** @internal Its place in the tree, unless it was invoked. */
  readonly place?: Place
  /** @internal In the root of a line that `call` has run: the context that called it. */
  caller?: Context
  /** @internal In the root of a command line within a run: its invocation. */
  ownInvocation?: Invocation
  /** @internal The words after the command's name. */
  words: readonly string[] = []
  #own?: {readonly obj: unknown}

  /** @internal */
  constructor(run: Run, command: AnyCommand, infoName: string, parent?: Context, place?: Place) {
    this.place = place
    this.run = run
    this.command = command
    this.infoName = infoName
    this.parent = parent
  }

  /** Anything that a group wants to hand to its commands. Unless it is set here, it is the parent's. */
  get obj(): unknown {
    return this.#own ? this.#own.obj : this.parent?.obj
  }

  set obj(obj: unknown) {
    this.#own = {obj}
  }

  /** The names from the app down to this command, such as `acme db migrate`. */
  get commandPath(): string {
    return this.place?.names.join(' ') ?? `${this.parent!.commandPath} ${this.infoName}`
  }

  /** @internal The context of the app. */
  get root(): Context {
    return this.parent?.root ?? this
  }

  /** @internal The command line that it is part of. */
  get invocation(): Invocation {
    return this.root.ownInvocation ?? this.run.top
  }

  /** @internal Whether it is `other`, or that of a command which `other` has invoked. */
  isWithin(other: Context): boolean {
    return this === other || this.parent?.isWithin(other) === true
  }

  /** @internal This context, or if its command was invoked, that of the command on the command line. */
  get placed(): Context {
    return this.place ? this : this.parent!.placed
  }

  /** @internal The names below the app. */
  get path(): string[] {
    return this.place?.names.slice(1) ?? [...this.parent!.path, this.infoName]
  }

  /** @internal The ID by which oclif knows the command: its own, also when an alias was typed. */
  get id(): string {
    return this.place?.id ?? this.path.join(':')
  }

  /** The folder of the project's config file, or the one above its `.config`. Without a project, the working folder. */
  get projectRoot(): string {
    return this.run.host.setup.projectRoot
  }

  /** Aborted when the run is interrupted, as by SIGINT or SIGTERM. */
  get signal(): AbortSignal {
    return this.run.signal
  }

  /** Where the value of a parameter came from. */
  getParameterSource(key: string): ParameterSource | undefined {
    return this.sources.get(key)
  }

  /** The values of an app or group that is on this command line. */
  paramsOf<P extends Params>(group: SayerGroup<P>): ParamValues<P> {
    if (this.command === group) return this.params as ParamValues<P>
    if (this.parent) return this.parent.paramsOf(group)
    throw new SayerError(
      `paramsOf() needs a group that is on this command line${group?.name ? `, and ${quote(group.name)} is not` : ''}.`,
    )
  }

  /** The text that the help option prints for this command. */
  getHelp(): Promise<string> {
    return this.run.host.helpText(this)
  }

  /** The run's instance of a `State` subclass. It is a promise if the class's `setup` is async. */
  state<Instance extends State>(type: new () => Instance): Ready<Instance> {
    return stateOf(type, this) as Ready<Instance>
  }

  /** `settings.<name>` of the config files, merged, and checked and typed by a Standard Schema. */
  settings<Schema extends StandardSchemaV1>(
    name: string,
    schema: Schema,
  ): Promise<StandardSchemaV1.InferOutput<Schema>> {
    return this.run.host.settings(name, schema)
  }

  /** Run a command line as if it were typed, with aliases, variables, config and middleware. Gives its result, unprinted. */
  call(line: string | readonly string[], options: CallOptions | undefined): Promise<unknown>
  call(line: string | readonly string[]): Promise<unknown>
  call(line: string | readonly string[], options?: CallOptions): Promise<unknown> {
    return this.run.host.call(this, line, options)
  }

  /** Run another command with these values and its defaults. Gives its result, unprinted. No middleware runs. */
  invoke<P, Result>(command: CommandClass<P, Result> | SayerGroup, params?: Partial<ParamValues<P>>): Promise<Result> {
    return invokeWith(this.#below(command), params ?? {}) as Promise<Result>
  }

  /** As `invoke`, and this command's values fill the parameters of the same key. */
  forward<P, Result>(command: CommandClass<P, Result> | SayerGroup, params?: Partial<ParamValues<P>>): Promise<Result> {
    return invokeWith(this.#below(command), params ?? {}, this.params) as Promise<Result>
  }

  /** End the run with this exit code, or without one with `process.exitCode`. The clean-up still runs. */
  exit(code?: number): never {
    throw new Exit(code)
  }

  /** End the run with `Aborted!` and exit code 1. */
  abort(): never {
    throw new Abort()
  }

  /** End the run with a usage error. */
  fail(message: string): never {
    throw new UsageError(message)
  }

  /** Have `callback` called when the run ends, last registered first. It gets the error, if its call or the run failed. */
  onClose(callback: (error: unknown) => unknown): void {
    this.invocation.addCloser('callback', ({error}) => this.run.enter(this, () => runToEnd(callback(error), this)))
  }

  #below(command: object): Context {
    const callee = command as AnyCommand
    return new Context(this.run, callee, kebabCase(callee.name || 'command'), this)
  }
}
