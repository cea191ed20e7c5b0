// The hooks that `module.register` runs in a thread of its own, where Node has no `registerHooks`. The main thread
// compiles, and sends each module here before it is imported.

import {once, setMaxListeners} from 'node:events'
import type {InitializeHook, LoadHook, ResolveHook} from 'node:module'
import {receiveMessageOnPort, type MessagePort} from 'node:worker_threads'

import {isProbe, needsCompiling} from './file-names.js'
import type {Paths} from './paths.js'
import {hostResolution, resolutionAfter} from './resolve-fallback.js'

/** The text of the ES module at a URL, or why there is none. */
export type Answer = {readonly source: string} | {readonly error: unknown}

/** What the main thread sends. */
export type Message = {readonly url: string; readonly answer: Answer} | {readonly paths: readonly Paths[]}

/** What the thread is started with. */
export interface ThreadData {
  readonly port: MessagePort
  readonly packageRoot: string
  /** TypeScript that we have not sent is for another loader. */
  readonly hasOtherLoader: boolean
}

let data: ThreadData
/** A URL stays here, without its answer, once it is loaded. */
const answers = new Map<string, Answer | undefined>()
let paths: readonly Paths[] = []

function keep(message: Message): void {
  if ('paths' in message) paths = message.paths
  else answers.set(message.url, message.answer)
}

/** Take what has been sent, which may not have been delivered yet. */
function catchUp(): void {
  for (let sent; (sent = receiveMessageOnPort(data.port));) keep(sent.message as Message)
}

export const initialize: InitializeHook<ThreadData> = (given) => {
  data = given
  // Each module that is waited for adds a listener.
  setMaxListeners(0, data.port)
  data.port.on('message', keep).unref()
}

/** Whether `url` is TypeScript that a package imports, and that the main thread has not seen. */
function isUnseen(url: string): boolean {
  catchUp()
  return !answers.has(url) && !data.hasOtherLoader && url.startsWith('file:') && needsCompiling(new URL(url).pathname)
}

/**
 * The main thread blocks on this one to resolve the imports of a file that we ask for. While a hook is pending, Node
 * looks for such requests only as the event loop turns. Returns the function that lets it rest again.
 */
function keepTurning(): () => void {
  const timer = setInterval(() => {}, 1)
  return () => clearInterval(timer)
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (isProbe(context.parentURL)) return next(specifier, context)
  let resolution
  try {
    resolution = hostResolution(specifier, data.packageRoot) ?? (await next(specifier, context))
  } catch (error) {
    catchUp()
    resolution = resolutionAfter(error, specifier, context.parentURL, paths)
  }
  // Node does not look at all during a hook that began just as this thread fell idle, so it must not before `load`.
  if (isUnseen(resolution.url)) setTimeout(keepTurning(), 1000)
  return resolution
}

async function ask(url: string): Promise<void> {
  const rest = keepTurning()
  data.port.postMessage(url)
  while (!answers.has(url)) await once(data.port, 'message')
  rest()
}

export const load: LoadHook = async (url, context, next) => {
  if (isUnseen(url)) await ask(url)
  const answer = answers.get(url)
  if (!answer) return next(url, context)
  answers.set(url, undefined)
  if ('error' in answer) throw answer.error
  return {format: 'module', ...answer, shortCircuit: true}
}
