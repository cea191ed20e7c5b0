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

/** Options for {@link Context.call}. */
export interface CallOptions {
  /** Run the same command with the same arguments at most once per run. Repeated calls share its result or error. */
  readonly once?: boolean
  /**
   * Whether to forward the caller's global options from the command line. If unset, they are dropped with a warning.
   */
  readonly globals?: boolean
}

/** The context of one command or group on the command line: its parameter values, and a link to its parent. */
export class Context {
  /** The resolved values of the parameters, by key. */
  params: Record<string, unknown> = {}
  /** The context of the parent group, or of the command that invoked this one. */
  readonly parent?: Context
  /** The command class, group or app. */
  command: AnyCommand
  /** The command's own name, also when an alias or a prefix was typed. */
  readonly infoName: string
  /** In a group, the name of the subcommand that is about to run: `'*'` in a chain, and undefined for none. */
  invokedSubcommand?: string
  /** The extra arguments that no parameter consumed. */
  args: string[] = []
  /** True during shell completion, when values may be missing and code should have no side effects. */
  resilientParsing = false
  /** @internal */
  readonly run: Run
  /** @internal */
  readonly sources = new Map<string, ParameterSource>()
  /** @internal */
  readonly labels = new Map<string, string>()
  /** @internal Its place in the tree, unless it was invoked. */
  readonly place?: Place
  /** @internal In the root of a command line that `call` has run: the context that called it. */
  caller?: Context
  /** @internal In the root of a command line within a run: its invocation. */
  ownInvocation?: Invocation
  /** @internal The arguments after the command's name. */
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

  /** Any data that a group wants to share with its subcommands. Inherited from the parent unless set here. */
  get obj(): unknown {
    return this.#own ? this.#own.obj : this.parent?.obj
  }

  set obj(obj: unknown) {
    this.#own = {obj}
  }

  /** The full command name, starting with the app's, such as `acme db migrate`. */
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

  /** The folder of the project's config file, or the parent of its `.config`. Without a project, the working folder. */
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

  /** Returns the parameter values of an app or group on this command line. */
  paramsOf<P extends Params>(group: SayerGroup<P>): ParamValues<P> {
    if (this.command === group) return this.params as ParamValues<P>
    if (this.parent) return this.parent.paramsOf(group)
    throw new SayerError(
      `paramsOf() needs a group that is on this command line${group?.name ? `, and ${quote(group.name)} is not` : ''}.`,
    )
  }

  /** Returns the help text of this command. */
  getHelp(): Promise<string> {
    return this.run.host.helpText(this)
  }

  /** Returns this run's instance of a `State` subclass, or a promise of it if the class's `setup` is async. */
  state<Instance extends State>(type: new () => Instance): Ready<Instance> {
    return stateOf(type, this) as Ready<Instance>
  }

  /** Returns `settings.<name>` from the merged config files, validated and typed by a Standard Schema. */
  settings<Schema extends StandardSchemaV1>(
    name: string,
    schema: Schema,
  ): Promise<StandardSchemaV1.InferOutput<Schema>> {
    return this.run.host.settings(name, schema)
  }

  /**
   * Run a command line as if the user had typed it: aliases, environment variables, config and middleware all apply.
   * Returns the command's result without printing it.
   */
  call(line: string | readonly string[], options: CallOptions | undefined): Promise<unknown>
  call(line: string | readonly string[]): Promise<unknown>
  call(line: string | readonly string[], options?: CallOptions): Promise<unknown> {
    return this.run.host.call(this, line, options)
  }

  /** Run another command with these values and its defaults, without middleware. Returns its result, unprinted. */
  invoke<P, Result>(command: CommandClass<P, Result> | SayerGroup, params?: Partial<ParamValues<P>>): Promise<Result> {
    return invokeWith(this.#below(command), params ?? {}) as Promise<Result>
  }

  /** Like `invoke`, but also passes this command's values to the parameters with the same keys. */
  forward<P, Result>(command: CommandClass<P, Result> | SayerGroup, params?: Partial<ParamValues<P>>): Promise<Result> {
    return invokeWith(this.#below(command), params ?? {}, this.params) as Promise<Result>
  }

  /** End the run with this exit code, by default `process.exitCode`. Clean-up still runs. */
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

  /**
   * Register a clean-up callback for the end of the run. Callbacks run in reverse order, and receive the error if the
   * run, or the `ctx.call` that registered them, failed.
   */
  onClose(callback: (error: unknown) => unknown): void {
    this.invocation.addCloser('callback', ({error}) => this.run.enter(this, () => runToEnd(callback(error), this)))
  }

  #below(command: object): Context {
    const callee = command as AnyCommand
    return new Context(this.run, callee, kebabCase(callee.name || 'command'), this)
  }
}
