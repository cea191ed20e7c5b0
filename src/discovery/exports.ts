import {shortForms} from '../commands/base-command.js'
import type {Description} from '../commands/description.js'
import {addedTo, isAnyCommand, SayerGroup, type AnyCommand} from '../commands/group.js'
import {specOf} from '../commands/spec.js'
import type {Exports} from '../loader/native.js'
import {quote} from '../system/printable.js'
import type {Job} from './job.js'

/** Why a file in a folder of commands is none. */
export const NOT_A_COMMAND =
  "its default export is not a command. Add 'export default command({...})', or start its name with '_'."

/** The export of this name. CommonJS that was compiled from a module has its default one level down. */
export function exportOf(exports: Exports, name = 'default'): unknown {
  const inner = exports.default as Exports | undefined
  if (name === 'default') return typeof inner === 'object' && inner?.default ? inner.default : inner
  return exports[name] ?? inner?.[name]
}

/** The command or group among a file's exports. */
export function commandIn(exports: Exports, name?: string): AnyCommand {
  const named = exportOf(exports, name)
  if (isAnyCommand(named)) return named
  if (name !== undefined) throw new Error(`its export ${quote(name)} is not a command.`)
  // oclif lets a command file export its class under any name, and a group file has one thing to export.
  const others = Object.values(exports).filter(isAnyCommand)
  const sole = others.length === 1 ? others[0] : undefined
  if (sole && (sole instanceof SayerGroup || !('params' in sole))) return sole
  throw new Error(NOT_A_COMMAND)
}

/** What takes the command of a job from its file's exports. */
export async function pickerFor({expect, file}: Job): Promise<typeof commandIn> {
  if (expect !== 'module') return commandIn
  const {groupOfExports} = await import('./module-commands.js')
  return (exports, name) => {
    try {
      return commandIn(exports, name)
    } catch (error) {
      if (name !== undefined || !Object.values({...exports, ...(exports.default as object)}).some(isAnyCommand))
        throw error
      return groupOfExports(exports, file)
    }
  }
}

/** The group among a file's exports, or else an empty one. */
export function groupIn(exports: Exports): SayerGroup {
  const candidates = 'default' in exports ? [exportOf(exports)] : Object.values(exports)
  return candidates.find((value): value is SayerGroup => value instanceof SayerGroup) ?? new SayerGroup()
}

/** The description of a file's command. The file's name is its name, but one that the code gives still finds it. */
export function describeFile(command: AnyCommand, name: string): Description {
  const {description} = specOf(command, name)
  if (command instanceof SayerGroup && description.hasOwnCommands && !description.help) {
    const isHidden = (child: AnyCommand): unknown =>
      Reflect.get(child instanceof SayerGroup ? child.settings : child, 'hidden')
    const visible = [...addedTo(command)].filter(([, child]) => !isHidden(child))
    return {...description, commandNames: visible.map(([childName]) => childName).sort()}
  }
  const given = shortForms.get(command)?.name
  return given ? {...description, aliases: [...(description.aliases ?? []), given]} : description
}

/** The hook function among a file's exports. */
export function hookIn(exports: Exports, name = 'default'): (...args: unknown[]) => unknown {
  const hook = exportOf(exports, name)
  if (typeof hook !== 'function') throw new Error(`its ${name} export is not a function.`)
  return hook as (...args: unknown[]) => unknown
}
