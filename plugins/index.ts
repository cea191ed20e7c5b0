// The built-in commands. They are bundled, so that none waits for the compiler or the index.
// Each is made by a function, so that an app's bundle holds only those that it has asked for.

import type {AnyCommand} from 'sayer'

import aliasGroup from './alias/_group.js'
import aliasList from './alias/list.js'
import aliasRemove from './alias/remove.js'
import aliasSet from './alias/set.js'
import completionCommand from './completion.js'
import configGroup from './config/_group.js'
import configShow from './config/show.js'
import docsGroup from './docs/_group.js'
import docsGenerate from './docs/generate.js'
import docsSchema from './docs/schema.js'
import doctorCommand from './doctor.js'
import initCommand from './init.js'
import mcpCommand from './mcp.js'
import newCommand from './new.js'
import pluginsGroup from './plugins/_group.js'
import pluginsInstall from './plugins/install.js'
import pluginsLink from './plugins/link.js'
import pluginsList from './plugins/list.js'
import pluginsRemove, {Unlisted} from './plugins/remove.js'
import pluginsUpdate from './plugins/update.js'

export const alias = (): AnyCommand =>
  aliasGroup.addCommand(aliasList, 'list').addCommand(aliasRemove, 'remove').addCommand(aliasSet, 'set')
export const completion = (): AnyCommand => completionCommand
export const config = (): AnyCommand => configGroup.addCommand(configShow, 'show')
export const docs = (): AnyCommand => docsGroup.addCommand(docsGenerate, 'generate').addCommand(docsSchema, 'schema')
export const doctor = (): AnyCommand => doctorCommand
export const init = (): AnyCommand => initCommand
export const mcp = (): AnyCommand => mcpCommand
export const plugins = (): AnyCommand =>
  pluginsGroup
    .addCommand(pluginsInstall, 'install')
    .addCommand(pluginsLink, 'link')
    .addCommand(pluginsList, 'list')
    .addCommand(pluginsRemove, 'remove')
    .addCommand(pluginsUpdate, 'update')
    .addCommand(Unlisted, 'uninstall')
    .addCommand(Unlisted, 'unlink')

const create = (): AnyCommand => newCommand
export {create as new}
