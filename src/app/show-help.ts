import {HELP_KEY} from '../commands/description.js'
import {SayerHelp} from '../help/sayer-help.js'
import type {Host} from '../host/host.js'
import {inResolutionOrder, resolveOne} from '../params/resolve.js'
import {findOffer} from '../params/sources.js'
import {messageOf} from '../terminal/errors.js'
import {warning} from '../terminal/messages.js'
import {pageOf} from '../tree/help-page.js'
import type {Step} from '../tree/route.js'
import {within} from './report.js'

/**
 * Help needs no value, but what was typed on the way to it is not ignored: an eager option acts, so that
 * `--version --help` prints the version, and a group's bad value is an error.
 */
async function heedTyped({node, scan: {typed}}: Step, isGroupAbove: boolean): Promise<void> {
  const keys = [...typed.keys()]
  const earlier = new Set(typed.has(HELP_KEY) ? keys.slice(0, keys.indexOf(HELP_KEY)) : keys)
  const sources = {typed, envPrefix: node.envPrefix}
  for (const parameter of inResolutionOrder(node.spec.parameters, sources)) {
    const {key, settings} = parameter
    if (settings.eager && earlier.has(key)) {
      await within(node, () => resolveOne(parameter, sources, node.ctx, false))
    } else if (isGroupAbove && findOffer(parameter, sources)) {
      const inert = {...parameter, settings: {...settings, callback: undefined}}
      await within(node, () => resolveOne(inert, sources, node.ctx, false))
    }
  }
}

/** Print the help of the last step, and warn of the commands that it cannot list. */
export async function showHelp(host: Host, steps: readonly Step[]): Promise<void> {
  for (const step of steps) await heedTyped(step, step !== steps.at(-1))
  const {node} = steps.at(-1)!
  const {page, errors} = await pageOf(node)
  for (const error of errors) warning(messageOf(error))
  const HelpClass = steps.findLast(({node}) => node.spec.settings.helpClass)?.node.spec.settings.helpClass ?? SayerHelp
  // A help class written for oclif reads its commands from the config.
  const isOurs = HelpClass === SayerHelp || HelpClass.prototype instanceof SayerHelp
  const config = isOurs ? host.oclifConfig() : await host.oclif.config()
  await within(node, () => new HelpClass(config, {page}).showHelp(node.ctx.path))
}
