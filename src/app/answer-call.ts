import {readFileSync, writeFileSync} from 'node:fs'

import type {OclifError} from '../commands/oclif-members.js'
import {toJson} from '../commands/print-result.js'
import type {ProgramOutput, Run} from '../commands/run.js'
import {commandSources} from '../host/command-sources.js'
import type {Host} from '../host/host.js'
import {routeOfCall} from '../mcp/call-route.js'
import {REPLY_FD, REQUEST_FD, type Call, type Progress, type Reply, type Request} from '../mcp/protocol.js'
import {OCLIF_HINT, reword} from '../mcp/reword.js'
import {listTools, loadTool} from '../mcp/served.js'
import {TO_CONFIRM} from '../mcp/tool.js'
import {toExitCode, UsageError} from '../system/errors.js'
import {divertStdout} from '../system/standard-streams.js'
import {activeResources, isFileOperation} from '../system/waiting.js'
import {runUnattended, type Unattended} from '../terminal/answers.js'
import {warning} from '../terminal/messages.js'
import type {Node} from '../tree/node.js'
import {dispatchRoute} from './dispatch.js'
import {endProcess} from './end-process.js'
import {failureOf} from './for-programs.js'

// In milliseconds.
const PROGRESS_INTERVAL = 100
const PATIENCE = 5000

const reply = (message: Reply): void => writeFileSync(REPLY_FD, `${toJson(message, 0)}\n`)

/**
 * Returns a function that follows one bar. MCP wants a figure that only grows, so a bar counts on from those before it.
 */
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

/** How a failure is reported to a model. `node` is the command of the call, if that has been found. */
function errorOf(failure: unknown, exitCode: number, run: Run, node: Node | undefined): Reply['error'] {
  const told = failureOf(failure, exitCode, run)
  const {oclif, suggestions, ref} = (failure ?? {}) as OclifError
  // oclif's parser has no one class for its errors, but ends them all alike.
  const isAboutInput = failure instanceof UsageError || told.message.endsWith(OCLIF_HINT)
  return {
    ...told,
    message: node && isAboutInput ? reword(told.message, node) : told.message,
    suggestions: oclif && Array.isArray(suggestions) ? suggestions.map((text) => run.redact(String(text))) : undefined,
    ref: oclif && ref && run.redact(String(ref)),
  }
}

/** A command's result as JSON data. A chain returns a list, of which a tool is the only step. */
function resultOf(returned: unknown, node: Node | undefined): unknown {
  const above = node?.parent
  const isListed = above?.lastNamed.description.chain && !above.levels.some(({spec}) => spec.settings.resultCallback)
  return JSON.parse(toJson(isListed ? (returned as unknown[] | undefined)?.[0] : returned, 0) ?? 'null')
}

/** What a generator has yielded before the run was cut short, if anything. */
function yieldedSoFar(run: Run, node: Node | undefined): unknown {
  try {
    const values = resultOf(run.top.resultSoFar, node)
    return Array.isArray(values) && values.length > 0 ? values : null
  } catch {
    return null
  }
}

/** The reply is sent as the process exits, since what a command has left running may still fail. */
function outputAsReply(run: Run, tool: () => Node | undefined): ProgramOutput {
  let result: unknown = null
  let failure: unknown
  let note: string | undefined
  process.on('exit', () => {
    const code = process.exitCode
    const error = code ? errorOf(failure, toExitCode(code), run, tool()) : undefined
    reply({result: result ?? yieldedSoFar(run, tool()), note, error})
  })
  function cutOff(): void {
    const kinds = [...new Set(activeResources().map(kindOf))].join(', ') || 'other work'
    note = `Warning: ${PATIENCE / 1000} seconds after the command had returned, the call cut off what was left: ${kinds}.`
    void endProcess({exitCode: run.readExitCode(), isUrgent: true})
  }
  return {
    keep: (returned) => (result = resultOf(returned, tool())),
    end(error) {
      failure = error
      setTimeout(cutOff, PATIENCE).unref()
    },
    release() {},
  }
}

/** What puts the confirmations of a call to the client's user, who must see what they are about. */
async function askingUser({name, values}: Call, run: Run): Promise<Unattended['confirm']> {
  const {questioner} = await import('../mcp/questions.js')
  const ask = questioner((question) => reply({question}))
  const given = Object.keys(values).length > 0 ? ` with ${JSON.stringify(values)}` : ''
  return (text) => ask(run.redact(`${text}\n\nAsked by ${name}${given}.`))
}

/** Answer one request of the MCP server, in the process that it has started for that. */
export async function answerCall(run: Run, openHost: (words: readonly string[]) => Promise<Host>): Promise<unknown> {
  const request = JSON.parse(readFileSync(REQUEST_FD, 'utf8')) as Request
  const {task} = request
  // One stream keeps what is printed in its order.
  divertStdout()
  let confirm: Unattended['confirm']
  if (request.yes) confirm = async () => true
  else if (task.kind === 'call' && task.mayAsk) confirm = await askingUser(task, run)
  const why = 'A tool cannot ask for a value.'
  runUnattended({why, confirm, whyNotConfirmed: TO_CONFIRM, watchProgress: progressReporter()})
  const found: {tool?: Node} = {}
  run.programOutput = outputAsReply(run, () => found.tool)

  const host = await openHost(request.words)
  if (task.kind === 'sources') return commandSources(host)
  for (const message of host.setup.warnings) warning(message)
  Object.assign(host.indexing, {showsProgress: false, skipsManifests: task.kind === 'list'})
  const root = host.newRoot()
  root.typed = new Map(request.typed.map(([key, typed]) => [key, {...typed, omitted: new Set(typed.omitted)}]))
  if (task.kind === 'list') return listTools(root, request, task.known)
  found.tool = await loadTool(root, task, request)
  return dispatchRoute(host, routeOfCall(found.tool, task.values))
}
