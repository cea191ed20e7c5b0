// `--search`: four tools through which a model finds and runs any number of commands.

import type {Effect} from '../commands/settings.js'
import {summaryOf} from '../commands/description.js'
import * as libraries from '../system/libraries.js'
import type {Tool} from './protocol.js'

const MOST_FOUND = 10
const FILLER_WORDS = new Set(
  'a an and any are as at be by can do for from how i in into is it me my of on or our please some that the this to want we what which with'.split(
    ' ',
  ),
)

const NAME = {name: {type: 'string', description: 'As search_commands returns it.'}}
const CALL = {...NAME, arguments: {type: 'object', description: 'As the inputSchema of describe_command says.'}}
const READS = {readOnlyHint: true, destructiveHint: false}

function tool(name: string, description: string, properties: object, annotations: Tool['annotations']): Tool {
  const required = Object.keys(properties).slice(0, 1)
  return {
    name,
    description,
    inputSchema: {type: 'object', properties, required, additionalProperties: false},
    annotations,
  }
}

/** The four tools. On a server that `isReadOnly`, even the last changes nothing. */
export function searchTools(isReadOnly = false): Tool[] {
  const query = {query: {type: 'string', description: 'What you want to do, in a few words.'}}
  return [
    tool('search_commands', 'Find commands by their names and help. The best match comes first.', query, READS),
    tool('describe_command', "Get a command's full help and its inputSchema.", NAME, READS),
    tool('call_read_command', "Run a command whose effect is 'read'.", CALL, READS),
    tool('call_command', 'Run any command. It may change or delete things.', CALL, {
      readOnlyHint: isReadOnly,
      destructiveHint: !isReadOnly,
    }),
  ]
}

/** The effect of a tool's command, if it says. */
export function effectOfTool({annotations}: Tool): Effect | null {
  if (!annotations) return null
  return annotations.readOnlyHint ? 'read' : annotations.destructiveHint ? 'destructive' : 'write'
}

/** The tools that fit a query, the best first. */
export function rank(tools: readonly Tool[], query: string): Tool[] {
  const {MiniSearch, stemmer} = libraries.mcpSdk() as typeof import('./sdk.js')
  const index = new MiniSearch({
    fields: ['name', 'description', 'parameters'],
    tokenize: (text) => text.split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u),
    processTerm: (word) => (FILLER_WORDS.has(word.toLowerCase()) ? null : stemmer(word)),
  })
  const wordsOf = ([key, schema]: [string, {description?: string}]): string => `${key} ${schema.description ?? ''}`
  for (const [id, {name, description, inputSchema}] of tools.entries()) {
    const parameters = Object.entries(inputSchema.properties as Record<string, object>).map(wordsOf)
    index.add({id, name, description, parameters: parameters.join(' ')})
  }
  const found = index.search(query, {
    boost: {name: 2, parameters: 0.2},
    prefix: (term) => term.length > 2,
    fuzzy: (term) => term.length > 4 && 0.2,
  })
  const exact = tools.filter(({name}) => name === query.trim())
  return [...new Set([...exact, ...found.map(({id}) => tools[id as number]!)])]
}

/** The result of `search_commands`. Where nothing fits, it says what there is. */
export function search(tools: readonly Tool[], query: string): object {
  const found = /[\p{L}\p{N}]/u.test(query) ? rank(tools, query) : tools
  const commands = found.slice(0, MOST_FOUND).map((one) => {
    return {name: one.name, summary: summaryOf({help: one.description, params: []}), effect: effectOfTool(one)}
  })
  if (found.length > 0) return {commands, total: found.length}
  const topics = [...new Set(tools.map(({name}) => name.split('_', 1)[0]))].slice(0, 5 * MOST_FOUND)
  return {commands, total: 0, note: `Nothing fits. Try other words. Names start with: ${topics.join(', ')}.`}
}
