import {Argument, command, formatFilename, Option, types, warning} from 'sayer'
import {getHost} from 'sayer/host'

import {SCOPES} from './_scope.js'

export default command({
  help: 'Add or change an alias. COMMAND is a command line, in quotes or as separate arguments.',
  examples: [
    `<%= config.bin %> alias set prod 'deploy --env "eu west"'`,
    '<%= config.bin %> alias set --user ci commit --all',
  ],
  // The flags after NAME belong to the alias.
  allowInterspersedArgs: false,
  params: {
    scope: Option({
      switches: SCOPES,
      required: false,
      help: 'Whose config gets it.',
      showDefault: 'the project, if any',
    }),
    name: Argument(),
    words: Argument({type: types.list(), required: true, metavar: 'COMMAND'}),
  },
  async run({scope, name, words}, ctx) {
    // People also put the scope after the name or at the end. An alias that ends in that flag is given as one line.
    const at =
      scope || words.length === 1 ? undefined : [0, words.length - 1].find((end) => Object.hasOwn(SCOPES, words[end]!))
    const line = words.filter((word, index) => index !== at && (index > 0 || word !== '--'))
    const host = getHost(ctx)
    const inForce = host.aliases().find((alias) => alias.name === name)
    const alias = await host.setAlias(
      name,
      line.length === 1 ? line[0]! : line,
      at === undefined ? scope : SCOPES[words[at]!],
    )
    if (inForce && inForce.file === host.projectFile && inForce.file !== alias.file) {
      warning(`In this project, the alias of the same name in ${inForce.file} wins.`)
    }
    return formatFilename(`Set in ${alias.file}: ${name} = ${alias.command}`)
  },
})
