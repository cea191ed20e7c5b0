import {Argument, command, formatFilename, Option} from 'sayer'
import {getHost} from 'sayer/host'

import {SCOPES} from './_scope.js'

export default command({
  help: 'Remove an alias.',
  params: {
    scope: Option({
      switches: SCOPES,
      required: false,
      help: 'Whose config to change.',
      showDefault: 'the one that has it',
    }),
    name: Argument({
      complete: (_incomplete, ctx) =>
        getHost(ctx)
          .aliases()
          .map(({name}) => name),
    }),
  },
  async run({scope, name}, ctx) {
    const {file} = await getHost(ctx).removeAlias(name, scope)
    return `Removed ${name} from ${formatFilename(file)}.`
  },
})
