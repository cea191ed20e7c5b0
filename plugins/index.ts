// The built-in commands. They are bundled, so that none waits for the compiler or the index.

import alias from './alias/_group.js'
import aliasList from './alias/list.js'
import aliasRemove from './alias/remove.js'
import aliasSet from './alias/set.js'
import completion from './completion.js'
import config from './config/_group.js'
import configShow from './config/show.js'
import docs from './docs/_group.js'
import docsGenerate from './docs/generate.js'
import docsSchema from './docs/schema.js'
import doctor from './doctor.js'
import init from './init.js'
import mcp from './mcp.js'
import create from './new.js'
import plugins from './plugins/_group.js'
import pluginsInstall from './plugins/install.js'
import pluginsLink from './plugins/link.js'
import pluginsList from './plugins/list.js'
import pluginsRemove from './plugins/remove.js'

alias.addCommand(aliasList, 'list').addCommand(aliasRemove, 'remove').addCommand(aliasSet, 'set')
config.addCommand(configShow, 'show')
docs.addCommand(docsGenerate, 'generate').addCommand(docsSchema, 'schema')
plugins.addCommand(pluginsInstall, 'install').addCommand(pluginsLink, 'link')
plugins.addCommand(pluginsList, 'list').addCommand(pluginsRemove, 'remove')

export default {alias, completion, config, docs, doctor, init, mcp, new: create, plugins}
