import type {Command} from '@oclif/core'

import type {ParamInfo} from '../params/param-info.js'
import type {Details} from './details.js'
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
  /** For a plain oclif command: its statics as it has written them, for oclif's own help. */
  readonly oclif?: Pick<Command.Cached, 'summary' | 'description' | 'state' | 'usage'> & {
    readonly flags: Readonly<Record<string, object>>
    readonly args: Readonly<Record<string, object>>
  }
  /** Those of its `aliases` that help does not show. */
  readonly hiddenAliases?: readonly string[]
  /** It is a group whose commands are declared in its own code. */
  readonly hasOwnCommands?: boolean
  /** Only the index has this: the names of those commands, if they are visible. */
  readonly commandNames?: readonly string[]
  /** It is a group with `defaults`, which are known only once it is loaded. */
  readonly hasDefaults?: boolean
  /** It is a group with a `run` or middleware. */
  readonly hasGuard?: boolean
  /** It is a group that declares parameters, even if only silent ones. */
  readonly hasParams?: boolean
  /** It is a group with a `getCommand` of its own. */
  readonly findsCommands?: boolean
  /** Only the index has this: its source files, if they read an environment variable that is set. */
  readonly readsEnvironmentIn?: readonly string[]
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
