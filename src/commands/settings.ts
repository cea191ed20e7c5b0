import type {SayerHelp} from '../help/sayer-help.js'
import type {Params, ParamValues} from '../params/param.js'
import type {Context} from './context.js'
import type {SayerGroup} from './group.js'

/** Hooks that run around a command. Each may be async. */
export interface Middleware {
  /** Runs after the parameters are resolved, before the command. If it throws, the command does not run. */
  readonly before?: (ctx: Context) => unknown
  /** Runs after the command succeeds, with its return value. */
  readonly after?: (ctx: Context, result: unknown) => unknown
  /** Runs when the command or an inner hook fails. The run still fails. */
  readonly onError?: (ctx: Context, error: unknown) => unknown
}

/** An example command line for help, optionally with a description. */
export type Example = string | {readonly command: string; readonly description: string}

/** A command's side effects: `'read'` has none, `'write'` adds or changes data, and `'destructive'` may lose data. */
export type Effect = 'read' | 'write' | 'destructive'

/** The value that `render` receives when `run` returns a `Result`. */
type Shown<Result> = Result extends Generator<infer Value> | AsyncGenerator<infer Value> ? Value : Awaited<Result>

/** The settings that commands and groups share. */
export interface SharedSettings<P extends Params> {
  /** The description shown in help. Its first sentence is the summary in command lists. */
  readonly help?: string
  /** The summary shown in command lists. Defaults to the first sentence of `help`. */
  readonly shortHelp?: string
  /** Text shown at the end of the help. */
  readonly epilog?: string
  /** Example command lines shown in help. */
  readonly examples?: readonly Example[]
  /** Hide the command from help, shell completion and docs. It can still be run. */
  readonly hidden?: boolean
  /** Mark the command as deprecated in help, and warn when it runs. A string says what to use instead. */
  readonly deprecated?: boolean | string
  /** Alternative names for the command. */
  readonly aliases?: readonly string[]
  /** The heading under which help lists the command. */
  readonly section?: string
  /** Middleware to run around the command: objects, or names from `registerMiddleware()`. */
  readonly middleware?: readonly (string | Middleware)[]
  /** The options, arguments and other parameters, by key. */
  readonly params?: P
  /** Treat unknown options as positional arguments. */
  readonly ignoreUnknownOptions?: boolean
  /** Collect extra positional arguments in `ctx.args`, instead of failing. */
  readonly allowExtraArgs?: boolean
  /** With `false`, option parsing stops at the first positional argument. */
  readonly allowInterspersedArgs?: boolean
  /** The flags that show help, in place of `--help` and `-h`. Subcommands inherit them. `[]` disables the option. */
  readonly helpFlags?: readonly string[]
  /** Add a `--json` flag, to subcommands too. With it, stdout holds only the result, as JSON. */
  readonly json?: boolean
  /** The command's side effects, which set its MCP tool annotations. On a group, the default for its commands. */
  readonly effect?: Effect
  /** With `false`, neither the command nor its subcommands are offered to agents as MCP tools. */
  readonly mcp?: boolean
}

/** The settings of `command()`. */
export interface CommandSettings<P extends Params = Params, Result = unknown> extends SharedSettings<P> {
  /** The command's name, unless it is added to a group under another. */
  readonly name?: string
  /** The command's action. A returned string is printed as is, and any other value except `undefined` as JSON. */
  readonly run: (params: ParamValues<P>, ctx: Context) => Result
  /** Formats the result, or each value that a generator yields, for people. Its return value is printed. */
  render?(this: void, result: Shown<Result>, ctx: Context): unknown
}

/** The settings of `group()`. */
export interface GroupSettings<P extends Params = Params> extends SharedSettings<P> {
  /** The group's name, unless it is added to its parent under another. */
  readonly name?: string
  /** Runs before the subcommand's parameters are resolved. */
  readonly run?: (params: ParamValues<P>, ctx: Context) => unknown
  /** With no subcommand, run the group itself instead of showing help. */
  readonly invokeWithoutCommand?: boolean
  /** Allow several subcommands on one command line. */
  readonly chain?: boolean
  /** Receives the subcommands' return values. Its own return value is printed instead of theirs. */
  resultCallback?(this: void, results: unknown[], params: ParamValues<P>, ctx: Context): unknown
  /** Formats the result of the group, or of its `resultCallback`, for people. Its return value is printed. */
  render?(this: void, result: unknown, ctx: Context): unknown
  /** Accept a unique prefix of a command's name, in this group and its subgroups. */
  readonly abbreviations?: boolean
  /** Also read options from environment variables: with `'WEB'`, option `host` of `serve` reads `WEB_SERVE_HOST`. */
  readonly envPrefix?: string
  /** The class that prints help for this group and its subcommands. */
  readonly helpClass?: typeof SayerHelp
  /** The subcommand to run when the arguments do not name one. It receives those arguments. */
  readonly defaultCommand?: string
  /**
   * Defaults for the parameters of this group and its subcommands, shaped as in a config file, which overrides them.
   */
  readonly defaults?: Defaults | ((ctx: Context) => Defaults | undefined | Promise<Defaults | undefined>)
  /**
   * When this group overrides a group of the same name from another source: whether that group still wraps its own
   * commands. By default it does, unless this group has a `run`, `params` or `middleware`.
   */
  readonly inherit?: boolean
  /** The subclass of `SayerGroup` that `group()` creates for subgroups, at any depth. */
  readonly groupClass?: new (name: string) => SayerGroup
}

/** Default values by parameter key, with nested maps by subcommand name. */
export type Defaults = Readonly<Record<string, unknown>>

const SHARED_SETTINGS: readonly (keyof (CommandSettings | GroupSettings))[] = [
  ...(['help', 'shortHelp', 'epilog', 'examples', 'hidden', 'deprecated', 'aliases', 'section'] as const),
  ...(['middleware', 'params', 'ignoreUnknownOptions', 'allowExtraArgs', 'allowInterspersedArgs', 'run'] as const),
  ...(['helpFlags', 'json', 'effect', 'mcp', 'render', 'name'] as const),
]

/** The keys that `command()` takes. */
export const COMMAND_SETTINGS: readonly string[] = [...SHARED_SETTINGS, 'description', 'summary', 'enableJsonFlag']

/** The keys that `group()` takes. */
export const GROUP_SETTINGS: readonly (keyof GroupSettings)[] = [
  ...SHARED_SETTINGS,
  ...(['invokeWithoutCommand', 'chain', 'resultCallback', 'abbreviations', 'envPrefix', 'helpClass'] as const),
  ...(['defaultCommand', 'defaults', 'groupClass', 'inherit'] as const),
]
