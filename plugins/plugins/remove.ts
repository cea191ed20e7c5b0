import {Argument, command, success} from 'sayer'
import {getHost} from 'sayer/host'

const remove = command({
  help: 'Uninstall or unlink a plugin. A linked folder stays as it is.',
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

export default remove

/** The same under other names. A plugin's command would win over a mere alias. */
export class Unlisted extends remove {
  static hidden = true
}
