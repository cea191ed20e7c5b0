import {helpFor} from '../host/help.js'
import type {Host} from '../host/host.js'
import {inResolutionOrder, resolveOne} from '../params/resolve.js'
import {findOffer} from '../params/sources.js'
import {messageOf} from '../system/errors.js'
import {warning} from '../terminal/messages.js'
import {sourcesFor} from '../tree/defaults.js'
import {HELP_KEY} from '../tree/options.js'
import {previewDefaults, withoutCallback} from '../tree/preview.js'
import type {Step} from '../tree/step.js'
import {within} from './report.js'

/**
 * Help needs no value, but what was typed on the way to it is not ignored: an eager option acts, so that
 * `--version --help` prints the version, and a group's bad value is an error.
 */
async function heedTyped({node, scan: {typed}}: Step, isGroupAbove: boolean): Promise<void> {
  const keys = [...typed.keys()]
  const earlier = new Set(typed.has(HELP_KEY) ? keys.slice(0, keys.indexOf(HELP_KEY)) : keys)
  const sources = {...sourcesFor(node, {typed}), configured: undefined}
  for (const parameter of inResolutionOrder(node.spec.parameters, sources)) {
    if (parameter.settings.eager && earlier.has(parameter.key)) {
      await within(node, () => resolveOne(parameter, sources, node.ctx, false))
    } else if (isGroupAbove && findOffer(parameter, sources)) {
      await within(node, () => resolveOne(withoutCallback(parameter), sources, node.ctx, false))
    }
  }
}

/** Print the help of the last step, and warn of the commands that it cannot list. */
export async function showHelp(host: Host, steps: readonly Step[]): Promise<void> {
  for (const step of steps) {
    await heedTyped(step, step !== steps.at(-1))
    await previewDefaults(step.node)
  }
  const {node} = steps.at(-1)!
  const {help, errors} = await helpFor(host, node)
  for (const error of errors) warning(messageOf(error))
  await within(node, () => help.showHelp(node.ctx.path))
}
