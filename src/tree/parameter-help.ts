import type {HelpRow, HelpSection} from '../help/page.js'
import {hasStructure, tidy} from '../help/prose.js'
import {configData, configPairs, configText, isConfigMap} from '../params/config-value.js'
import {variablesOf, type ParamInfo, type WordInfo} from '../params/param-info.js'
import {findDefault, type Reader} from './defaults.js'
import type {Node} from './node.js'
import {globalsAt, helpFlagsAt, helpOptionAt, jsonOptionAt, withOffFlags} from './options.js'
import {fillIn} from './placeholders.js'
import {isSpeltOut, mayPublish} from './preview.js'

/** The mark of something deprecated, or nothing. */
export function deprecation(deprecated: boolean | string | undefined): string {
  return deprecated ? `(deprecated${deprecated === true ? '' : `: ${deprecated}`})` : ''
}

/** `text` with remarks at its end, or below it if it has several paragraphs. */
export function withRemarks(text: string, ...remarks: string[]): string {
  return [text, remarks.filter(Boolean).join(' ')].filter(Boolean).join(hasStructure(text) ? '\n\n' : ' ')
}

const wordMetavar = ({name, choices}: WordInfo): string => (choices ? `[${choices.join('|')}]` : name.toUpperCase())

function flagList(flags: readonly string[]): string {
  return flags.toSorted((a, b) => Number(b.length === 2) - Number(a.length === 2)).join(', ')
}

function termOf({kind, flags, offFlags = [], words, metavar, switches, optionalValue, repeats}: ParamInfo): string {
  if (kind === 'argument') return `${metavar}${repeats ? '...' : ''}`
  const sides = switches?.map((one) => one.flags) ?? [flags, offFlags].filter((side) => side.length > 0)
  const names = sides.map(flagList).join(' / ')
  if (words.length === 0) return names
  if (!optionalValue) return `${names} ${metavar ?? words.map(wordMetavar).join(' ')}`
  const value = metavar ?? words[0]!.choices?.join('|') ?? wordMetavar(words[0]!)
  if (optionalValue === 'next') return `${names} [${value}]`
  // A short flag would take an equals sign as a part of its value.
  return `${names}[${flags.some((flag) => flag.length > 2) ? '=' : ''}${value}]`
}

function notesOf(info: ParamInfo, envPrefix: string | undefined): string {
  const {kind, words, metavar, defaultText, delimiter} = info
  const variables = variablesOf(info, envPrefix)
  // Where a name stands in place of the type, the type and its choices are shown in the notes.
  const types = metavar === undefined ? [] : words.map(({name, choices}) => choices?.join('|') ?? name)
  const notes = [
    types.some((type) => type !== 'text' && type !== 'value') && types.join(' '),
    ...words.map(({range, format}) => range ?? format),
    variables.length > 0 && `env: ${variables.join(', ')}`,
    defaultText !== undefined && `default: ${defaultText.replace(/\s*\n\s*/g, ' ')}`,
    delimiter !== undefined && `separated by '${delimiter}'`,
    kind === 'option' && info.repeats && 'repeatable',
    info.passThrough && 'takes unknown options too',
    info.required && 'required',
  ].filter(Boolean)
  return notes.length > 0 ? `[${notes.join('; ')}]` : ''
}

function rowsOf(info: ParamInfo, envPrefix: string | undefined): HelpRow[] {
  const remarks = [deprecation(info.deprecated), notesOf(info, envPrefix)]
  const row = {term: termOf(info), text: withRemarks(tidy(info.help ?? ''), ...remarks)}
  if (!info.switches?.some(({help}) => help)) return [row]
  const each = info.switches.map(({flags, help = ''}) => ({term: flagList(flags), text: tidy(help)}))
  if (info.help) return [row, ...each]
  return each.map(({term, text}, index) => ({term, text: index === 0 ? withRemarks(text, ...remarks) : text}))
}

function showConfigured(value: unknown): string {
  if (Array.isArray(value)) return value.map(showConfigured).join(', ')
  if (!isConfigMap(value)) return configText(value) ?? String(value)
  return configPairs(value).join(', ')
}

/** `info` with the default that is in force. That of a secret is not shown, nor published if it may hold one. */
function inForce(owner: Node, info: ParamInfo, reader: Reader): ParamInfo {
  const found = findDefault(owner, info, reader)
  if (!found) {
    const isShown = reader === 'user' || isSpeltOut(info.defaultText?.split(', '), owner.indexed?.readsEnvironmentIn)
    return isShown ? info : {...info, defaultText: undefined}
  }
  const isShown = !info.hidesDefault && (reader === 'user' || mayPublish(found))
  const isJson = info.words[0]?.name === 'json' && configText(found.value) === undefined
  const text = isJson ? JSON.stringify(configData(found.value)) : showConfigured(found.value)
  return {...info, required: false, defaultText: (isShown && text) || undefined}
}

/** The title for the options of a group that is around only some of the commands that a page lists. */
function titleOf({mount: {origin}}: Node): string {
  if (origin.plugin === '') return 'Options'
  return `Options for ${origin.section === 'Custom' ? 'custom commands' : `the commands of ${origin.plugin}`}`
}

/** The lists of arguments and options in the help of `node`, with those of the unnamed groups that are `mounted` there. */
export function parameterSections(node: Node, mounted: readonly Node[], reader: Reader): HelpSection[] {
  const spell: typeof withOffFlags = reader === 'user' ? withOffFlags : (_, params) => [...params]
  const sections = new Map<string, HelpRow[]>([
    ['Arguments', []],
    ['Options', []],
  ])
  function add(title: string, owner: Node, info: ParamInfo): void {
    if (info.hidden) return
    const shown = {...inForce(owner, info, reader), help: info.help && fillIn(info.help, node)}
    sections.set(title, [...(sections.get(title) ?? []), ...rowsOf(shown, owner.envPrefix)])
  }
  for (const info of spell(node, node.description.params).concat(jsonOptionAt(node) ?? []))
    add(info.kind === 'argument' ? 'Arguments' : (info.section?.replace(/:$/, '') ?? 'Options'), node, info)
  const help = helpOptionAt(node)
  // A plain oclif command may declare `--help` itself.
  if (help && !node.description.params.some(({flags}) => flags.includes(help.flags[0]!)))
    add('Options', node, helpFlagsAt(node) ? help : {...help, flags: help.flags.slice(0, 1)})
  for (const {owner, info} of globalsAt(node, spell)) add('Global options', owner, info)
  for (const owner of mounted) {
    for (const info of spell(owner, owner.description.params))
      if (info.kind === 'option') add(titleOf(owner), owner, info)
  }
  return [...sections].map(([title, rows]) => ({title, rows})).filter(({rows}) => rows.length > 0)
}
