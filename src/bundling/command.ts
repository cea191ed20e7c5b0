// The `bundle` command. It is not among `plugins/`, as it needs the loader, and only the `sayer` binary has it.

import {command} from '../commands/base-command.js'
import {Argument, Option} from '../declarations/declarations.js'
import * as types from '../declarations/types.js'
import {formatFilename} from '../terminal/format-filename.js'

const sizeOf = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`

export default command({
  help: 'Write an app as one file that needs only Node, or as one executable.',
  examples: ['sayer bundle cli.ts --output dist/acme.mjs', 'sayer bundle cli.ts --output dist/acme --executable'],
  params: {
    entry: Argument({type: types.path({exists: true, file: true}), help: 'The file that runs the app.'}),
    output: Option({
      type: types.path({file: true}),
      short: 'o',
      metavar: 'FILE',
      help: 'Where to write. The name ends in .cjs or .mjs, unless it is an executable.',
    }),
    executable: Option({default: false, help: 'Embed this Node binary in the file.'}),
    sourcemap: Option({
      default: false,
      help: "Also write FILE.map, for stack traces under Node's --enable-source-maps.",
    }),
    external: Option({type: types.list(), metavar: 'NAME', help: 'Leave this package or file out, to ship beside it.'}),
  },
  async run(options, ctx) {
    const {bundle} = await import('./bundle.js')
    return bundle(options, ctx)
  },
  render: ({file, bytes}) => `Wrote ${formatFilename(file)} (${sizeOf(bytes)}).`,
})
