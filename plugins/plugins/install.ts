import {Argument, command, echo, formatFilename, Option, spinner, success, types} from 'sayer'
import {getHost} from 'sayer/host'

const MOST_NAMES = 20

function someOf(names: readonly string[]): string {
  const shown = formatFilename(names.slice(0, MOST_NAMES).join(', '))
  return names.length > MOST_NAMES ? `${shown}, and ${names.length - MOST_NAMES} more` : shown
}

export default command({
  help: 'Install plugins with npm. Installing one again replaces it.',
  examples: [
    '<%= config.bin %> plugins install @oclif/plugin-which',
    '<%= config.bin %> plugins install ./tools-1.0.0.tgz',
  ],
  params: {
    packages: Argument({
      type: types.list(types.path()),
      required: true,
      metavar: 'PACKAGE',
      help: 'A name, tarball, folder or git URL.',
    }),
    allowScripts: Option({default: false, help: 'Let the packages run their install scripts.'}),
  },
  async run({packages, allowScripts}, ctx) {
    for (const spec of packages) {
      const {
        name,
        version,
        commands = [],
      } = await spinner(`Installing ${spec}`, () => getHost(ctx).installPlugin(spec, {allowScripts}))
      success(`Installed ${name} ${version}.`)
      if (commands.length > 0) echo(`Commands: ${someOf(commands)}`, {err: true})
    }
  },
})
