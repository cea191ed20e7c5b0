import {command} from 'sayer'
import {getHost} from 'sayer/host'

import {json, listing} from '../_listing.js'

export default command({
  help: 'List the aliases, each with its file.',
  params: {json},
  run: async ({json}, ctx) => listing(await getHost(ctx).aliasesToShow(), json, 'There are no aliases.'),
})
