import type {Command} from '@oclif/core'

import type {ParamInfo} from '../params/param-info.js'
import type {Details} from './details.js'
import {fromOclif} from './oclif-flags.js'
import type {GroupSettings} from './settings.js'

/** The settings that are plain data already. The others hold code. */
type PlainSettings = Omit<
  GroupSettings,
  'params' | 'run' | 'middleware' | 'resultCallback' | 'helpClass' | 'groupClass' | 'defaults' | 'render'
>

/** A command or group as plain data, which the index can store: all that help and completion know of it. */
export interface Description extends PlainSettings {
  readonly isGroup?: boolean
  /** It is a plain oclif command. */
  readonly isOclif?: boolean
  /** It is a group whose commands are declared in its own code. */
  readonly hasOwnCommands?: boolean
  /** It is a group with `defaults`, which are known only once it is loaded. */
  readonly hasDefaults?: boolean
  readonly params: readonly ParamInfo[]
  /** The keys of the parameters whose values must not be shown. */
  readonly secrets?: readonly string[]
  /** Only the index has these, as a run has no use for them. */
  readonly details?: Details
  /** It lacks the defaults. A bundle keeps those out, as they may be values of the machine that built it. */
  readonly isBrief?: boolean
}

/** What a list of commands says of one: its short help, or the first sentence of its help. */
export function summaryOf({shortHelp, help = ''}: Description): string {
  if (shortHelp) return shortHelp.trim().replace(/\s+/g, ' ')
  const paragraph = help
    .split('\f', 1)[0]!
    .replaceAll('\b', '')
    .trim()
    .split(/\n\s*\n/, 1)[0]!
  return paragraph.replace(/\s+/g, ' ').replace(/(?<!\be\.g|\bi\.e|\betc|\bvs)\. .*/, '.')
}

/** oclif keeps a class's own statics in its manifest, so a plain command can have these too. */
function forAgents({effect, mcp}: Record<string, unknown>): Pick<Description, 'effect' | 'mcp'> {
  return {
    effect: (['read', 'write', 'destructive'] as const).find((one) => one === effect),
    mcp: mcp === false ? false : undefined,
  }
}

/** Describe a plain oclif command, from its class or from its entry in a manifest. */
export function describeOclif(command: Partial<Command.Cached>): Description {
  const {summary, description, examples, hidden, state, enableJsonFlag, baseFlags} = command
  const json = enableJsonFlag ? {json: {type: 'boolean', description: 'Format the output as JSON.'}} : {}
  const flags = {...json, ...(baseFlags as object), ...command.flags} as Command.Cached['flags']
  return {
    isOclif: true,
    ...forAgents(command),
    params: fromOclif({flags, args: command.args}),
    help: [summary, description].filter(Boolean).join('\n\n'),
    shortHelp: (summary ?? description)?.split('\n', 1)[0],
    examples,
    hidden,
    deprecated: state === 'deprecated',
    aliases: [...(command.aliases ?? []), ...(command.hiddenAliases ?? [])],
    allowExtraArgs: command.strict === false,
  }
}
