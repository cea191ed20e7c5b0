import type {HelpPage, HelpRow, HelpSection} from '../help/page.js'
import {tidy} from '../help/prose.js'
import type {Reader} from './defaults.js'
import {listChildren, type Listed} from './listing.js'
import type {Node} from './node.js'
import {deprecation, parameterSections, withRemarks} from './parameter-help.js'
import {fillIn} from './placeholders.js'
import {prepareDefaults} from './preview.js'
import {defaultCommandOf, mountedAt, unnamedGroupsAt} from './unnamed.js'
import {usageOf} from './usage.js'

function commandSections(node: Node, listed: readonly Listed[], defaultCommand?: string): HelpSection[] {
  const sections = new Map<string, HelpRow[]>([
    ['Commands', []],
    ['Custom', []],
  ])
  listed.forEach(({name, summary, section = 'Commands', deprecated}) => {
    const text = fillIn(summary, node, name)
    if (!sections.has(section)) sections.set(section, [])
    const isMarked = deprecated || name === defaultCommand
    const marked = isMarked && withRemarks(text, name === defaultCommand ? '(default)' : '', deprecation(deprecated))
    sections.get(section)!.push({term: name, text: marked || text})
  })
  return [...sections].map(([title, rows]) => ({title, rows}))
}

/** The help page of a command that has been loaded or described, and the errors of the broken commands below it. */
export async function pageOf(node: Node, reader: Reader): Promise<{page: HelpPage; errors: unknown[]}> {
  const {help, shortHelp, epilog = '', examples = [], deprecated} = node.description
  const {listed, errors} = await listChildren(node)
  const unnamed = await unnamedGroupsAt(node)
  const mounted = await mountedAt(node)
  const defaultCommand = await defaultCommandOf(node)
  const withOptions = mounted.filter(({description}) => description.params.length > 0)
  // A group that does not load is reported by its commands.
  await prepareDefaults(withOptions, 'anyone').catch(() => {})
  const page: HelpPage = {
    path: node.names,
    usage: usageOf(node, defaultCommand),
    help: [tidy(fillIn(help ?? shortHelp ?? '', node)), deprecation(deprecated)].filter(Boolean).join('\n\n'),
    parameters: parameterSections(node, withOptions, reader),
    commands: commandSections(node, listed, defaultCommand).filter(({rows}) => rows.length > 0),
    examples: [examples].flat().map((example) => {
      const {command, description} = typeof example === 'string' ? {command: example, description: ''} : example
      return {term: fillIn(command, node).trim(), text: fillIn(description, node)}
    }),
    epilog: tidy(epilog),
  }
  return {page, errors: [...errors, ...unnamed.errors]}
}
