import type {HelpPage} from '../help/page.js'
import {tidy} from '../help/prose.js'
import {commandSections, shownAliases} from './command-sections.js'
import type {Reader} from './defaults.js'
import {describeInFull} from './describe.js'
import {listChildren} from './listing.js'
import type {Node} from './node.js'
import {deprecation, parameterSections} from './parameter-help.js'
import {fillIn} from './placeholders.js'
import {prepareDefaults} from './preview.js'
import {defaultCommandOf, mountedAt, unnamedGroupsAt} from './unnamed.js'
import {usageOf} from './usage.js'

/** What a page says below the command's own text. */
function remarksOn({description, name}: Node): string[] {
  const {deprecated, oclif} = description
  const aliases = shownAliases(description, name)
  const state = oclif?.state && !deprecated ? `This command is in ${oclif.state}.` : ''
  return [deprecation(deprecated), state, aliases && `Aliases: ${aliases}`]
}

/** The usage line, or the lines that a plain oclif command has written in its place. */
function usageLines(node: Node, defaultCommand: string | undefined): string {
  const own = [node.description.oclif?.usage ?? []].flat()
  return own.map((line) => `${node.names[0]} ${fillIn(line, node)}`).join('\n') || usageOf(node, defaultCommand)
}

/** The help page of a command that has been loaded or described, and the errors of the broken commands below it. */
export async function pageOf(node: Node, reader: Reader): Promise<{page: HelpPage; errors: unknown[]}> {
  const {help, shortHelp, epilog = '', examples = []} = node.description
  const {listed, errors} = await listChildren(node)
  const unnamed = await unnamedGroupsAt(node)
  const mounted = await mountedAt(node)
  const defaultCommand = await defaultCommandOf(node)
  const withOptions = mounted.filter(({description}) => description.params.length > 0)
  // A group that does not load is reported by its commands.
  await describeInFull(withOptions).catch(() => {})
  await prepareDefaults(withOptions, 'anyone').catch(() => {})
  const page: HelpPage = {
    path: node.names,
    usage: usageLines(node, defaultCommand),
    help: [tidy(fillIn(help ?? shortHelp ?? '', node)), ...remarksOn(node)].filter(Boolean).join('\n\n'),
    parameters: parameterSections(node, withOptions, reader),
    commands: await commandSections(node, listed, defaultCommand),
    examples: [examples].flat().map((example) => {
      const {command, description} = typeof example === 'string' ? {command: example, description: ''} : example
      return {term: fillIn(command, node).trim(), text: fillIn(description, node)}
    }),
    epilog: tidy(epilog),
  }
  return {page, errors: [...errors, ...unnamed.errors]}
}
