import {dirname, join} from 'node:path'

import {foldersOf, SayerGroup} from '../commands/group.js'
import {userFileOf} from '../config/search.js'
import {isInstalled} from '../loader/file-names.js'
import {installedListFile} from '../packages/installed-list.js'
import {oclifTargetOf} from '../packages/package.js'
import type {Host} from './host.js'

/** The files and folders that decide which commands there are. Some may not exist. No command is loaded. */
export function commandSources({setup, program: {root}}: Host): string[] {
  const paths = [process.argv[1] ?? [], root instanceof SayerGroup ? foldersOf(root) : []].flat()
  if (setup.options) {
    const userFile = userFileOf(setup.app)
    paths.push(userFile, join(dirname(userFile), 'plugins'), installedListFile(setup.dataFolder))
  }
  for (const {file, pluginDirs = [], commands, envFiles} of setup.layers)
    paths.push(file, ...pluginDirs, ...envFiles, ...commands.map(([, target]) => target.file))
  for (const plugin of setup.packages) {
    const target = oclifTargetOf(plugin)
    paths.push(join(plugin.root, 'package.json'), ...(target ? [join(plugin.root, target)] : []))
  }
  // An installed package changes only with its `package.json`.
  return paths.filter((path) => !isInstalled(path) || path.endsWith('package.json'))
}
