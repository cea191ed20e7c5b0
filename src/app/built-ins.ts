import type {Context} from '../commands/context.js'
import type {AnyCommand} from '../commands/group.js'
import {library} from '../system/libraries.js'
import {mountInCode, OWN_CODE, type Mount, type Source} from '../tree/source.js'

/** The commands that come with Sayer. */
export const BUILTINS = ['alias', 'completion', 'config', 'docs', 'doctor', 'init', 'new', 'plugins'] as const

/** The name of a command that comes with Sayer. */
export type Builtin = (typeof BUILTINS)[number]

/** These work in any app. The others manage what only a host has. */
export const WITHOUT_HOST: readonly Builtin[] = ['completion', 'docs']

/** A shell evaluates all that `completion` prints, and `doctor` must work while a hook is broken. */
const STANDING_ALONE = ['completion', 'doctor']

function mountOf(name: string, ctx: Context): Mount {
  const command = library('built-ins').default[name] as AnyCommand
  return {...mountInCode(name, command, OWN_CODE, ctx.run.host), standsAlone: STANDING_ALONE.includes(name)}
}

/** The built-in commands that an app lists, and those that it answers without listing them. */
export function builtInSource(listed: readonly string[], unlisted: readonly string[]): Source {
  return {
    find: (name, ctx) => (listed.includes(name) || unlisted.includes(name) ? mountOf(name, ctx) : undefined),
    list: (ctx) => listed.map((name) => mountOf(name, ctx)),
  }
}
