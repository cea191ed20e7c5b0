// The commands that one module exports by name.

import {shortForms} from '../commands/base-command.js'
import {givenNameOf, isAnyCommand, nameOf, SayerGroup, type AnyCommand} from '../commands/group.js'
import type {Exports} from '../loader/native.js'
import {kebabCase} from '../system/names.js'
import {quote} from '../system/printable.js'

/** A base class that commands share has no `run`. */
function canRun(command: AnyCommand): boolean {
  if (command instanceof SayerGroup) return true
  return typeof (command.prototype as {run?: unknown}).run === 'function'
}

/** A group of each command or group that a module exports, under its own name or else that of its export. */
export function groupOfExports(exports: Exports, file: string): SayerGroup {
  const stem = /([^/\\]+?)(?:\.\w+)?$/.exec(file)![1]!
  // CommonJS has its exports one level down.
  const {default: main, ...named} = exports
  const entries = Object.entries(isAnyCommand(main) ? {...named, default: main} : {...(main as object), ...named})
  const commands = new Map<string, AnyCommand>()
  for (const [key, command] of entries) {
    if (
      key === 'module.exports' ||
      !isAnyCommand(command) ||
      !canRun(command) ||
      [...commands.values()].includes(command)
    )
      continue
    const ownName = shortForms.has(command) ? givenNameOf(command) : nameOf(command)
    const name = ownName && ownName !== 'default' ? ownName : kebabCase(key === 'default' ? stem : key)
    if (commands.has(name)) throw new Error(`two of its exports are named ${quote(name)}.`)
    commands.set(name, command)
  }
  if (commands.size === 0) throw new Error('it exports no command and no group.')
  const group = new SayerGroup()
  for (const [name, command] of commands) group.addCommand(command, name)
  return group
}
