import {readFileSync, writeFileSync} from 'node:fs'

import {toJson} from '../commands/print-result.js'
import type {ProgramOutput, Run} from '../commands/run.js'
import type {Host} from '../host/host.js'
import {routeOfCall} from '../mcp/call-route.js'
import {NO_SUCH_TOOL, REPLY_FD, REQUEST_FD, type Progress, type Reply, type Request} from '../mcp/protocol.js'
import {servedCommands, toTool} from '../mcp/tools.js'
import {SayerError, toExitCode} from '../system/errors.js'
import {quote} from '../system/printable.js'
import {activeResources, isFileOperation} from '../system/waiting.js'
import {runUnattended} from '../terminal/answers.js'
import {warning} from '../terminal/messages.js'
import {suggest} from '../terminal/suggest.js'
import {describeInFull} from '../tree/describe.js'
import {prepareDefaults} from '../tree/preview.js'
import {dispatchRoute} from './dispatch.js'
import {endProcess} from './end-process.js'
import {failureOf, HeldOutput} from './for-programs.js'

// In milliseconds.
const PROGRESS_INTERVAL = 100
const PATIENCE = 5000

const reply = (message: Reply): void => writeFileSync(REPLY_FD, `${toJson(message, 0)}\n`)

/** Gives what follows one bar. MCP wants a figure that only grows, so a bar counts on from those before it. */
function progressReporter(): (message: string, length: number | undefined) => (steps: number) => void {
  let progress = 0
  let sentAt = 0
  return (message, length) => {
    const total = length === undefined ? undefined : progress + length
    return (steps) => {
      progress += steps
      if (steps <= 0 || (Date.now() - sentAt < PROGRESS_INTERVAL && progress !== total)) return
      sentAt = Date.now()
      const step: Progress = {progress, total: total && Math.max(total, progress), message: message || undefined}
      reply({progress: step})
    }
  }
}

/** What a resource of Node's is called in a message. */
function kindOf(resource: string): string {
  if (isFileOperation(resource)) return 'a file operation'
  if (resource === 'Timeout' || resource === 'Immediate') return 'a timer'
  if (resource === 'ProcessWrap') return 'a child process'
  if (resource === 'FSEventWrap' || resource === 'StatWatcher') return 'a file watcher'
  return /TCP|UDP|Pipe|Connect/.test(resource) ? 'a socket or a pipe' : resource
}

/** The reply is sent as the process exits, since what a command has left running may still fail. */
function outputAsReply(run: Run, resultIn: (returned: unknown) => unknown): ProgramOutput {
  let result: unknown = null
  let failure: unknown
  let note: string | undefined
  process.on('exit', () => {
    const code = process.exitCode
    reply({result, note, error: code ? failureOf(failure, toExitCode(code), run) : undefined})
  })
  function cutOff(): void {
    const kinds = [...new Set(activeResources().map(kindOf))].join(', ') || 'other work'
    note = `Warning: ${PATIENCE / 1000} seconds after the command had returned, the call cut off what was left: ${kinds}.`
    void endProcess({exitCode: run.readExitCode(), isUrgent: true})
  }
  return {
    keep: (returned) => (result = JSON.parse(toJson(resultIn(returned), 0) ?? 'null') as unknown),
    end(error) {
      failure = error
      setTimeout(cutOff, PATIENCE).unref()
    },
    release() {},
  }
}

/** Answer one request of the MCP server, in the process that it has started for that. */
export async function answerCall(run: Run, openHost: (words: readonly string[]) => Promise<Host>): Promise<unknown> {
  const request = JSON.parse(readFileSync(REQUEST_FD, 'utf8')) as Request
  // One stream keeps what is printed in its order.
  new HeldOutput().divert()
  const why = "A tool asks nothing, and is confirmed only if the server was started with '--yes'."
  runUnattended({why, agrees: request.yes, watchProgress: progressReporter()})
  let isListOfOne = false
  run.programOutput = outputAsReply(run, (value) => (isListOfOne ? (value as unknown[] | undefined)?.[0] : value))

  const host = await openHost(request.words)
  for (const message of host.setup.warnings) warning(message)
  host.indexing.showsProgress = false
  const {call} = request
  const root = host.newRoot()
  root.typed = new Map(request.typed.map(([key, typed]) => [key, {...typed, omitted: new Set(typed.omitted)}]))
  const served = await servedCommands(root, request, !call)
  if (!call) {
    await describeInFull([...served.values()])
    await prepareDefaults([...served.values()], 'user')
    return [...served].map(([name, node]) => toTool(name, node))
  }
  const node = served.get(call.name)
  if (!node)
    throw new SayerError(`No such tool ${quote(call.name)}.${suggest(call.name, [...served.keys()])}`, {
      code: NO_SUCH_TOOL,
    })
  const found = await routeOfCall(node, call.values)
  const above = node.parent
  // A chain returns a list.
  isListOfOne =
    above?.lastNamed.description.chain === true && !above.levels.some(({spec}) => spec.settings.resultCallback)
  return dispatchRoute(host, found)
}
