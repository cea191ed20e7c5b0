import {command, echo, formatFilename, style} from 'sayer'
import {getHost} from 'sayer/host'

import {json} from './_listing.js'

export default command({
  help: 'Load everything and report what is wrong. It exits 1 if there is a fault.',
  params: {json},
  async run({json}, ctx) {
    const problems = await getHost(ctx).diagnose()
    const faults = problems.filter(({fault}) => fault).length
    if (json) echo(JSON.stringify(problems, null, 2))
    else {
      for (const {fault, message} of problems) {
        echo(`${fault ? style('Fault:', {fg: 'red'}) : style('Note:', {fg: 'yellow'})} ${formatFilename(message)}`)
      }
      echo(faults === 0 ? 'No faults found.' : `${faults} ${faults === 1 ? 'fault' : 'faults'} found.`)
    }
    if (faults > 0) ctx.exit(1)
  },
})
