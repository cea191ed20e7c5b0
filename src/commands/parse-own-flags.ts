import type {Command, Interfaces} from '@oclif/core'
import {parse} from '@oclif/core/parser'

import type {Parameter} from '../params/parameter.js'
import {SayerError, UsageError} from '../system/errors.js'
import {stripColour} from '../system/printable.js'
import type {Context} from './context.js'
import {ownDeclared, ownFlags} from './own-flags.js'

/**
 * The arguments that oclif's parser is to get. A value is joined to its flag, so that it is never taken for another.
 */
function wordsFor(ctx: Context, parameters: readonly Parameter[]): string[] {
  const flags: string[] = []
  const args: string[] = []
  for (const {key, kind, info} of parameters.filter(({isOclif}) => isOclif)) {
    const value = ctx.params[key] as string | string[] | boolean | undefined
    if (value === undefined || ctx.getParameterSource(key) === 'default') continue
    if (typeof value === 'boolean') flags.push(...(value ? [`--${key}`] : (info.offFlags ?? []).slice(0, 1)))
    else if (kind === 'argument') args.push(...[value].flat())
    else flags.push(...[value].flat().map((word) => `--${key}=${word}`))
  }
  return [...flags, '--', ...args, ...ctx.args]
}

/** The work of `this.parse()` in a class with oclif's own flags or args. The values of its `params` are added. */
export async function parseOwnFlags(
  instance: Command,
  ctx: Context,
  parameters: readonly Parameter[],
  options: object,
): Promise<unknown> {
  const {constraints} = options as Pick<typeof Command, 'constraints'>
  const flags = {...ownFlags(ctx.command), ...ownFlags(options)}
  const input = {flags, args: ownDeclared(ctx.command, 'args'), constraints, strict: false}
  const rules = {...input, context: instance} as unknown as Interfaces.Input<object, object, object>
  const parsed = await parse(wordsFor(ctx, parameters), rules).catch((error: Error & {parse?: unknown}) => {
    if (error instanceof SayerError || error.parse === undefined) throw error
    throw new UsageError(stripColour(error.message).replace(/\s*See more help with --help$/, ''), {cause: error})
  })
  for (const {key, kind} of parameters.filter(({isOclif, unexposed}) => !isOclif && !unexposed))
    Reflect.set(kind === 'option' ? parsed.flags : parsed.args, key, ctx.params[key])
  if (ctx.run.programOutput) Reflect.set(parsed.flags, 'json', true)
  return parsed
}
