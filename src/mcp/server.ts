import {once} from 'node:events'
import {resolve} from 'node:path'

import type {Context} from '../commands/context.js'
import {UsageError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import {Catalog} from './catalog.js'
import type {Request, Serving} from './protocol.js'
import {searchTools} from './search.js'
import {ToolCalls} from './tool-calls.js'
import {watch} from './watch.js'

// A command may ask once for each of many items.
const MOST_QUESTIONS = 1000

/** What the server knows of its app. */
export interface ServedApp extends Pick<Request, 'words' | 'typed'> {
  readonly name: string
  readonly version: string
  /** The environment variables that its `envFiles` have set. */
  readonly fromEnvFiles: readonly string[]
}

function instructionsFor(app: string, {search, readOnly}: Serving): string {
  const sentences = [
    `These tools run the commands of the command-line program ${quote(app)}, each call in a new process.`,
    search && 'Find a command with search_commands, get its inputSchema with describe_command, and then call it.',
    readOnly && 'Only commands that change nothing are served.',
    'Send values under the keys of the inputSchema, never as flags.',
    'A call cannot send a secret or a confirmation. An error then says what the user must do.',
  ]
  return sentences.filter(Boolean).join(' ')
}

/** Serve the app's commands as MCP tools on stdio, until stdin closes. */
export async function serve(
  ctx: Context,
  {name, version, fromEnvFiles, words, typed}: ServedApp,
  {cwd = '.', ...serving}: Serving & {readonly cwd?: string},
): Promise<void> {
  if (serving.ask && serving.yes) throw new UsageError("'--ask' and '--yes' cannot be used together.")
  // Each request reads the `envFiles` of its own project, as they are then.
  const env = Object.fromEntries(Object.entries(process.env).filter(([variable]) => !fromEnvFiles.includes(variable)))
  const catalog = new Catalog({...serving, words, typed}, {cwd: resolve(cwd), env})
  ctx.onClose(() => catalog.close())
  // A name that is misspelt is better reported now than to a client that may not show it.
  if (serving.only?.length) await catalog.list(catalog.closed)

  const {Server, serveStdio} = libraries.mcpSdk() as typeof import('./sdk.js')
  const calls = new ToolCalls(catalog, serving)
  let server: InstanceType<typeof Server> | undefined
  const onChange = (): void => void server?.sendToolListChanged().catch(() => {})
  // The tools of `--search` never change.
  const watching = serving.search ? undefined : watch(() => catalog.sources(), onChange, catalog.closed).catch(() => {})

  function makeServer(): InstanceType<typeof Server> {
    const options = {
      capabilities: {tools: {listChanged: !serving.search}},
      instructions: instructionsFor(name, serving),
      inputRequired: {maxRounds: MOST_QUESTIONS},
    }
    const made = new Server({name, version}, options)
    made.setRequestHandler('tools/list', async (_, {mcpReq}) => {
      await watching
      return {tools: serving.search ? searchTools(serving.readOnly) : await catalog.list(mcpReq.signal)}
    })
    made.setRequestHandler('tools/call', ({params}, {mcpReq}) => calls.answer(params, mcpReq, made))
    return (server = made)
  }
  const connection = serveStdio(makeServer, {onerror: (error) => warning(error.message)})
  ctx.onClose(() => connection.close())
  await Promise.race([once(process.stdin, 'end'), once(process.stdin, 'close')])
}
