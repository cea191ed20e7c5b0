import {command} from 'sayer'
import {getHost} from 'sayer/host'

import {json, listing} from '../_listing.js'

export default command({
  help: 'List the aliases, each with its file.',
  params: {json},
  run: ({json}, ctx) => listing(getHost(ctx).aliases(), json, 'There are no aliases.'),
})
