import type {ParamInfo} from '../params/param-info.js'
import type {Node} from './node.js'

function argumentUsage({metavar = '', words, required, repeats}: ParamInfo): string {
  const name = words.length > 1 && !metavar.includes(' ') ? Array(words.length).fill(metavar).join(' ') : metavar
  return `${required ? name : `[${name}]`}${repeats ? '...' : ''}`
}

/** The usage line of a command that has been loaded or described. */
export function usageOf({lastNamed: node}: Node, defaultCommand = node.description.defaultCommand): string {
  const {isGroup, chain, invokeWithoutCommand} = node.description
  const words = node.lineage
    .filter(({role}) => role === 'named')
    .flatMap((level) => [
      level.name,
      ...(level === node ? ['[OPTIONS]'] : []),
      ...(level === node || level.description.isGroup ? level.description.params : [])
        .filter(({kind, hidden}) => kind === 'argument' && !hidden)
        .map(argumentUsage),
    ])
  if (isGroup) words.push(invokeWithoutCommand || defaultCommand ? '[COMMAND]' : 'COMMAND', '[ARGS]...')
  if (chain) words.push('[COMMAND [ARGS]...]...')
  return words.filter(Boolean).join(' ')
}
