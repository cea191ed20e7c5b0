import {command} from 'sayer'

import {readPackage} from './_package.js'

export default command({
  help: 'Print the version.',
  run: (_params, ctx) => readPackage(ctx).version,
})
