import {withParamNamed} from '../commands/invoke.js'
import {describeOclifError, type OclifError} from '../commands/oclif-members.js'
import type {Run} from '../commands/run.js'
import {Abort, codeOf, explanationOf, isExit, messageOf, SayerError, UsageError} from '../system/errors.js'
import {currentFolder} from '../system/folders.js'
import {printable} from '../system/printable.js'
import {hintAtYarn} from '../system/yarn.js'
import {echo} from '../terminal/echo.js'
import {fitMessage} from '../terminal/layout.js'
import {error as printError} from '../terminal/messages.js'
import type {Node} from '../tree/node.js'
import {helpOptionAt} from '../tree/options.js'
import {usageOf} from '../tree/usage.js'

const blamed = new WeakMap<UsageError, Node>()

/** Note whose usage line goes with `error`, if it is a usage error that has none yet. Returns the error. */
export function blame(error: unknown, node: Node, inPlaceOfOther = false): unknown {
  if (error instanceof UsageError && (inPlaceOfOther || !blamed.has(error))) blamed.set(error, node)
  return error
}

/** Call `body` in a command's context. A usage error that it throws is shown with that command's usage. */
export async function within<T>(node: Node, body: () => T): Promise<Awaited<T>> {
  try {
    return await node.run.enter(node.ctx, body)
  } catch (error) {
    throw blame(withParamNamed(error, node.ctx), node)
  }
}

const isDebugging = (): boolean => /^(?:1|true)$/.test(process.env.SAYER_DEBUG ?? '')

function stackOf(error: unknown, depth = 0): string {
  if (!(error instanceof Error) || depth > 10) return messageOf(error)
  const {cause, errors} = error as {cause?: unknown; errors?: unknown}
  const reasons = [cause ?? [], error instanceof AggregateError ? errors : []].flat()
  return [error.stack ?? error.message, ...reasons.map((reason) => stackOf(reason, depth + 1))].join('\nCaused by: ')
}

function describe(error: unknown, run: Run): string {
  const message = run.redact(explanationOf(error))
  if (!process.getBuiltinModule && message.includes('getBuiltinModule'))
    return `This program needs Node 20.19, or 22.12 or later, but this is Node ${process.versions.node}.`
  if (error instanceof SayerError) return message
  if ((error as OclifError | undefined)?.oclif) return run.redact(describeOclifError(error as OclifError))
  if (codeOf(error)?.endsWith('MODULE_NOT_FOUND')) return message + hintAtYarn(currentFolder() ?? '/')
  const isBug = (error instanceof TypeError || error instanceof ReferenceError) && !error.cause && !isDebugging()
  return message + (isBug ? ' (SAYER_DEBUG=1 shows where)' : '')
}

/** Tell the user, on stderr, why a run failed. If a program `isTold` of it, there is only the stack for debugging. */
export function report(error: unknown, run: Run, isTold = false): void {
  if (isExit(error) || (error as OclifError | undefined)?.skipOclifErrorHandling) return
  const say = (text: string): void => echo(printable(text), {err: true})
  if (isTold) return isDebugging() ? say(run.redact(stackOf(error))) : undefined
  const node = error instanceof UsageError && blamed.get(error)
  if (node) {
    const help = helpOptionAt(node)?.flags[0]
    say(fitMessage(`Usage: ${usageOf(node)}\n${help ? `Run '${node.ctx.commandPath} ${help}' for help.\n` : ''}`))
  }
  if (error instanceof Abort) say(fitMessage(run.redact(error.message)))
  else printError(describe(error, run))
  if (isDebugging()) say(run.redact(stackOf(error)))
}
