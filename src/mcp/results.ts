// What a model gets back from a call.

import type {CallToolResult} from '@modelcontextprotocol/server'

import {Excerpt, type Answer} from './child.js'

// In characters. A client refuses a message of some megabytes, and a model far less.
const MOST_RETURNED = 500_000

/** A control sequence, a command such as a link or a title, or any other escape. */
// eslint-disable-next-line no-control-regex -- these are what it is to find
const ESCAPES = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b[\]P^_][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b(?:[ -/]*[0-~])?/g

/** Data with no terminal escape in any of its texts. */
export function withoutEscapes<Data>(data: Data): Data {
  const strip = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? value.replace(ESCAPES, '') : value
  return JSON.parse(JSON.stringify(data, strip)) as Data
}

/** A text of which the middle is cut, if it is too long for a client. */
export function limited(text: string): string {
  return new Excerpt(MOST_RETURNED).add(text).toString()
}

/** What a failure says besides its message. The code `ERROR` says nothing. */
function detailsOf({code, suggestions = [], ref}: NonNullable<Answer['error']>): string {
  const lines = [
    code !== 'ERROR' && `Code: ${code}`,
    ...suggestions.map((text) => `Try: ${text}`),
    ref && `Reference: ${ref}`,
  ]
  return lines.filter(Boolean).join('\n')
}

/** The result of a tool for the answer of its child process. */
export function toToolResult(answer: Answer, isTextOnly = false): CallToolResult {
  const {result = null, error, printed: output, note} = withoutEscapes(answer)
  const json = JSON.stringify(result)
  const texts: string[] = []
  if (error) texts.push(`Error: ${error.message}`)
  if (result !== null || (!error && !output)) texts.push(typeof result === 'string' ? result : json)
  texts.push(output, note ?? '', error ? detailsOf(error) : '')
  const content = texts.filter(Boolean).map((text) => ({type: 'text' as const, text: limited(text)}))
  if (error) return {content, isError: true}
  if (isTextOnly || json.length > MOST_RETURNED) return {content}
  const isObject = typeof result === 'object' && result !== null && !Array.isArray(result)
  return {content, structuredContent: isObject ? result : {result, ...(output && {output})}}
}
