import type {Context} from '../commands/context.js'
import {SayerHelp} from '../help/sayer-help.js'
import {pageOf} from '../tree/help-page.js'
import {nodeOf, type Node} from '../tree/node.js'
import {mountInCode, OWN_CODE} from '../tree/source.js'
import type {Host} from './host.js'

/** What prints the help of a loaded command, and the errors of the commands that it cannot list. */
export async function helpFor(host: Host, node: Node): Promise<{help: SayerHelp; errors: unknown[]}> {
  const {page, errors} = await pageOf(node, 'user')
  const classes = node.lineage.map((level) => (level.isLoaded ? level.spec.settings.helpClass : undefined))
  const HelpClass = classes.findLast(Boolean) ?? SayerHelp
  // A help class written for oclif reads its commands from the config.
  const isOurs = HelpClass === SayerHelp || HelpClass.prototype instanceof SayerHelp
  const config = isOurs ? host.oclifConfig() : await host.oclif.config()
  return {help: new HelpClass(config, {page}), errors}
}

/** A command that was invoked has no place in the tree, and gets one below its caller. */
function nodeFor(ctx: Context, host: Host): Node {
  return nodeOf(ctx) ?? nodeFor(ctx.parent!, host).below(mountInCode(ctx.infoName, ctx.command, OWN_CODE, host))
}

/** The help of the command of `ctx`, as text. */
export async function helpText(host: Host, ctx: Context): Promise<string> {
  const node = nodeFor(ctx, host)
  await node.load()
  const {help} = await helpFor(host, node)
  const lines: string[] = []
  Object.assign(help, {log: (...texts: string[]) => lines.push(texts.join(' '))})
  await help.showHelp(ctx.path)
  return lines.join('\n')
}
