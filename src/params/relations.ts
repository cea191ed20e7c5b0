import {UsageError} from '../terminal/errors.js'
import {findRelated} from './check-declarations.js'
import type {ParameterSource} from './param-context.js'
import {label} from './param-info.js'
import type {Parameter} from './parameter.js'

/**
 * Check `exclusive`, `dependsOn` and `exactlyOne`. A config default can meet a need, but it never causes a conflict:
 * the user could not take it back.
 */
export function checkRelations(
  parameters: readonly Parameter[],
  sourceOf: (parameter: Parameter) => ParameterSource | undefined,
): void {
  const isGiven = (parameter: Parameter): boolean => ['commandline', 'environment'].includes(sourceOf(parameter) ?? '')
  const related = (names: readonly string[] = []): Parameter[] => names.map((name) => findRelated(name, parameters)!)

  for (const parameter of parameters) {
    const {exclusive, dependsOn, exactlyOne} = parameter.settings
    if (exactlyOne) {
      const members = [...new Set([parameter, ...related(exactlyOne)])]
      if (members.filter(isGiven).length > 1 || !members.some(sourceOf)) {
        throw new UsageError(`Give exactly one of ${members.map(({info}) => label(info)).join(', ')}.`)
      }
    }
    if (!(exclusive ?? dependsOn) || !isGiven(parameter)) continue
    const rival = related(exclusive).find((other) => other !== parameter && isGiven(other))
    if (rival) throw new UsageError(`Option ${label(parameter.info)} cannot be used with ${label(rival.info)}.`)
    const hasDefault = ({settings}: Parameter): boolean => settings.default !== undefined && settings.default !== false
    const absent = related(dependsOn).find((other) => !sourceOf(other) && !hasDefault(other))
    if (absent) throw new UsageError(`Option ${label(parameter.info)} needs ${label(absent.info)} as well.`)
  }
}
