import {command, exec, info} from 'sayer'

import project from './_group.js'

export default command({
  help: 'Check the formatting of the sources.',
  async run(_params, ctx) {
    if (ctx.paramsOf(project).verbose) info(`Running prettier in ${ctx.projectRoot}`)
    await exec('prettier', ['--check', 'src'], {cwd: ctx.projectRoot})
  },
})
