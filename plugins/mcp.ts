import {command, Option, types} from 'sayer'
import {serveMcp} from 'sayer/host'

export default command({
  help: 'Serve the commands as MCP tools on stdio.',
  json: false,
  params: {
    cwd: Option({
      type: types.path({exists: true, directory: true}),
      required: false,
      metavar: 'DIR',
      help: 'Where to run them.',
    }),
    only: Option({type: types.list(), metavar: 'NAME', help: 'Serve only this command or group.'}),
    readOnly: Option({default: false, help: "Serve only the commands whose effect is 'read'."}),
    yes: Option({default: false, help: 'Agree to every confirmation.'}),
  },
  run: (options, ctx) => serveMcp(ctx, options),
})
