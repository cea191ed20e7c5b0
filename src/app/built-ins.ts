import type {Context} from '../commands/context.js'
import type {AnyCommand} from '../commands/group.js'
import * as libraries from '../system/libraries.js'
import {nodeOf} from '../tree/node.js'
import {BUILT_IN_SECTION, mountInCode, type Mount, type Origin, type Source} from '../tree/source.js'

/** What `builtins: true` stands for in an app with `host: true`. */
export const FOR_HOST = ['alias', 'completion', 'config', 'docs', 'doctor', 'init', 'new', 'plugins'] as const

/** And in any other app. The rest manage what only a host has. */
export const WITHOUT_HOST = ['completion', 'docs'] as const

/** These came later. An app asks for one by name, and whatever else has that name keeps it. */
const BY_NAME = ['mcp'] as const

/** The commands that come with Sayer. */
export const BUILTINS = [...FOR_HOST, ...BY_NAME] as const

/** The name of a command that comes with Sayer. */
export type Builtin = (typeof BUILTINS)[number]

/** A program reads all that `completion` and `mcp` print, and `doctor` must work while a hook is broken. */
const STANDING_ALONE = ['completion', 'doctor', 'mcp']

const BUILT_IN: Origin = {plugin: '', section: BUILT_IN_SECTION, isBuiltIn: true}

/** The built-ins of the `sayer` binary alone, by name. They give way as those of {@link BY_NAME} do. */
export type OwnBuiltIns = Readonly<Record<string, () => AnyCommand>>

/** The built-ins that an app has asked for. */
export function chosenBuiltIns(builtins: boolean | readonly string[] | undefined, isHost = false): readonly string[] {
  if (builtins === true) return isHost ? FOR_HOST : WITHOUT_HOST
  return builtins || []
}

/** The built-in commands that an app lists, and those that it answers without listing them. */
export function builtInSource(chosen: readonly string[], unlisted: readonly string[], own: OwnBuiltIns = {}): Source {
  const listed = [...chosen, ...Object.keys(own)]
  function mountOf(name: string, ctx: Context): Mount | undefined {
    const {host} = nodeOf(ctx)!
    const givesWay = name in own || BY_NAME.some((one) => one === name)
    if (givesWay && host.setup.aliases.has(name)) return undefined
    const command = (own[name] ?? libraries.builtIns()[name]!)() as AnyCommand
    return {
      ...mountInCode(name, command, {...BUILT_IN, describesApp: name === 'docs'}, host),
      standsAlone: STANDING_ALONE.includes(name),
      givesWay,
    }
  }
  return {
    find: (name, ctx) => (listed.includes(name) || unlisted.includes(name) ? mountOf(name, ctx) : undefined),
    list: (ctx) => listed.flatMap((name) => mountOf(name, ctx) ?? []),
  }
}
