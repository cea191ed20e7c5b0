// In the server: the answers to `tools/call`.

import {isDeepStrictEqual} from 'node:util'

import type {
  CallToolResult,
  ClientCapabilities,
  InputRequiredResult,
  Server,
  ServerContext,
} from '@modelcontextprotocol/server'

import {isConfigMap} from '../params/config-value.js'
import {SayerError, UsageError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'
import {suggest} from '../terminal/suggest.js'
import {RunningCall, WaitingCalls} from './calls.js'
import type {Catalog} from './catalog.js'
import type {Answer} from './child.js'
import {NO_SUCH_TOOL, type Call, type Progress, type Serving, type Tool} from './protocol.js'
import {limited, toToolResult, withoutEscapes} from './results.js'
import {effectOfTool, rank, search, searchTools} from './search.js'

type Values = Readonly<Record<string, unknown>>
type Params = {readonly name: string; readonly arguments?: Values}
type McpRequest = ServerContext['mcpReq']
type Result = CallToolResult | InputRequiredResult

const QUESTION = 'confirm'
const MOST_SUGGESTED = 5

const sdk = (): typeof import('./sdk.js') => libraries.mcpSdk() as typeof import('./sdk.js')
const refusal = (message: string): Error => new (sdk().ProtocolError)(sdk().ProtocolErrorCode.InvalidParams, message)

/** Whether the client can show its user a form. A newer one says so with each request. */
function canElicit({envelope}: McpRequest, server: Server): boolean {
  const declared = Reflect.get(envelope ?? {}, sdk().CLIENT_CAPABILITIES_META_KEY) as ClientCapabilities | undefined
  const {elicitation} = declared ?? server.getClientCapabilities() ?? {}
  return elicitation !== undefined && (elicitation.form !== undefined || elicitation.url === undefined)
}

function unknownCommand(name: string, tools: readonly Tool[]): SayerError {
  const names = tools.map((tool) => tool.name)
  const related = rank(tools, name).slice(0, MOST_SUGGESTED)
  const others = related.length > 0 ? ` Related: ${related.map((tool) => tool.name).join(', ')}.` : ''
  const message = `No such command ${quote(name)}.${suggest(name, names)}${others} Use search_commands to find one.`
  return new SayerError(message, {code: NO_SUCH_TOOL})
}

/** The values for one of the four tools of `--search`, checked. */
function checked({inputSchema}: Tool, values: Values): {text: string; values: Values} {
  const keys = Object.keys(inputSchema.properties as object)
  const unknown = Object.keys(values).find((key) => !keys.includes(key))
  if (unknown !== undefined)
    throw new UsageError(`No such parameter ${quote(unknown)}. It takes ${keys.map(quote).join(' and ')}.`)
  const [text, inner] = [values[keys[0]!], values.arguments ?? {}]
  if (typeof text !== 'string') throw new UsageError(`The parameter ${quote(keys[0]!)} must be given, as text.`)
  if (!isConfigMap(inner)) throw new UsageError("The parameter 'arguments' must be an object.")
  return {text, values: inner}
}

/** Answers the calls of one server. */
export class ToolCalls {
  readonly #waiting = new WaitingCalls()

  constructor(
    readonly catalog: Catalog,
    readonly serving: Serving,
  ) {}

  async answer(params: Params, request: McpRequest, server: Server): Promise<Result> {
    const {name, arguments: values = {}} = params
    const state = request.requestState()
    if (state !== undefined) return this.#follow(this.#resume(state, {name, values}, request), request)
    const start = (call: Omit<Call, 'path'>): Promise<Result> => {
      const mayAsk = this.serving.ask === true && canElicit(request, server)
      const running = new RunningCall({name, values}, (signal, listeners) =>
        this.catalog.call({...call, mayAsk}, signal, listeners),
      )
      return this.#follow(running, request)
    }
    if (!this.serving.search) return start({name, values})

    const tool = searchTools().find((one) => one.name === name)
    if (!tool) throw refusal(`No such tool ${quote(name)}. Run a command through call_command.`)
    try {
      const given = checked(tool, values)
      if (name.startsWith('call_'))
        return await start({name: given.text, values: given.values, mustRead: name !== 'call_command'})
      const tools = await this.catalog.list(request.signal)
      if (name === 'search_commands') return this.#result({result: search(tools, given.text), printed: ''})
      const found = tools.find((one) => one.name === given.text)
      if (!found) throw unknownCommand(given.text, tools)
      return this.#result({result: {...found, annotations: undefined, effect: effectOfTool(found)}, printed: ''})
    } catch (thrown) {
      if (!(thrown instanceof SayerError)) throw thrown
      return this.#result({error: {message: thrown.message, code: String(thrown.code), exitCode: 1}, printed: ''})
    }
  }

  #result(answer: Answer): CallToolResult {
    return toToolResult(answer, this.serving.textOnly)
  }

  /** The call that waits under `state`, with the answer that the request brings. Without one, it asks again. */
  #resume(state: unknown, identity: object, {inputResponses}: McpRequest): RunningCall {
    const call = this.#waiting.take(String(state))
    if (!call || !isDeepStrictEqual(call.identity, identity)) {
      call?.cancel()
      throw refusal("The 'requestState' is unknown, used, expired or for another call. Nothing more was run.")
    }
    const response = sdk().inputResponse(inputResponses, QUESTION)
    // The form has no fields, but a client may add one of its own.
    if (response.kind === 'elicit')
      call.reply(response.action === 'accept' && !Object.values(response.content ?? {}).includes(false))
    return call
  }

  async #follow(call: RunningCall, request: McpRequest): Promise<Result> {
    const progressToken = request._meta?.progressToken
    function onProgress(progress: Progress): void {
      if (progressToken === undefined) return
      request
        .notify({method: 'notifications/progress', params: {progressToken, ...withoutEscapes(progress)}})
        .catch(() => {})
    }
    const turn = await call.next(request.signal, onProgress)
    if ('question' in turn) {
      const {inputRequired} = sdk()
      const message = limited(withoutEscapes(turn.question))
      const form = inputRequired.elicit({message, requestedSchema: {type: 'object', properties: {}}})
      return inputRequired({inputRequests: {[QUESTION]: form}, requestState: this.#waiting.keep(call)})
    }
    const {error} = turn.answer
    if (error?.code !== NO_SUCH_TOOL) return this.#result(turn.answer)
    if (!this.serving.search) throw refusal(error.message)
    const {name} = (call.identity as {values: {name: string}}).values
    const {message} = unknownCommand(name, await this.catalog.list(request.signal))
    return this.#result({error: {...error, message}, printed: ''})
  }
}
