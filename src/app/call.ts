// The command lines that a command runs within its own run: by `ctx.call`, and by oclif's `runCommand`.

import type {CallOptions, Context} from '../commands/context.js'
import {SayerGroup} from '../commands/group.js'
import {Invocation} from '../commands/invocation.js'
import type {Host} from '../host/host.js'
import {explanationOf, isSuccess, SayerError, toError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {splitLine} from '../system/shell-words.js'
import {nextTurn} from '../system/turns.js'
import {warning} from '../terminal/messages.js'
import {warnOfUnknownOptions} from '../terminal/unknown-options.js'
import {route, routeTo, type Route} from '../tree/route.js'
import {passGlobals} from './call-globals.js'
import {shareOrClaim} from './call-once.js'
import {follow} from './dispatcher.js'
import {endInvocation} from './end-invocation.js'

const MAX_DEPTH = 100

const nameOf = (ctx: Context): string => ctx.path.join(' ') || ctx.infoName

/** `ctx` and the contexts whose calls have led to it, the first caller first. */
function callersOf(ctx: Context): Context[] {
  const {caller} = ctx.root
  return caller ? [...callersOf(caller), ctx] : [ctx]
}

function wordsOf(line: string | readonly string[]): readonly string[] {
  try {
    return typeof line === 'string' ? splitLine(line) : line
  } catch {
    throw new SayerError('The line for ctx.call() has an unclosed quote, or ends in a backslash.')
  }
}

/** A command may call itself with other arguments, as for each folder of a tree, but not with the same. */
function refuseLoop(root: Context, callee: string): void {
  const callers = callersOf(root.caller!)
  const start = callers.findIndex((ctx) => JSON.stringify(ctx.root.words) === JSON.stringify(root.words))
  if (start >= 0) {
    const names = [...callers.slice(start).map(nameOf), callee]
    throw new SayerError(`The commands call each other in a loop: ${names.join(' -> ')}.`)
  }
  if (callers.length > MAX_DEPTH)
    throw new SayerError(`The calls to ${quote(callee)} go over ${MAX_DEPTH} deep, and seem to be a loop.`)
}

/** Do the work of an invocation within a run, and end it. What it throws, or else its clean-up, is its caller's. */
async function carryOut(invocation: Invocation, work: () => Promise<unknown>, keepsFiles = false): Promise<unknown> {
  const [outcome] = await Promise.allSettled([work()])
  const thrown = outcome.status === 'rejected' ? toError(outcome.reason) : undefined
  const isInterrupted = invocation.run.isAborted
  const failures = await endInvocation(invocation, thrown, {isInterrupted, keepsFiles})
  const failure = thrown === undefined || isSuccess(thrown) ? failures.shift() : undefined
  for (const other of failures) warning(invocation.run.redact(explanationOf(other)))
  if (failure) throw failure
  if (outcome.status === 'rejected') throw outcome.reason
  return outcome.value
}

/** The work of oclif's `runCommand`. */
export function runCommand(
  host: Host,
  caller: Invocation,
  path: readonly string[],
  argv: readonly string[],
): Promise<unknown> {
  const root = host.newRoot()
  const invocation = (root.ctx.ownInvocation = new Invocation(host.run, caller))
  return carryOut(invocation, async () => follow(host, await routeTo(root, path, argv), 'oclif'), true)
}

/** The work of `ctx.call`. The `command` is that whose `run` has made the call, if it was no group's or hook's. */
export async function call(
  host: Host,
  caller: Context,
  line: string | readonly string[],
  options: CallOptions,
  command: Context | undefined,
): Promise<unknown> {
  if (!(host.program.root instanceof SayerGroup))
    throw new SayerError('ctx.call() works only in a Sayer app with commands.')
  warnOfUnknownOptions('ctx.call', options, ['once', 'globals'])
  const words = wordsOf(line)
  const root = host.newRoot()
  root.ctx.caller = caller
  const invocation = (root.ctx.ownInvocation = new Invocation(host.run, caller.invocation))
  // The other arguments may be secrets.
  let callee = words[0]?.startsWith('-') ? host.program.name : (words[0] ?? '')
  let isAbandoned = false

  async function find(): Promise<Route> {
    const found = await route(root, words, 'load')
    callee = nameOf(found.commands[0]?.node.ctx ?? root.ctx)
    refuseLoop(root.ctx, callee)
    if (options.globals !== false) passGlobals(caller, found, callee, options.globals === true)
    return found
  }
  const finding = find()
  async function work(): Promise<unknown> {
    const found = await finding
    // The caller has failed meanwhile, and nobody waits for the result.
    if (isAbandoned) await new Promise(() => {})
    const earlier = options.once ? shareOrClaim(found, {name: callee, invocation, result: running}) : undefined
    return earlier ?? follow(host, found, 'command')
  }
  const running: Promise<unknown> = carryOut(invocation, work).catch((error: unknown) => {
    // That ends the command that was called, and with success.
    if (isSuccess(error) && !host.run.isAborted) return invocation.resultSoFar
    throw error
  })

  const warn = (): void => warning(`ctx.call() of ${quote(callee)} was still running when its caller ended. Await it.`)
  async function onForgotten(): Promise<void> {
    await Promise.allSettled([finding])
    warn()
    await Promise.allSettled([running])
    // If it has failed, Node now reports the rejection that nobody handles.
    await nextTurn()
  }
  function onLeft({hasFailed}: {hasFailed: boolean}): void {
    isAbandoned = hasFailed
    if (!host.run.isAborted) warn()
  }
  return caller.invocation.track({command, onForgotten, onLeft}, () => running)
}
