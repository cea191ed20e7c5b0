import type {Context} from '../commands/context.js'
import {runToEnd} from '../commands/generators.js'
import {Registry} from '../commands/registry.js'
import type {Middleware} from '../commands/settings.js'
import {checkSettingNames} from '../params/check-names.js'
import {isExit, isSuccess, messageOf, SayerError} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import {suggest} from '../terminal/suggest.js'

const globals = new Registry<Middleware, Middleware>()
const named = new Registry<string, Middleware>()

function addGlobal(middleware: Middleware): () => void {
  return globals.set(middleware, middleware)
}

/** Run `hook` before every command. Returns a function that removes it. */
export function addBeforeGlobal(hook: (ctx: Context) => unknown): () => void {
  return addGlobal({before: hook})
}

/** Run `hook` after every command that succeeds. Returns a function that removes it. */
export function addAfterGlobal(hook: (ctx: Context, result: unknown) => unknown): () => void {
  return addGlobal({after: hook})
}

/** Register middleware under a name, for use in `middleware: ['name']`. Returns a function that unregisters it. */
export function registerMiddleware(name: string, middleware: Middleware): () => void {
  return named.set(name, middleware)
}

/**
 * The global hooks as layers, outermost first. Those of the config follow those of the code, and within a kind they
 * run as they were added, so the after hooks are laid out backwards.
 */
export function globalLayers(configured: readonly Middleware[]): Middleware[] {
  const all = [...globals.entries.values(), ...configured]
  return [...all.filter(({before}) => before), ...all.filter(({after}) => after).reverse()]
}

/** The middleware that a `middleware` setting of the command of `ctx` stands for. */
export function declaredLayers(entries: readonly (string | Middleware)[] = [], ctx: Context): Middleware[] {
  return entries.map((entry) => {
    try {
      const middleware = typeof entry === 'string' ? named.entries.get(entry) : entry
      if (typeof entry === 'string' && !middleware) {
        throw new Error(`${quote(entry)} is not registered.${suggest(entry, named.entries.keys())}`)
      }
      if (typeof middleware !== 'object') throw new Error('give a name, or an object such as {before, after}.')
      // A misspelt `before` would be a guard that never runs. An instance of a class may have fields of its own.
      if (middleware.constructor === Object) checkSettingNames(middleware, ['before', 'after', 'onError'])
      return middleware
    } catch (error) {
      throw new SayerError(`Wrong middleware on ${quote(ctx.commandPath)}: ${messageOf(error)}`)
    }
  })
}

/** Run `body` inside the layers: before hooks inwards, then after hooks, or on a failure `onError` hooks, outwards. */
export async function runMiddleware(
  layers: readonly Middleware[],
  ctx: Context,
  body: () => Promise<unknown>,
): Promise<unknown> {
  const entered: Middleware[] = []
  let earlyExit: unknown
  let result: unknown
  try {
    for (const layer of layers) {
      entered.push(layer)
      await runToEnd(layer.before?.(ctx), ctx)
    }
    result = await body().catch((error: unknown) => {
      if (!isSuccess(error)) throw error
      earlyExit = error
    })
    for (let layer; (layer = entered.pop());) await runToEnd(layer.after?.(ctx, result), ctx)
  } catch (error) {
    if (!isExit(error)) await notify(entered.reverse(), ctx, error)
    throw error
  }
  if (earlyExit) throw earlyExit
  return result
}

async function notify(layers: readonly Middleware[], ctx: Context, error: unknown): Promise<void> {
  for (const layer of layers) {
    try {
      await runToEnd(layer.onError?.(ctx, error), ctx)
    } catch (failure) {
      // A hook may choose how the run ends. Its own crash must not hide the error that it was told of.
      if (failure instanceof SayerError && failure !== error) throw failure
      if (failure !== error) warning(ctx.run.redact(`An onError hook failed: ${messageOf(failure)}`))
    }
  }
}
