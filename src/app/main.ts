import type {AnyCommand} from '../commands/group.js'
import {executeInProcess} from './app.js'
import {appOf} from './sayer.js'

/**
 * Run the process's command line, and exit as the `sayer` binary does: at once after a failure or `ctx.exit()`,
 * and by re-raising the signal after an interrupt. A command that succeeds may leave a server running.
 */
export async function main(root: AnyCommand): Promise<void> {
  await executeInProcess(appOf(root), process.argv.slice(2), true)
}
