// Help, schemas and generated docs show the defaults that a run would use, without running anything.

import {readFileSync} from 'node:fs'

import {configData, configText, isConfigMap} from '../params/config-value.js'
import type {Parameter} from '../params/parameter.js'
import {resolveOne} from '../params/resolve.js'
import {computeDefaults, sourcesFor, type Default, type Reader} from './defaults.js'
import type {Node} from './node.js'

/** `parameter` without its callback, which may have effects. */
export function withoutCallback(parameter: Parameter): Parameter {
  return {...parameter, settings: {...parameter.settings, callback: undefined}}
}

/** Call a loaded group's `defaults` function, with the values that can be had without asking or running anything. */
export async function previewDefaults(group: Node): Promise<void> {
  if (typeof group.spec.settings.defaults !== 'function') return
  const {ctx, run} = group
  const sources = sourcesFor(group, {typed: group.typed ?? new Map()})
  for (const parameter of group.spec.parameters.filter(({key, state}) => !state && !ctx.sources.has(key)))
    await run.enter(ctx, () => resolveOne(withoutCallback(parameter), sources, ctx, false)).catch(() => {})
  await run.enter(ctx, () => computeDefaults(group)).catch(() => {})
}

/** Load the groups of described nodes that have `defaults`. A function is called only for the user, as it may look around. */
export async function prepareDefaults(nodes: readonly Node[], reader: Reader): Promise<void> {
  for (const group of new Set(nodes.flatMap(({lineage}) => lineage))) {
    if (!group.description.hasDefaults) continue
    await group.load()
    if (reader === 'user') await previewDefaults(group)
  }
}

/** The texts and numbers in a value. */
function textsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(textsIn)
  if (isConfigMap(value)) return Object.values(value).flatMap(textsIn)
  return typeof value === 'boolean' ? [] : [configText(configData(value)) ?? []].flat()
}

/**
 * Whether a default that the code of `node` has made may be stored or published. If that code has read an environment
 * environment variable, the default may be computed from a secret, unless its source files spell it out.
 */
export function isSpeltOut(value: unknown, sources: readonly string[] | undefined): boolean {
  if (!sources) return true
  const code = sources.map((file) => readFileSync(file, 'utf8')).join('\n')
  return textsIn(value).every((text) => code.includes(text))
}

/** Whether a schema or a generated page may show a default that takes the place of the declared one. */
export function mayPublish({value, group}: Default): boolean {
  if (!group) return false
  if (typeof group.spec.settings.defaults !== 'function') return isSpeltOut(value, group.indexed?.readsEnvironmentIn)
  // Nothing tracks what a function reads, so it is compared with the values themselves.
  const secrets = [...group.host.setup.fromEnvFiles.keys()].flatMap((name) => process.env[name] || [])
  const overlaps = (text: string): boolean => secrets.some((secret) => secret.includes(text) || text.includes(secret))
  return (
    !textsIn(value).some((text) => text.length > 3 && overlaps(text)) &&
    isSpeltOut(value, group.indexed?.readsEnvironmentIn)
  )
}
