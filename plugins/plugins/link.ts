import {Argument, command, success, types} from 'sayer'
import {getHost} from 'sayer/host'

export default command({
  help: 'Use a plugin from its own folder, so that edits show at once.',
  params: {folder: Argument({type: types.path({exists: true, directory: true}), default: '.'})},
  async run({folder}, ctx) {
    const {name, root} = await getHost(ctx).linkPlugin(folder)
    success(`Linked ${name} from ${root}.`)
  },
})
