import {HELP_KEY, withHelpOption} from '../commands/description.js'
import type {HelpPage, HelpRow, HelpSection} from '../help/page.js'
import {variablesOf, type ParamInfo, type WordInfo} from '../params/param-info.js'
import {listChildren, type Listed} from './listing.js'
import type {Node} from './node.js'
import {usageOf} from './usage.js'

const wordMetavar = ({name, choices}: WordInfo): string => (choices ? `[${choices.join('|')}]` : name.toUpperCase())

function deprecation(deprecated: boolean | string | undefined): string {
  return deprecated ? `(deprecated${deprecated === true ? '' : `: ${deprecated}`})` : ''
}

const sentence = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' ')

function optionTerm({key, flags, offFlags = [], words, metavar, switches}: ParamInfo): string {
  if (key === HELP_KEY) return flags[0]!
  const list = (names: readonly string[]): string =>
    names.toSorted((a, b) => Number(b.length === 2) - Number(a.length === 2)).join(', ')
  const names = switches
    ? flags.join(' / ')
    : [flags, offFlags]
        .filter((side) => side.length > 0)
        .map(list)
        .join(' / ')
  return words.length === 0 ? names : `${names} ${metavar ?? words.map(wordMetavar).join(' ')}`
}

function parameterRow(info: ParamInfo, envPrefix: string | undefined): HelpRow {
  const {kind, words, metavar, defaultText} = info
  const variables = variablesOf(info, envPrefix)
  // Where a name stands in place of the type, the type and its choices are told in the notes.
  const types = metavar === undefined ? [] : words.map(({name, choices}) => choices?.join('|') ?? name)
  const notes = [
    types.some((type) => type !== 'text' && type !== 'value') && types.join(' '),
    ...words.map(({range}) => range),
    variables.length > 0 && `env: ${variables.join(', ')}`,
    defaultText !== undefined && `default: ${defaultText}`,
    kind === 'option' && info.repeats && 'repeatable',
    info.required && 'required',
  ].filter(Boolean)
  return {
    term: kind === 'argument' ? `${metavar}${info.repeats ? '...' : ''}` : optionTerm(info),
    text: sentence(info.help, deprecation(info.deprecated), notes.length > 0 ? `[${notes.join('; ')}]` : ''),
  }
}

/** Fill in the two placeholders that oclif commands commonly have, for `node` or its `child`. Nothing is evaluated. */
export function fillIn(text: string, node: Node, child?: string): string {
  if (!text.includes('<%')) return text
  const [bin, ...names] = [...node.lineage.map(({name}) => name), ...(child === undefined ? [] : [child])]
  return text.replace(/<%[=-]\s*(config\.bin|command\.id)\s*%>/g, (_, key) =>
    key === 'config.bin' ? bin! : names.join(' '),
  )
}

function commandSections(node: Node, listed: readonly Listed[]): HelpSection[] {
  const sections = new Map<string, HelpRow[]>([
    ['Commands', []],
    ['Custom', []],
  ])
  listed.forEach(({name, summary, section = 'Commands', deprecated}) => {
    const text = fillIn(summary, node, name)
    if (!sections.has(section)) sections.set(section, [])
    sections.get(section)!.push({term: name, text: deprecated ? sentence(text, deprecation(true)) : text})
  })
  return [...sections].map(([title, rows]) => ({title, rows}))
}

/** The help page of a command that has been loaded or described, and the errors of the broken commands below it. */
export async function pageOf(node: Node): Promise<{page: HelpPage; errors: unknown[]}> {
  const {help, shortHelp, epilog = '', examples = [], deprecated, params} = node.description
  const {listed, errors} = await listChildren(node)
  const rowsOf = (wanted: ParamInfo['kind']): HelpRow[] =>
    withHelpOption(params)
      .filter(({kind, hidden}) => kind === wanted && !hidden)
      .map((info) => parameterRow(info, node.envPrefix))
  const parameters = [
    {title: 'Arguments', rows: rowsOf('argument')},
    {title: 'Options', rows: rowsOf('option')},
  ]
  const page: HelpPage = {
    path: node.lineage.map(({name}) => name),
    usage: usageOf(node),
    help: [dedent(fillIn(help ?? shortHelp ?? '', node)), deprecation(deprecated)].filter(Boolean).join('\n\n'),
    parameters: parameters.filter(({rows}) => rows.length > 0),
    commands: commandSections(node, listed).filter(({rows}) => rows.length > 0),
    examples: [examples].flat().map((example) => {
      const {command, description} = typeof example === 'string' ? {command: example, description: ''} : example
      return {term: fillIn(command, node).trim(), text: fillIn(description, node)}
    }),
    epilog: dedent(epilog),
  }
  return {page, errors}
}

/** Take out the indentation that text gets from the source code around it. */
function dedent(text: string): string {
  const [first = '', ...rest] = text.trimEnd().split(/\r?\n/)
  const indents = rest.filter((line) => line.trim()).map((line) => line.search(/\S/))
  // After a first line with a colon at its end, the indentation is the author's own.
  const margin = first.endsWith(':') ? 0 : Math.min(...indents)
  return [first, ...rest.map((line) => line.slice(margin))].join('\n').trim()
}
