import {once} from 'node:events'
import {resolve} from 'node:path'

import type {CallToolResult} from '@modelcontextprotocol/server'

import type {Context} from '../commands/context.js'
import {SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {stripColour} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import {ask, Excerpt, type Answer} from './child.js'
import {NO_SUCH_TOOL, type Progress, type Request, type Serving, type Tool} from './protocol.js'

// In characters. A client refuses a message of some megabytes, and a model far less.
const MOST_RETURNED = 500_000

function toToolResult({result = null, error, printed, note}: Answer): CallToolResult {
  const output = stripColour(printed)
  const json = JSON.stringify(result)
  const text = new Excerpt(MOST_RETURNED).add(typeof result === 'string' ? result : json).toString()
  const texts = [error && `Error: ${error.message}`, (result !== null || (!error && !output)) && text, output, note]
  const content = texts
    .filter((part) => typeof part === 'string' && part !== '')
    .map((part) => ({type: 'text' as const, text: part as string}))
  if (error) return {content, isError: true}
  if (json.length > MOST_RETURNED) return {content}
  const isObject = typeof result === 'object' && result !== null && !Array.isArray(result)
  return {content, structuredContent: isObject ? result : {result, ...(output && {output})}}
}

/** What the server knows of its app. */
export interface ServedApp extends Pick<Request, 'words' | 'typed'> {
  readonly name: string
  readonly version: string
  /** The environment variables that its `envFiles` have set. */
  readonly fromEnvFiles: readonly string[]
}

/** Serve the app's commands as MCP tools on stdio, until stdin closes. */
export async function serve(
  ctx: Context,
  {name, version, fromEnvFiles, words, typed}: ServedApp,
  {cwd = '.', ...serving}: Serving & {readonly cwd?: string},
): Promise<void> {
  // Each request reads the `envFiles` of its own project, as they are then.
  const env = Object.fromEntries(Object.entries(process.env).filter(([variable]) => !fromEnvFiles.includes(variable)))
  const closing = new AbortController()
  const running = new Set<Promise<unknown>>()
  ctx.onClose(() => {
    closing.abort()
    return Promise.allSettled(running)
  })

  function send(
    call: Request['call'],
    cancelled: AbortSignal,
    onProgress?: (progress: Progress) => void,
  ): Promise<Answer> {
    const request = {...serving, words, typed, call}
    const answer = ask(request, {cwd: resolve(cwd), env}, AbortSignal.any([cancelled, closing.signal]), onProgress)
    running.add(answer)
    return answer.finally(() => running.delete(answer))
  }
  async function listTools(cancelled: AbortSignal): Promise<Tool[]> {
    const {result, error, printed} = await send(undefined, cancelled)
    process.stderr.write(printed)
    if (error) throw new SayerError(error.message, error)
    return result as Tool[]
  }
  // A name that is misspelt is better told now than to a client that may not show it.
  if (serving.only?.length) await listTools(closing.signal)

  const {ProtocolError, ProtocolErrorCode, Server, serveStdio} = libraries.mcpSdk() as typeof import('./sdk.js')
  function makeServer(): InstanceType<typeof Server> {
    const server = new Server({name, version}, {capabilities: {tools: {}}})
    server.setRequestHandler('tools/list', async (_, {mcpReq}) => ({tools: await listTools(mcpReq.signal)}))
    server.setRequestHandler('tools/call', async ({params}, {mcpReq}) => {
      const progressToken = mcpReq._meta?.progressToken
      function onProgress(progress: Progress): void {
        if (progressToken === undefined) return
        mcpReq.notify({method: 'notifications/progress', params: {progressToken, ...progress}}).catch(() => {})
      }
      const answer = await send({name: params.name, values: params.arguments ?? {}}, mcpReq.signal, onProgress)
      if (answer.error?.code === NO_SUCH_TOOL)
        throw new ProtocolError(ProtocolErrorCode.InvalidParams, answer.error.message)
      return toToolResult(answer)
    })
    return server
  }
  const connection = serveStdio(makeServer, {onerror: (error) => warning(error.message)})
  ctx.onClose(() => connection.close())
  await Promise.race([once(process.stdin, 'end'), once(process.stdin, 'close')])
}
