import * as libraries from '../system/libraries.js'
import type {Node} from './node.js'

/** Evaluate the template in the text of an oclif command or topic, with oclif's engine. A faulty one stays as it is. */
export function render(text: string, node: Node): string {
  const config = node.run.host.oclifConfig()
  const command = {...node.description.oclif, id: node.path.join(' ')}
  try {
    const formatter = new (libraries.oclifHelp().HelpFormatter)(config)
    return Object.assign(formatter, {command}).render(text)
  } catch {
    return text
  }
}
