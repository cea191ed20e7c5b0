import {Argument, command, types} from 'sayer'
import {commandSchemas} from 'sayer/host'

export default command({
  help: 'Print the parameters of the commands as JSON Schema.',
  params: {command: Argument({type: types.list(), help: 'The path of one command or group, such as: db migrate.'})},
  run: async ({command}, ctx) => ({commands: await commandSchemas(ctx, command)}),
})
