import type {SayerHelp} from '../help/sayer-help.js'
import type {Params, ParamValues} from '../params/param.js'
import type {Context} from './context.js'
import type {SayerGroup} from './group.js'

/** Hooks that run around a command. Each may be async. */
export interface Middleware {
  /** Runs when the parameters are resolved. If it throws, the command does not run. */
  readonly before?: (ctx: Context) => unknown
  /** Runs when the command has succeeded, with what it returned. */
  readonly after?: (ctx: Context, result: unknown) => unknown
  /** Runs when the command or a hook further in has failed. The run still fails. */
  readonly onError?: (ctx: Context, error: unknown) => unknown
}

/** A command line that help shows, alone or with what it does. */
export type Example = string | {readonly command: string; readonly description: string}

/** What a command does to the world: it only looks, it adds or changes, or it may lose something. */
export type Effect = 'read' | 'write' | 'destructive'

/** What `render` gets of a `run` that gives a `Result`. */
type Shown<Result> = Result extends Generator<infer Value> | AsyncGenerator<infer Value> ? Value : Awaited<Result>

/** The settings that commands and groups share. */
export interface SharedSettings<P extends Params> {
  /** What it does. Its first sentence stands in lists of commands. */
  readonly help?: string
  /** What lists of commands say, in place of the first sentence of `help`. */
  readonly shortHelp?: string
  /** Text for the end of its help. */
  readonly epilog?: string
  /** Command lines for its help. */
  readonly examples?: readonly Example[]
  /** Leave it out of help, completion and docs. It still runs. */
  readonly hidden?: boolean
  /** Mark it in help, and warn when it runs. Text says what to use instead. */
  readonly deprecated?: boolean | string
  /** Other names that run it. */
  readonly aliases?: readonly string[]
  /** The title of the section that lists it. */
  readonly section?: string
  /** Hooks around it, or the names that they were registered under. */
  readonly middleware?: readonly (string | Middleware)[]
  /** Its parameters, by key. */
  readonly params?: P
  /** Treat an unknown option as an argument. */
  readonly ignoreUnknownOptions?: boolean
  /** Put words that no argument takes in `ctx.args`, instead of refusing them. */
  readonly allowExtraArgs?: boolean
  /** With `false`, the first argument ends the options. */
  readonly allowInterspersedArgs?: boolean
  /** The spellings of the help option, here and below, in place of `--help` and `-h`. With `[]` there is none. */
  readonly helpFlags?: readonly string[]
  /** Add `--json`, here and below. Under it, stdout holds the result as JSON and nothing else. */
  readonly json?: boolean
  /** What it does to the world. That of a group holds for its commands that name none. */
  readonly effect?: Effect
  /** With `false`, it is kept from agents, and so is all below it. */
  readonly mcp?: boolean
}

/** What `command()` takes. */
export interface CommandSettings<P extends Params = Params, Result = unknown> extends SharedSettings<P> {
  /** Its name, unless the mounting gives another. */
  readonly name?: string
  /** Does the work. A returned string is printed as it is, and any other value but `undefined` as JSON. */
  readonly run: (params: ParamValues<P>, ctx: Context) => Result
  /** Shows the result, or each value of a generator, to a person. What it returns is printed. */
  render?(this: void, result: Shown<Result>, ctx: Context): unknown
}

/** What `group()` takes. */
export interface GroupSettings<P extends Params = Params> extends SharedSettings<P> {
  /** Runs before the subcommand's parameters are resolved. */
  readonly run?: (params: ParamValues<P>, ctx: Context) => unknown
  /** With no subcommand, run the group itself instead of showing help. */
  readonly invokeWithoutCommand?: boolean
  /** Take several subcommands on one line. */
  readonly chain?: boolean
  /** Gets what the subcommands returned. Its result is printed in place of theirs. */
  resultCallback?(this: void, results: unknown[], params: ParamValues<P>, ctx: Context): unknown
  /** Shows the group's own result, or that of its `resultCallback`, to a person. What it returns is printed. */
  render?(this: void, result: unknown, ctx: Context): unknown
  /** Let a unique prefix stand for a command's name, here and in the groups below. */
  readonly abbreviations?: boolean
  /** Read each option from a variable too: with `WEB`, option `host` of `serve` reads `WEB_SERVE_HOST`. */
  readonly envPrefix?: string
  /** The class that prints help, here and below. */
  readonly helpClass?: typeof SayerHelp
  /** The command that gets the words that name none. */
  readonly defaultCommand?: string
  /** Defaults for its parameters and those below it, as in a config file, which wins over them. */
  readonly defaults?: Defaults | ((ctx: Context) => Defaults | undefined | Promise<Defaults | undefined>)
  /**
   * For a group that wins its name over another source's: whether that other group stays around its own commands.
   * By default it does unless this group has a `run`, `params` or `middleware`.
   */
  readonly inherit?: boolean
  /** The subclass of `SayerGroup` that `group()` makes, here and below. */
  readonly groupClass?: new (name: string) => SayerGroup
}

/** Values by the keys of parameters, and further such maps by the names of commands. */
export type Defaults = Readonly<Record<string, unknown>>

const SHARED_SETTINGS: readonly (keyof (CommandSettings | GroupSettings))[] = [
  ...(['help', 'shortHelp', 'epilog', 'examples', 'hidden', 'deprecated', 'aliases', 'section'] as const),
  ...(['middleware', 'params', 'ignoreUnknownOptions', 'allowExtraArgs', 'allowInterspersedArgs', 'run'] as const),
  ...(['helpFlags', 'json', 'effect', 'mcp', 'render'] as const),
]

/** The keys that `command()` takes. */
export const COMMAND_SETTINGS: readonly string[] = [
  ...SHARED_SETTINGS,
  'name',
  'description',
  'summary',
  'enableJsonFlag',
]

/** The keys that `group()` takes. */
export const GROUP_SETTINGS: readonly (keyof GroupSettings)[] = [
  ...SHARED_SETTINGS,
  ...(['invokeWithoutCommand', 'chain', 'resultCallback', 'abbreviations', 'envPrefix', 'helpClass'] as const),
  ...(['defaultCommand', 'defaults', 'groupClass', 'inherit'] as const),
]
