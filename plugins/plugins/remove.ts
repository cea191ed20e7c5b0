import {Argument, command, success} from 'sayer'
import {getHost} from 'sayer/host'

export default command({
  help: 'Remove an installed or linked plugin. A linked folder stays as it is.',
  aliases: ['uninstall', 'unlink'],
  params: {
    name: Argument({
      complete: (_incomplete, ctx) =>
        getHost(ctx)
          .plugins()
          .map(({name}) => name),
    }),
  },
  async run({name}, ctx) {
    await getHost(ctx).removePlugin(name)
    success(`Removed ${name}.`)
  },
})
