import {join} from 'node:path'

import {command, info, Option} from 'sayer'
import {z} from 'zod'

import project from './_group.js'

const Release = z.object({bump: z.enum(['major', 'minor', 'patch']).default('patch')})

export default command({
  help: 'Check the sources, and show what the next release would be.',
  section: 'Releasing',
  params: {channel: Option({envvar: 'SHOP_CHANNEL', default: 'latest', help: 'Where it would go.'})},
  async run({channel}, ctx) {
    const {bump} = await ctx.settings('release', Release)
    if (ctx.paramsOf(project).verbose) info(`Planning a ${bump} release`)
    await ctx.call('check')
    const change = await ctx.call([
      'version',
      '--file',
      join(ctx.projectRoot, 'package.json'),
      'bump',
      bump,
      '--dry-run',
    ])
    return `Ready for ${channel}: ${change}`
  },
})
