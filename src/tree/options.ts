// The options that a command accepts are more than it declares. The router, help and TAB all take them from here.

import {lacksOffFlag, negations, spellings, type ParamInfo} from '../params/param-info.js'
import {findDefault, isSetByEnvironment} from './defaults.js'
import type {Node} from './node.js'

/** The key of the help option. */
export const HELP_KEY = '--help'

/** The key of the option that `json: true` adds. */
export const JSON_KEY = '--json'

/** An option of a group above. */
export interface GlobalOption {
  readonly owner: Node
  readonly info: ParamInfo
}

/** Whether a command takes all that it does not declare. Our own options, and global ones, then go before its name. */
const passesThrough = (node: Node): boolean => node.scannable.some(({passThrough}) => passThrough)

/** The help option, under those of its spellings that `params` leave free. */
export function helpOption(
  params: readonly ParamInfo[],
  wanted: readonly string[] = ['--help', '-h'],
): ParamInfo | undefined {
  const taken = new Set(params.flatMap(spellings))
  const flags = wanted.filter((flag) => !taken.has(flag)).sort((a, b) => b.length - a.length)
  return flags.length === 0
    ? undefined
    : {key: HELP_KEY, kind: 'option', flags, words: [], help: 'Show this message and exit.'}
}

/** The `helpFlags` that hold at `node`, if it or a group above has any. */
export function helpFlagsAt(node: Node): readonly string[] | undefined {
  return node.description.helpFlags ?? (node.parent && helpFlagsAt(node.parent))
}

/** The help option of `node`. A command that passes unknown options on does so with `-h` too. */
export function helpOptionAt(node: Node): ParamInfo | undefined {
  const {isGroup, isOclif, ignoreUnknownOptions, helpFlags} = node.description
  if (passesThrough(node) && !helpFlags) return undefined
  const wanted = helpFlagsAt(node) ?? ['--help', '-h']
  const passesOn = ignoreUnknownOptions && !isGroup && !helpFlags
  // oclif answers `--help` itself, whatever a command declares under that name.
  const own = node.scannable.filter(({key}) => !isOclif || key !== 'help')
  const params = [...own, ...globalsAt(node).map(({info}) => info)]
  return helpOption(params, passesOn ? wanted.filter((flag) => flag !== '-h') : wanted)
}

/** The option that `json: true` adds, unless `node` has one of that name. A plain oclif command has its own or none. */
export function jsonOptionAt(node: Node): ParamInfo | undefined {
  const {json} = node.lineage.findLast(({description}) => description.json !== undefined)?.description ?? {}
  if (json !== true || node.description.isOclif || passesThrough(node)) return undefined
  const params = [...node.scannable, ...globalsAt(node).map(({info}) => info)]
  if (params.some((param) => spellings(param).includes(JSON_KEY))) return undefined
  return {key: JSON_KEY, kind: 'option', flags: [JSON_KEY], words: [], help: 'Print the result as JSON.'}
}

/** `params` of `node`, in which a boolean that an environment variable or config sets has its `--no-` spelling. */
export function withOffFlags(node: Node, params: readonly ParamInfo[]): ParamInfo[] {
  return params.map((info) => {
    if (!lacksOffFlag(info) || !(isSetByEnvironment(node, info) || findDefault(node, info))) return info
    const taken = params.flatMap(spellings)
    return {...info, offFlags: negations(info.flags).filter((flag) => !taken.includes(flag))}
  })
}

/** `info` without the spellings that are `taken`, if it has others. Those are then taken too. */
export function claim(info: ParamInfo, taken: Set<string>): ParamInfo | undefined {
  const isFree = (flag: string): boolean => !taken.has(flag)
  const switches = info.switches
    ?.map((one) => ({...one, flags: one.flags.filter(isFree)}))
    .filter(({flags}) => flags.length > 0)
  const left = {...info, flags: info.flags.filter(isFree), offFlags: info.offFlags?.filter(isFree), switches}
  for (const flag of spellings(left)) taken.add(flag)
  return spellings(left).length > 0 ? left : undefined
}

/** The global options of the groups above `node`, nearest first. A nearer parameter keeps its spellings. */
export function globalsAt(node: Node, spell = withOffFlags): GlobalOption[] {
  const taken = new Set(node.scannable.flatMap(spellings))
  const found: GlobalOption[] = []
  for (const owner of passesThrough(node) ? [] : node.levels.slice(0, -1).reverse()) {
    const globals = owner.scannable.filter(({global}) => global)
    for (const declared of spell(owner, globals)) {
      const info = claim(declared, taken)
      if (info) found.push({owner, info})
    }
  }
  return found
}
