import {label} from '../params/param-info.js'
import type {Parameter} from '../params/parameter.js'
import {invalidValue, noteSecrets, resolveOne} from '../params/resolve.js'
import type {Sources} from '../params/sources.js'
import {BadParameter, isSuccess, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {currentTurn} from '../system/turns.js'
import {SayerBaseCommand, type Finish} from './base-command.js'
import type {Context} from './context.js'
import {expectStart} from './generators.js'
import {SayerGroup} from './group.js'
import {ambient} from './run.js'
import {isCommandClass, specOf} from './spec.js'

/** `error`, with the name of the parameter in its message if it blames one by its key. */
export function withParamNamed(error: unknown, ctx: Context): unknown {
  if (!(error instanceof BadParameter) || typeof error.param !== 'string') return error
  const name = ctx.labels.get(error.param)
  if (name === undefined && ctx.parent) return withParamNamed(error, ctx.parent)
  return invalidValue(name ?? quote(error.param), error)
}

async function callRun(ctx: Context, finish: Finish): Promise<unknown> {
  const {command} = ctx
  if (command instanceof SayerGroup) return await finish(await command.settings.run?.(ctx.params, ctx))
  if (isCommandClass(command)) return await SayerBaseCommand.perform(command, ctx, finish)
  throw new SayerError('A plain oclif command cannot be invoked with values. Use this.config.runCommand().')
}

/** Deal with what the command of `ctx` has started as it returned, and so cannot have awaited. */
async function catchForgottenAwaits(ctx: Context): Promise<void> {
  const turn = currentTurn()
  await turn
  const forgotten = [...ctx.invocation.tasks].filter((task) => task.turn === turn && task.command?.isWithin(ctx))
  await Promise.all(forgotten.map(({onForgotten}) => onForgotten()))
}

/** Call the `run` of the command of `ctx`, whose parameters are resolved. A group may leave work for its commands. */
export async function perform(ctx: Context, isCommand: boolean, finish: Finish = (result) => result): Promise<unknown> {
  const {run} = ctx
  let result: unknown
  try {
    result = await ambient.run({run, ctx, isCommand}, () => callRun(ctx, finish))
  } catch (error) {
    if (isCommand && isSuccess(error) && !run.isAborted) await catchForgottenAwaits(ctx)
    throw error
  }
  if (isCommand && !run.isAborted) await catchForgottenAwaits(ctx)
  return result
}

/**
 * Run the command of `ctx` with the given values, and defaults for the rest.
 * Values for keys that it does not have are refused, or left out if they are merely `forwarded`.
 */
export async function invokeWith(ctx: Context, given: object, forwarded: object = {}): Promise<unknown> {
  const {parameters} = specOf(ctx.command, ctx.infoName)
  const stray = Object.keys(given).find((key) => !parameters.some((parameter) => parameter.key === key))
  if (stray !== undefined) throw new SayerError(`Command ${quote(ctx.infoName)} has no parameter ${quote(stray)}.`)

  const values = new Map<string, unknown>(Object.entries({...forwarded, ...given}))
  const sources: Sources = {typed: new Map()}
  // The caller cannot be expected to know an environment variable's value, so it is read where no default can stand in
  // for it.
  const withSources = (parameter: Parameter): Parameter => ({
    ...parameter,
    typedOnly: !parameter.required && !parameter.secret,
  })
  noteSecrets(parameters, sources, ctx)
  for (const {key, info} of parameters) ctx.labels.set(key, label(info))
  try {
    await ctx.run.enter(ctx, async () => {
      for (const parameter of parameters) {
        const {key, unexposed} = parameter
        if (unexposed) continue
        if (values.get(key) === undefined) await resolveOne(withSources(parameter), sources, ctx, false)
        else ctx.params[key] = values.get(key)
      }
    })
    const result = await perform(ctx, !(ctx.command instanceof SayerGroup))
    expectStart(result, ctx)
    return result
  } catch (error) {
    throw withParamNamed(error, ctx)
  }
}
