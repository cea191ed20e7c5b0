import type {ParamInfo} from '../params/param-info.js'
import {isOffered, propertiesOf, type Property} from '../params/schema.js'
import {unheededSettings} from '../params/unheeded.js'
import type {Spec} from './spec.js'

/** What `doctor` and programs want to know of a command, beyond what help does. */
export interface Details {
  /** What a program may give it. */
  readonly properties: readonly Property[]
  /** What it needs, and a program may not give it: a secret, a hidden value or a confirmation. */
  readonly withheld: readonly {readonly info: ParamInfo; readonly confirms?: boolean}[]
  /** A sentence for each setting that has no effect. */
  readonly unheeded: readonly string[]
}

/** The details of a loaded command. */
export function detailsOf({parameters, description, unrelated = []}: Spec): Details {
  const unheeded = parameters.flatMap((parameter) => unheededSettings(parameter, description.isGroup === true))
  for (const name of unrelated)
    unheeded.push(`the static '${name}' has no effect, as that setting takes no such value.`)
  const withheld = parameters
    .filter((one) => !isOffered(one) && !one.state && (one.confirms ?? (one.required && one.fallback === undefined)))
    .map(({info, confirms}) => ({info: {...info, words: [], help: undefined}, confirms}))
  return {properties: propertiesOf(parameters), withheld, unheeded}
}
