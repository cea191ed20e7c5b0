import {format} from 'node:util'

import type {Command, Config, Interfaces} from '@oclif/core'

import {toParameters} from '../params/check-declarations.js'
import type {Params, ParamValues} from '../params/param.js'
import {describable, type Parameter} from '../params/parameter.js'
import {SayerError} from '../system/errors.js'
import {lazyBase} from '../system/lazy-base.js'
import * as libraries from '../system/libraries.js'
import {echo} from '../terminal/echo.js'
import type {Context} from './context.js'
import type {OclifParam} from './oclif-flags.js'
import {EVERYDAY_MEMBERS} from './oclif-members.js'
import {paramsOfOwnFlags} from './own-flags.js'
import type {CommandSettings, Middleware} from './settings.js'

/** A subclass of `SayerBaseCommand` whose parameters are `P` and whose `run` returns a `Result`. */
export interface CommandClass<P = Params, Result = unknown> {
  new (argv: string[], config: Config): {run(): Promise<Result> | Result}
  readonly params: P
}

/** @internal Gets what `run` has returned, while the command is still running. Its own result stands in for that. */
export type Finish = (result: unknown) => unknown

const oclifCommand = (): typeof Command => libraries.oclifCommand().Command
const forOclif = (): typeof import('./oclif-flags.js') => libraries.oclifFlags() as ReturnType<typeof forOclif>

/**
 * oclif's `parse`. A class with oclif's own `flags`, `baseFlags` or `args` has had their arguments taken from the
 * command line.
 */
async function parse(this: SayerBaseCommand, options?: object, argv = this.argv): Promise<unknown> {
  const hasOwnFlags = Object.keys(paramsOfOwnFlags(this.constructor)).length > 0
  if (hasOwnFlags && argv === this.argv) {
    const {parseOwnFlags} = await import('./parse-own-flags.js')
    return parseOwnFlags(this as Command, this.ctx, parametersOf(this.constructor), options ?? this.constructor)
  }
  const {parse: oclifParse} = oclifCommand().prototype as unknown as {parse: typeof parse}
  return oclifParse.call(this, options, argv)
}

const OclifCommand: typeof Command = lazyBase(oclifCommand, (argv, config) => ({argv, config}))
// These are the statics to which oclif gives a value.
Object.assign(OclifCommand, {
  aliases: [],
  hiddenAliases: [],
  enableJsonFlag: false,
  hasDynamicHelp: false,
  strict: true,
})
Object.assign(OclifCommand.prototype, EVERYDAY_MEMBERS, {parse})
Object.defineProperty(OclifCommand, 'name', {value: 'Command'})
Object.defineProperty(OclifCommand, '_base', {get: (): unknown => Reflect.get(oclifCommand(), '_base')})

/** The `params` of a command class, those of its base classes first. */
function inheritedParams(command: object): Params {
  if (command === SayerBaseCommand) return {}
  const own = Object.hasOwn(command, 'params') ? (command as CommandClass).params : {}
  return {...inheritedParams(Object.getPrototypeOf(command) as object), ...own}
}

/** @internal All that a command class takes, in oclif's way or in ours. */
export function parametersOf(command: object): Parameter[] {
  return toParameters({...paramsOfOwnFlags(command), ...inheritedParams(command)})
}

function visibleParams(command: object): OclifParam[] {
  return describable(toParameters(inheritedParams(command))).map(forOclif().toOclifParam)
}

function define(target: object, key: string, value: unknown, enumerable = true): void {
  Object.defineProperty(target, key, {value, enumerable, writable: true, configurable: true})
}

/**
 * The base class for commands. Pass the class as its own type argument to type `this.params`:
 * `class Greet extends SayerBaseCommand<typeof Greet>`.
 */
export abstract class SayerBaseCommand<Self extends {readonly params: Params} = {params: Params}> extends OclifCommand {
  /** The parameters, by key. Those of a base class are inherited. */
  static params: Params = {}
  /** The summary shown in command lists. Defaults to the first sentence of `help`. */
  declare static shortHelp?: string
  /** Text shown at the end of the command's help. */
  declare static epilog?: string
  /** Mark the command as deprecated in help, and warn when it runs. A string says what to use instead. */
  declare static deprecated?: boolean | string
  /** The heading under which help lists the command. */
  declare static section?: string
  /** Middleware to run around the command: objects, or names from `registerMiddleware()`. */
  declare static middleware?: readonly (string | Middleware)[]
  /** Treat unknown options as positional arguments. */
  declare static ignoreUnknownOptions?: boolean
  /** Collect extra positional arguments in `ctx.args`, instead of failing. */
  declare static allowExtraArgs?: boolean
  /** With `false`, option parsing stops at the first positional argument. */
  declare static allowInterspersedArgs?: boolean

  // A class may have a static of one of these names for a purpose of its own. So any type is allowed here, and only a
  // value of the type in the comment counts as the setting.

