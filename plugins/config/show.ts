import {command} from 'sayer'
import {getHost} from 'sayer/host'

import {json, listing} from '../_listing.js'

export default command({
  help: 'Show the merged settings, each with the file that it came from.',
  params: {json},
  run: async ({json}, ctx) => listing(await getHost(ctx).settings(), json, 'There is no config file.'),
})
