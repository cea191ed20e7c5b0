import {command} from 'sayer'
import {getHost} from 'sayer/host'

import {json, listing} from '../_listing.js'

export default command({
  help: 'List the plugin packages in use.',
  params: {json},
  run: ({json}, ctx) => listing(getHost(ctx).plugins(), json, 'There are no plugins.'),
})
