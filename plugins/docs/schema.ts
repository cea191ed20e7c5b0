import {Argument, command, types} from 'sayer'
import {commandSchemas} from 'sayer/host'

export default command({
  help: 'Print the parameters of the commands as JSON Schema.',
  params: {command: Argument({type: types.list(), help: 'The words that name one command or group.'})},
  run: async ({command}, ctx) => ({commands: await commandSchemas(ctx, command)}),
})
