import {propertiesOf, type Property} from '../params/schema.js'
import {unheededSettings} from '../params/unheeded.js'
import type {Spec} from './spec.js'

/** What `doctor` and programs want to know of a command, beyond what help does. */
export interface Details {
  /** What a program may give it. */
  readonly properties: readonly Property[]
  /** A sentence for each setting that has no effect. */
  readonly unheeded: readonly string[]
}

/** The details of a loaded command. */
export function detailsOf({parameters, description, unrelated = []}: Spec): Details {
  const unheeded = parameters.flatMap((parameter) => unheededSettings(parameter, description.isGroup === true))
  for (const name of unrelated)
    unheeded.push(`the static '${name}' has no effect, as that setting takes no such value.`)
  return {properties: propertiesOf(parameters), unheeded}
}
