import {Argument, command, error, info, Option, SayerError, spinner, success, types} from 'sayer'
import {getHost, updatePlugin, type PluginInfo, type SayerHost} from 'sayer/host'

function installedIn(host: SayerHost): PluginInfo[] {
  return host.plugins().filter(({source}) => source === 'installed' || source === 'linked')
}

export default command({
  help: 'Update installed plugins. Each is installed again from its source, within its version range or tag.',
  params: {
    names: Argument({
      type: types.list(types.string()),
      metavar: 'NAME',
      help: 'The plugins to update. By default, all.',
      complete: (_incomplete, ctx) => installedIn(getHost(ctx)).map(({name}) => name),
    }),
    allowScripts: Option({default: false, help: 'Let the packages run their install scripts.'}),
  },
  async run({names, allowScripts}, ctx) {
    const installed = new Map(installedIn(getHost(ctx)).map((plugin) => [plugin.name, plugin]))
    const wanted = names.length > 0 ? [...new Set(names)] : [...installed.keys()]
    if (wanted.length === 0) info('No plugins are installed.')

    let hasFailed = false
    for (const [index, name] of wanted.entries()) {
      const old = installed.get(name)
      if (old?.source === 'linked') {
        info(`Skipped ${name}, which is linked.`)
        continue
      }
      try {
        const progress = `Updating ${name} (${index + 1} of ${wanted.length})`
        const {version} = await spinner(progress, () => updatePlugin(ctx, name, {allowScripts}))
        if (version === old?.version)
          success(`${name} ${version} is up to date: it was installed again from its source.`)
        else success(`Updated ${name} from ${old?.version} to ${version}.`)
      } catch (failure) {
        if (!(failure instanceof SayerError) || ctx.signal.aborted) throw failure
        error(failure.message)
        hasFailed = true
      }
    }
    if (hasFailed) ctx.exit(1)
  },
})
