import type {CallOptions, Context} from '../commands/context.js'
import {currentCommand, currentInvocation} from '../commands/run.js'
import type {Host} from '../host/host.js'
import {beforeDashes} from '../params/scan.js'
import {NoSuchCommand} from '../system/errors.js'
import {JSON_KEY, jsonOptionAt} from '../tree/options.js'
import {route, type Route} from '../tree/route.js'
import type {Step} from '../tree/step.js'
import {follow} from './dispatcher.js'

/** Run a command line for `ctx.call`, within the run. */
export async function call(
  host: Host,
  caller: Context,
  line: string | readonly string[],
  options?: CallOptions,
): Promise<unknown> {
  const command = currentCommand()
  return (await import('./call.js')).call(host, caller, line, options ?? {}, command)
}

/** Run a command for oclif's `runCommand`, within the run. */
export async function runCommand(host: Host, path: readonly string[], argv: readonly string[]): Promise<unknown> {
  return (await import('./call.js')).runCommand(host, currentInvocation() ?? host.run.top, path, argv)
}

/** Run a command line in the host that `openHost` returns, and return its command's result. */
export async function dispatch(argv: readonly string[], openHost: () => Promise<Host>): Promise<unknown> {
  // A config or a command may print as it loads, before it is known whether stdout is for a program.
  const mayBeForProgram = argv.includes(JSON_KEY) || argv.includes('mcp')
  let held = mayBeForProgram ? new (await import('./for-programs.js')).HeldOutput() : undefined
  let host: Host
  let found: Route
  try {
    host = await openHost()
    found = await route(host.newRoot(), argv, 'load')
    if (wantsJson(found)) {
      host.run.programOutput = (await import('./for-programs.js')).outputAsJson(host.run, held)
      held = undefined
    } else if (found.commands[0]?.node.mount.standsAlone) held?.divert()
  } finally {
    held?.release()
  }
  return dispatchRoute(host, found)
}

/** Whether `--json` is on a command line that is to run. After a parse error, only the raw arguments are checked. */
function wantsJson({groups, commands, help, deadEnd}: Route): boolean {
  const isAsked = (step: Step): boolean => {
    const isUnread = step.scan.error !== undefined || (deadEnd !== undefined && step === groups.at(-1))
    const options = beforeDashes(step.words)
    return (
      step.scan.typed.has(JSON_KEY) || (isUnread && options.includes(JSON_KEY) && jsonOptionAt(step.node) !== undefined)
    )
  }
  return !help && [...groups, ...commands].some(isAsked)
}

/** Run what a route leads to, within oclif's hooks. */
export async function dispatchRoute(host: Host, found: Route): Promise<unknown> {
  const {oclif} = host
  if (found.commands[0]?.node.mount.standsAlone) return follow(host, found, 'user')

  const {ctx} = (found.help ?? found.commands[0] ?? found.groups.at(-1)!).node
  const [unknown, ...rest] = found.deadEnd?.words ?? []
  const event = {
    id: [ctx.id, unknown].filter(Boolean).join(':') || undefined,
    argv: found.deadEnd ? rest : ctx.words,
    ...(found.deadEnd?.error instanceof NoSuchCommand && found.deadEnd.error.sought),
  }
  await oclif.fire('init', event, found.commands[0]?.node.ctx)
  let error: unknown
  try {
    return await follow(host, found, 'user')
  } catch (thrown) {
    error = thrown
    throw thrown
  } finally {
    await oclif.fire('finally', {...event, error}, found.commands[0]?.node.ctx)
  }
}