  /** `string[]`: the flags that show help, in place of `--help` and `-h`. `[]` disables the help option. */
  declare static helpFlags?: unknown
  /** `boolean`: add a `--json` flag. With it, stdout holds only the result, as JSON. */
  declare static json?: unknown
  /** `'read'`, `'write'` or `'destructive'`: the command's side effects. Sets its MCP tool annotations. */
  declare static effect?: unknown
  /** `boolean`: with `false`, the command is not offered to agents as an MCP tool. */
  declare static mcp?: unknown
  /**
   * `(result, ctx) => unknown`: formats the result for people, in place of the default. Its return value is printed.
   */
  declare static render?: unknown

  /** The context of this invocation. */
  declare readonly ctx: Context

  /** The resolved values of the parameters. */
  get params(): ParamValues<Self['params']> {
    return this.ctx.params as ParamValues<Self['params']>
  }

  /** Run the command the way oclif does, which is how a stock oclif CLI calls it. */
  static override async run<T extends Command>(
    this: new (argv: string[], config: Config) => T,
    argv: string[] = process.argv.slice(2),
    config?: Interfaces.LoadOptions,
  ): Promise<ReturnType<T['run']>> {
    // Here oclif enters the app, as a shell enters it through `Sayer.run`. It is the one import that points up.
    const {runUnderOclif} = await import('../app/under-oclif.js')
    return runUnderOclif(this as unknown as CommandClass, argv, config) as Promise<ReturnType<T['run']>>
  }

  /**
   * The command's action. A returned string is printed as is, and any other value except `undefined` as JSON.
   * @ts-expect-error Unlike oclif's, it need not be async. */
  abstract override run(): unknown

  /** Print a line. Further arguments fill in `%s` and the like. */
  override log(message = '', ...args: unknown[]): void {
    echo(args.length > 0 || typeof message !== 'string' ? format(message, ...args) : message)
  }

  /** Runs before `run`. */
  // oclif's own would write the raw command line, secrets included, to its debug log.
  protected override async init(): Promise<void> {}

  /** Handles an error thrown by `init` or `run`. If it returns instead of throwing, the command succeeds. */
  protected override catch(error: Error): Promise<unknown> {
    return Promise.reject(error)
  }

  /** Runs last, with the error if there was one. */
  protected override async finally(_error: Error | undefined): Promise<unknown> {
    return undefined
  }

  /** @internal Run a command class whose parameters are already in `ctx`. */
  static async perform(command: CommandClass, ctx: Context, finish: Finish): Promise<unknown> {
    const instance = new command([...ctx.words], ctx.run.host.oclifConfig()) as SayerBaseCommand
    if (Object.hasOwn(instance, 'params')) throw new SayerError(`The 'params' of ${ctx.commandPath} must be static.`)
    Object.assign(instance, {ctx, id: ctx.id || (command as {id?: string}).id})
    let failure: Error | undefined
    try {
      await instance.init()
      return await finish(await instance.run())
    } catch (error) {
      return await instance.catch((failure = error as Error))
    } finally {
      await instance.finally(failure)
    }
  }

  static {
    const derived = (key: string, get: (command: object) => unknown): void =>
      void Object.defineProperty(this, key, {
        get(this: object) {
          return get(this)
        },
        set(this: object, value: unknown) {
          define(this, key, value)
        },
      })
    derived('flags', (command) => forOclif().toOclifFlags(visibleParams(command)))
    derived('args', (command) => forOclif().toOclifArgs(visibleParams(command)))

    // oclif builds its help from a class's own enumerable statics, so inherited getters are lost on it.
    // It sets `id` on each class as it loads it, which is the moment to write them out.
    Object.defineProperty(this, 'id', {
      get: () => undefined,
      set(this: typeof SayerBaseCommand, id: string) {
        const statics = forOclif().staticsForOclif(this, visibleParams(this))
        for (const [key, value] of Object.entries(statics)) define(this, key, value)
        // Its keys would name the silent parameters in oclif's manifest.
        if (Object.hasOwn(this, 'params')) define(this, 'params', this.params, false)
        define(this, 'id', id)
      },
    })
  }
}

/** @internal The settings that `command()` was given, by the class that it made. */
export const shortForms = new WeakMap<object, {name?: string; settings: CommandSettings}>()

/** Define a command without a class: `command({params: {name: Option()}, run: ({name}) => name})`. */
export function command<P extends Params = Record<never, never>, Result = unknown>(
  settings: CommandSettings<P, Result>,
): CommandClass<P, Awaited<Result>>
/** Define a named command without a class. */
export function command<P extends Params = Record<never, never>, Result = unknown>(
  name: string,
  settings: CommandSettings<P, Result>,
): CommandClass<P, Awaited<Result>>
export function command(first: string | CommandSettings, second?: CommandSettings): CommandClass {
  const settings: CommandSettings = typeof first === 'string' ? {...second!, name: first} : first
  const {name, run, ...statics} = settings
  class ShortCommand extends SayerBaseCommand {
    async run(): Promise<unknown> {
      return await run(this.params, this.ctx)
    }
  }
  define(ShortCommand, 'name', name ?? (run?.name === 'run' ? '' : run?.name), false)
  for (const [key, value] of Object.entries(statics)) define(ShortCommand, key, value)
  shortForms.set(ShortCommand, {name, settings})
  return ShortCommand
}
