import {UsageError} from '../system/errors.js'
import {findRelated} from './check-declarations.js'
import type {ParamContext} from './param-context.js'
import {label} from './param-info.js'
import type {Parameter} from './parameter.js'
import {findOffer, type Sources} from './sources.js'

/**
 * Check `exclusive`, `dependsOn` and `exactlyOne`. A flag that is turned off counts as absent. A config default can meet
 * a need, but it never causes a conflict: the user could not take it back.
 */
export function checkRelations(parameters: readonly Parameter[], sources: Sources, ctx: ParamContext): void {
  const related = (names: readonly string[] = []): Parameter[] => names.map((name) => findRelated(name, parameters)!)
  function isSet(parameter: Parameter): boolean {
    const offer = findOffer(parameter, sources)
    if (!offer || parameter.info.words.length > 0) return offer !== undefined
    try {
      const value = offer.convert(ctx)
      return value !== false && !(parameter.settings.count && value === 0)
    } catch {
      // The bad value has its own error.
      return true
    }
  }
  const isGiven = (parameter: Parameter): boolean =>
    isSet(parameter) && findOffer(parameter, sources)!.source !== 'config'
  function isMet(parameter: Parameter): boolean {
    const {default: fallback} = parameter.settings
    return findOffer(parameter, sources) ? isSet(parameter) : (fallback ?? false) !== false
  }
  function named(parameter: Parameter): string {
    const offer = findOffer(parameter, sources)
    return label(parameter.info) + (offer?.source === 'environment' && isSet(parameter) ? ` (from ${offer.place})` : '')
  }

  for (const parameter of parameters) {
    const {exclusive, dependsOn, exactlyOne} = parameter.settings
    if (exactlyOne) {
      const members = [...new Set([parameter, ...related(exactlyOne)])]
      if (members.filter(isGiven).length > 1 || !members.some(isSet)) {
        throw new UsageError(`Give exactly one of ${members.map(named).join(', ')}.`)
      }
    }
    if (!(exclusive ?? dependsOn) || !isGiven(parameter)) continue
    const rival = related(exclusive).find((other) => other !== parameter && isGiven(other))
    if (rival) throw new UsageError(`Option ${named(parameter)} cannot be used with ${named(rival)}.`)
    const absent = related(dependsOn).find((other) => !isMet(other))
    if (absent) throw new UsageError(`Option ${named(parameter)} needs ${label(absent.info)} as well.`)
  }
}
