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
    ask: Option({default: false, help: "Put each confirmation to the client's user."}),
    search: Option({default: false, help: 'Offer four tools that find and run commands, not one for each.'}),
    textOnly: Option({default: false, help: 'Leave structured content out of results.'}),
  },
  run: (options, ctx) => serveMcp(ctx, options),
})
