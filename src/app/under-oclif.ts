import type {Config, Interfaces} from '@oclif/core'

import type {CommandClass} from '../commands/base-command.js'
import {Run} from '../commands/run.js'
import {Host} from '../host/host.js'
import {kebabCase} from '../system/names.js'
import {call, dispatch, runCommand} from './dispatch.js'
import {execute} from './execute.js'
import {Interruption} from './interruption.js'

/** Run a Sayer command that a stock oclif CLI has called, with Sayer's grammar, middleware and messages. */
export async function runUnderOclif(
  command: CommandClass,
  argv: string[],
  options: Interfaces.LoadOptions,
): Promise<unknown> {
  const config = typeof options === 'object' && 'bin' in options ? (options as Config) : undefined
  const id = (command as {id?: string}).id ?? kebabCase(command.name)
  const name = config ? `${config.bin} ${id.replaceAll(':', config.topicSeparator)}` : id
  const run = new Run()
  const host = new Host({name, root: command, oclifConfig: config, runCommand, call}, run)
  run.host = host
  const {exitCode, returnValue, error} = await execute(new Interruption(run), () => dispatch(argv, async () => host))
  run.programOutput?.release()
  if (!exitCode) return returnValue
  // It has been reported, so oclif is only to exit.
  const ending = new Error(run.redact(error?.message ?? `Exit ${exitCode}`))
  throw Object.assign(ending, {oclif: {exit: exitCode}, skipOclifErrorHandling: true})
}
