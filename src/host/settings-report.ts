import type {Layer} from '../config/layer.js'
import type {Target} from '../loader/load-export.js'
import {configData, configText, isConfigMap} from '../params/config-value.js'
import {standsFor} from '../params/defaults.js'
import {kebabCase} from '../system/names.js'
import type {Node} from '../tree/node.js'
import {unnamedGroupsAt} from '../tree/unnamed.js'
import {SOUNDS_SECRET, withoutSecrets} from './alias-secrets.js'
import type {Setup} from './setup.js'

/** A config setting in effect, and the file it came from. */
export interface Setting {
  /** The dotted key path, such as `aliases.ci`. A list has one entry per item, each with the same key. */
  readonly key: string
  /** The value, or `***` for a secret. */
  readonly value: unknown
  /** The file that holds it. */
  readonly file: string
}

/** An entry of `defaults`, matched against the command tree. */
export interface ConfiguredDefault {
  readonly keys: readonly string[]
  readonly value: unknown
  /** No command has a parameter for it. */
  readonly unused: boolean
}

/** The entries of a `defaults` map for the command `node`, with the values of secrets hidden. */
export async function matchDefaults(
  map: object,
  node: Node | undefined,
  above: readonly string[] = [],
): Promise<ConfiguredDefault[]> {
  const description = await node?.describe().catch(() => undefined)
  // There is no way to know which values of a broken command are secrets.
  const isBroken = node !== undefined && description === undefined
  // A root group has its defaults beside those of the group at which it is mounted.
  const unnamed = description?.isGroup ? await unnamedGroupsAt(node!) : {nodes: [], errors: []}
  const mounted = unnamed.nodes.filter(({names}) => names.length === node!.names.length)
  const owners = [...(description ? [description] : []), ...mounted.map((group) => group.description)]
  const found: ConfiguredDefault[] = []
  for (const [key, value] of Object.entries(map) as [string, unknown][]) {
    const keys = [...above, key]
    const isThis = (name: string): boolean => standsFor(key, name)
    const mayBeOfBroken = isBroken || (unnamed.errors.length > 0 && !isConfigMap(value))
    const isSecret = mayBeOfBroken || owners.some(({secrets}) => secrets?.some(isThis))
    const isParameter = isSecret || owners.some(({params}) => params.some((param) => isThis(param.key)))
    if (isConfigMap(value) && !isParameter) {
      let child = await node?.child(key)
      if (!child) {
        child = node
        for (const name of key.split(/[ .]/)) child = await child?.child(kebabCase(name))
      }
      found.push(...(await matchDefaults(value, child, keys)))
    } else {
      const data = configData(value)
      // A number is shown as it was written where that differs, as 1.10 does.
      const shown = typeof data === 'number' && String(data) !== configText(value) ? configText(value) : data
      found.push({keys, value: isSecret ? '***' : shown, unused: !isParameter || description?.isOclif === true})
    }
  }
  return found
}

/** The values in a map and in the maps in it, each under its keys joined by dots. */
function leavesOf(value: unknown, path: string): [string, unknown][] {
  if (!isConfigMap(value)) return [[path, configData(value)]]
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, `${path}.${key}`))
}

const targetText = ({file, exportName}: Target): string => (exportName ? `${file}#${exportName}` : file)

/** The settings that all the layers come to, each with its file. */
export async function mergedSettings(setup: Setup, root: Node): Promise<Setting[]> {
  const settings: Setting[] = []
  const overridden = new Set<string>()
  const add = ({file}: Layer, key: string, value: unknown): void => void settings.push({key, value, file})
  function addUnlessOverridden(layer: Layer, key: string, value: unknown, identity = key): void {
    if (value !== undefined && !overridden.has(identity)) add(layer, key, value)
    if (value !== undefined) overridden.add(identity)
  }
  for (const layer of setup.layers) {
    for (const folder of layer.pluginDirs ?? []) add(layer, 'pluginDirs', folder)
    for (const plugin of layer.plugins) add(layer, 'plugins', plugin)
    for (const [path, target] of layer.commands) addUnlessOverridden(layer, `commands.${path}`, targetText(target))
    for (const [name, line] of layer.aliases)
      addUnlessOverridden(layer, `aliases.${name}`, await withoutSecrets({name, line, file: layer.file}, root))
    for (const kind of ['before', 'after'] as const)
      for (const hook of layer.hooks[kind]) add(layer, `hooks.${kind}`, targetText(hook))
    for (const {keys, value} of await matchDefaults(layer.defaults, root)) {
      const key = ['defaults', ...keys].join('.')
      addUnlessOverridden(layer, key, value ?? undefined, kebabCase(key.replaceAll(' ', '.')))
    }
    for (const [key, value] of leavesOf(layer.settings, 'settings'))
      addUnlessOverridden(layer, key, SOUNDS_SECRET.test(key) ? '***' : value)
    if (layer.scope === 'package') continue
    for (const file of layer.envFiles) add(layer, 'envFiles', file)
    for (const key of ['envPrefix', 'abbreviations', 'json', 'inherit', 'expandEnv', 'scripts'] as const)
      addUnlessOverridden(layer, key, layer[key])
  }
  const section = ({key}: Setting): string => key.split('.')[0]!
  return settings.sort((a, b) => section(a).localeCompare(section(b)))
}
