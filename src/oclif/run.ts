// Running an oclif plugin's hooks and commands.

import type {Config, Interfaces} from '@oclif/core'

import type {Context} from '../commands/context.js'
import type {OclifCommandClass} from '../commands/group.js'

/** The command of `ctx`, with the id and the plugin that oclif gives a command as it loads it. */
function asLoaded(ctx: Context, config: Config): object {
  const plugin = config.plugins.get(ctx.place?.plugin ?? '') ?? config.plugins.get(config.name)
  return Object.assign(ctx.command, {id: ctx.id, plugin})
}

/** Without a manifest, a command is listed by its name alone, with empty flags, args and aliases. */
function addStatics(listed: object, command: object): void {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && Object.keys(value ?? {}).length === 0)
  for (const key in command)
    if (key !== 'plugin' && isEmpty(Reflect.get(listed, key))) Reflect.set(listed, key, Reflect.get(command, key))
}

/** Run the hooks for `event`. `ctx` is that of the command that it concerns. */
export function runHook(
  config: Config,
  event: string,
  options: object,
  ctx?: Context,
): Promise<Interfaces.Hook.Result<unknown>> {
  const Command = ctx && asLoaded(ctx, config)
  // A guard may look for a static of the command there, as oclif's own list has them all.
  const listed = ctx && config.findCommand(ctx.id)
  if (listed && typeof Command === 'function') addStatics(listed, Command)
  return config.runHook(event, {...options, ...(event !== 'init' && {Command})})
}

/** Run a plain oclif command, which parses its arguments and prints for itself. */
export function runOclifCommand(config: Config, ctx: Context): Promise<unknown> {
  return (asLoaded(ctx, config) as OclifCommandClass).run([...ctx.words], config)
}
