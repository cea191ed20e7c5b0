import {Argument, command, Option, spinner, success, types} from 'sayer'
import {getHost} from 'sayer/host'

export default command({
  help: 'Install plugins with npm. Installing one again updates it.',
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
      const {name, version} = await spinner(`Installing ${spec}`, () =>
        getHost(ctx).installPlugin(spec, {allowScripts}),
      )
      success(`Installed ${name} ${version}.`)
    }
  },
})
