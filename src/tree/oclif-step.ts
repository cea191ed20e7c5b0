import {beforeDashes, scan} from '../params/scan.js'
import type {Node} from './node.js'
import {HELP_KEY} from './options.js'
import {grammarOf, type Position, type Step} from './step.js'

/** A plain oclif command parses for itself when it runs. It gets its arguments without the global options. */
export function oclifStep(node: Node, words: readonly string[], position: Position, offersHelp: boolean): Step {
  const grammar = grammarOf(node, position)
  const {inherited, inheritedAt} = scan({...grammar, ignoreUnknownOptions: true}, words)
  const own = words.filter((_, at) => !inheritedAt.has(at))
  const help = grammar.params.filter(({key}) => offersHelp && key === HELP_KEY)
  // oclif knows only `--help`. Another spelling may be a flag's value, or be among the arguments that a command passes on.
  const allowInterspersedArgs = !node.description.allowExtraArgs
  const isTyped = scan({params: grammar.params, ignoreUnknownOptions: true, allowInterspersedArgs}, own).typed.has(
    HELP_KEY,
  )
  const asked = beforeDashes(own).filter((word) => help[0]?.flags.includes(word) && (isTyped || word === HELP_KEY))
  return {node, scan: {...scan({params: help}, asked), inherited}, words: own}
}
