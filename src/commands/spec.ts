import type {Command} from '@oclif/core'

import {isFlag, toParameters} from '../params/check-declarations.js'
import {checkSettingNames, declaredWrongly} from '../params/check-names.js'
import {spellings} from '../params/param-info.js'
import {describable, type Parameter} from '../params/parameter.js'
import {SayerError} from '../system/errors.js'
import * as libraries from '../system/libraries.js'
import {quote} from '../system/printable.js'
import {parametersOf, SayerBaseCommand, shortForms, type CommandClass} from './base-command.js'
import type {Description} from './description.js'
import {findsCommands, SayerGroup, type AnyCommand} from './group.js'
import {COMMAND_SETTINGS, GROUP_SETTINGS, type GroupSettings} from './settings.js'

/** A command or group of any form, checked and in one shape. */
export interface Spec {
  readonly settings: GroupSettings
  readonly parameters: readonly Parameter[]
  readonly description: Description
  /** The statics of a class that are named like a setting, but hold something else. */
  readonly unrelated?: readonly string[]
}

/** Whether `command` is a subclass of `SayerBaseCommand`. */
export function isCommandClass(command: AnyCommand): command is CommandClass {
  return typeof command === 'function' && command.prototype instanceof SayerBaseCommand
}

const isEffect = (value: unknown): boolean => value === 'read' || value === 'write' || value === 'destructive'

/** The statics that a class may also have for a purpose of its own, each with the test of whether it is our setting. */
const SHARED_NAMES: Readonly<Record<string, (value: unknown) => boolean>> = {
  effect: isEffect,
  helpFlags: (value) => Array.isArray(value) && value.every((flag) => typeof flag === 'string' && isFlag(flag)),
  json: (value) => typeof value === 'boolean',
  mcp: (value) => typeof value === 'boolean',
  render: (value) => typeof value === 'function',
}

/** The names of the statics that are not settings, though they are named like one. */
function unrelatedStatics(command: CommandClass): string[] {
  if (shortForms.has(command)) return []
  return Object.keys(SHARED_NAMES).filter((name) => {
    const value: unknown = Reflect.get(command, name)
    return value !== undefined && !SHARED_NAMES[name]!(value)
  })
}

function toSpec(settings: GroupSettings, parameters: readonly Parameter[], more: Partial<Description>): Spec {
  const {help, shortHelp, epilog, examples, hidden, deprecated, aliases, section} = settings
  const {ignoreUnknownOptions, allowExtraArgs, allowInterspersedArgs, helpFlags} = settings
  const {json, effect, mcp} = settings
  if (effect !== undefined && !isEffect(effect))
    throw new SayerError("'effect' must be 'read', 'write' or 'destructive'.")
  const odd = helpFlags?.find((flag) => !isFlag(flag))
  if (odd !== undefined)
    throw new SayerError(`${quote(odd)} in 'helpFlags' is not a flag. Spell it in full, such as '-?'.`)
  const secrets = parameters.filter(({secret}) => secret).map(({key}) => key)
  const description: Description = {
    params: describable(parameters).map(({info}) => info),
    secrets: secrets.length > 0 ? secrets : undefined,
    ...{help, shortHelp, epilog, examples, hidden, deprecated, section},
    ...{ignoreUnknownOptions, allowExtraArgs, allowInterspersedArgs, helpFlags, json, effect, mcp},
    aliases: aliases?.length ? [aliases].flat() : undefined,
    ...more,
  }
  return {settings, parameters, description}
}

function groupSpec(group: SayerGroup): Spec {
  const {settings, hasOwnCommands} = group
  checkSettingNames(settings, GROUP_SETTINGS)
  const declared = toParameters(settings.params ?? {})
  if (!group.isSingleCommand && declared.some(({info}) => info.passThrough))
    throw new SayerError("a group cannot have a 'passThrough' argument.")
  const taken = new Set(declared.flatMap(({info}) => spellings(info)))
  const implied = toParameters(group.impliedParams).filter(({info}) => !info.flags.some((flag) => taken.has(flag)))
  const {invokeWithoutCommand, chain, abbreviations, envPrefix, defaultCommand} = settings
  const asGroup = {
    isGroup: true,
    allowInterspersedArgs: false,
    hasOwnCommands,
    hasDefaults: settings.defaults && true,
    hasGuard: settings.run !== undefined || Boolean(settings.middleware?.length) || undefined,
    hasParams: declared.length > 0 || undefined,
    findsCommands: findsCommands(group) || undefined,
    inherit: settings.inherit,
    invokeWithoutCommand,
    chain,
    abbreviations,
    defaultCommand,
  }
  return toSpec(settings, [...declared, ...implied], {envPrefix, ...(!group.isSingleCommand && asGroup)})
}

function classSpec(command: CommandClass): Spec {
  const shortForm = shortForms.get(command)
  if (shortForm) checkSettingNames(shortForm.settings, COMMAND_SETTINGS)
  const statics = command as unknown as typeof SayerBaseCommand
  if (typeof (shortForm?.settings ?? statics.prototype).run !== 'function') throw new SayerError("it has no 'run'.")
  const parameters = parametersOf(command)
  // oclif leaves unknown flags to such a class.
  const takesAll = statics.strict === false && (parameters.length === 0 || Reflect.get(command, '--') === false)
  const aliases = [statics.aliases ?? [], statics.hiddenAliases ?? []].flat()
  const unrelated = unrelatedStatics(command)
  const read = (name: string): unknown => (unrelated.includes(name) ? undefined : Reflect.get(command, name))
  const settings: GroupSettings = Object.fromEntries(COMMAND_SETTINGS.map((name) => [name, read(name)]))
  const spec = toSpec(settings, parameters, {
    aliases: aliases.length > 0 ? aliases : undefined,
    hiddenAliases: statics.hiddenAliases?.length ? statics.hiddenAliases : undefined,
    ignoreUnknownOptions: statics.ignoreUnknownOptions ?? (takesAll || undefined),
    allowExtraArgs: statics.allowExtraArgs ?? (statics.strict === false || undefined),
    help: statics.help ?? statics.description ?? statics.summary,
    json: settings.json ?? (statics.enableJsonFlag || undefined),
    shortHelp: statics.shortHelp ?? statics.summary,
    deprecated: statics.deprecated ?? (statics.state === 'deprecated' || undefined),
  })
  return {...spec, unrelated}
}

/** Check a command's declarations. An error calls the command by `name`, and names its `file`. */
export function specOf(command: AnyCommand, name: string, file?: string): Spec {
  try {
    if (command instanceof SayerGroup) return groupSpec(command)
    if (isCommandClass(command)) return classSpec(command)
    const {describeOclif} = libraries.describeOclif() as typeof import('./describe-oclif.js')
    return {settings: {}, parameters: [], description: describeOclif(command as unknown as Command.Cached)}
  } catch (error) {
    if (!(error instanceof SayerError)) throw error
    throw declaredWrongly(name, error.message, file)
  }
}
