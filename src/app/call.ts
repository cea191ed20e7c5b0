import type {Context} from '../commands/context.js'
import {SayerGroup} from '../commands/group.js'
import type {Host} from '../host/host.js'
import {splitLine} from '../system/shell-words.js'
import {exitCodeOf, isExit, SayerError} from '../terminal/errors.js'
import {quote} from '../terminal/printable.js'
import {route} from '../tree/route.js'
import {follow} from './dispatcher.js'

const MAX_DEPTH = 100

/** `ctx` and the contexts whose calls have led to it, the first caller first. */
function callersOf(ctx: Context): Context[] {
  const {caller} = ctx.root
  return caller ? [...callersOf(caller), ctx] : [ctx]
}

function wordsOf(line: string): string[] {
  try {
    return splitLine(line)
  } catch {
    throw new SayerError('The line for ctx.call() has an unclosed quote, or ends in a backslash.')
  }
}

/** The work of `ctx.call`. */
export async function call(host: Host, caller: Context, line: string | readonly string[]): Promise<unknown> {
  if (!(host.program.root instanceof SayerGroup))
    throw new SayerError('ctx.call() works only in a Sayer app with commands.')
  const root = host.newRoot()
  root.ctx.caller = caller
  const found = await route(root, typeof line === 'string' ? wordsOf(line) : line, 'load')

  // A command may call itself with other words, as for each folder of a tree.
  const callers = callersOf(caller)
  const start = callers.findIndex((ctx) => JSON.stringify(ctx.root.words) === JSON.stringify(root.ctx.words))
  const name = (ctx: Context): string => ctx.path.join(' ') || ctx.infoName
  const callee = name(found.commands[0]?.node.ctx ?? root.ctx)
  if (start >= 0)
    throw new SayerError(
      `The commands call each other in a loop: ${[...callers.slice(start).map(name), callee].join(' -> ')}.`,
    )
  if (callers.length > MAX_DEPTH)
    throw new SayerError(`The calls to ${quote(callee)} go over ${MAX_DEPTH} deep, and seem to be a loop.`)

  const result = await follow(host, found, 'command').catch((error: unknown) => {
    // That ends the command that was called, and with success.
    if (!isExit(error) || exitCodeOf(error) !== 0 || host.run.isAborted) throw error
  })
  await host.run.closeFilesOf(root.ctx)
  return result
}
