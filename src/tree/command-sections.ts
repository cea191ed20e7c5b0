// The lists of commands in help.

import type {HelpRow, HelpSection} from '../help/page.js'
import type {Listed} from './listing.js'
import type {Node} from './node.js'
import {deprecation, withRemarks} from './parameter-help.js'
import {fillIn} from './placeholders.js'
import {BUILT_IN_SECTION, PLUGIN_SECTION} from './source.js'

const MOST_NAMES = 6
const FEW_BUILT_INS = 3

async function isHidden(node: Node): Promise<boolean | undefined> {
  return node.mount.mayBeHidden?.() !== false && (await node.describe()).hidden
}

/** The names of the first commands in a group, for one that has no help. Nothing is loaded into this process. */
async function namesIn(group: Node): Promise<string> {
  const {findsCommands, hasOwnCommands, commandNames = []} = await group.describe()
  let names = commandNames
  if (!findsCommands && !(hasOwnCommands && group.mount.describe)) {
    const children = (await group.children()).slice(0, 2 * MOST_NAMES)
    const hidden = await Promise.all(children.map(isHidden))
    names = children.filter((_, at) => !hidden[at]).map(({name}) => name)
  }
  return (names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES), '...'] : names).join(', ')
}

/** The aliases of the command `name` that help shows. */
export function shownAliases(
  {aliases = [], hiddenAliases}: Pick<Listed, 'aliases' | 'hiddenAliases'>,
  name: string,
): string {
  return aliases.filter((alias) => alias !== name && !hiddenAliases?.includes(alias)).join(', ')
}

function rowOf(node: Node, listed: Listed, summary: string, isDefault: boolean): HelpRow {
  const {name, deprecated} = listed
  const text = fillIn(summary, node, name)
  if (!isDefault && !deprecated && !listed.aliases) return {term: name, text}
  // The page of an oclif command has its aliases. They are whole ids, and too long for a list.
  const aliases = shownAliases({...listed, aliases: listed.aliases?.filter((alias) => !alias.includes(':'))}, name)
  const remarks = [isDefault ? '(default)' : '', aliases && `(alias: ${aliases})`, deprecation(deprecated)]
  return {term: name, text: withRemarks(text, ...remarks)}
}

/** The author's own sections come first, then those of plugins, and the built-ins last. */
function rankOf(title: string): number {
  if (title === BUILT_IN_SECTION) return 2
  return title.startsWith(PLUGIN_SECTION) ? 1 : 0
}

/** The commands below `node` in their sections. */
export async function commandSections(
  node: Node,
  listed: readonly Listed[],
  defaultCommand: string | undefined,
): Promise<HelpSection[]> {
  const rowsByTitle = new Map<string, HelpRow[]>([
    ['Commands', []],
    ['Custom', []],
  ])
  for (const one of listed) {
    const {name, section = 'Commands'} = one
    const group = one.isGroup && !one.summary && (await node.child(name))
    // A fault in the group is reported by its own help.
    const summary = group ? await namesIn(group).catch(() => '') : one.summary
    if (!rowsByTitle.has(section)) rowsByTitle.set(section, [])
    rowsByTitle.get(section)!.push(rowOf(node, one, summary, name === defaultCommand))
  }
  const sections: HelpSection[] = [...rowsByTitle]
    .map(([title, rows]) => ({title, rows}))
    .filter(({rows}) => rows.length > 0)
  if (node.parent && sections.length === 1 && rankOf(sections[0]!.title) > 0)
    return [{...sections[0]!, title: 'Commands'}]

  const isCrowded = !node.parent && sections.length > 1
  return sections
    .sort((a, b) => rankOf(a.title) - rankOf(b.title))
    .map((section) => {
      if (section.title !== BUILT_IN_SECTION) return section
      const isOnlyList = !node.parent && rowsByTitle.get('Commands')!.length === 0
      return {
        ...section,
        title: isOnlyList ? 'Commands' : BUILT_IN_SECTION,
        compact: isCrowded && section.rows.length > FEW_BUILT_INS,
      }
    })
}
