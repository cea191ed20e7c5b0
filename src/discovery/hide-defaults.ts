// A default may be computed from an environment variable, as the password of a URL is. It must not enter the cache.

import type {Description} from '../commands/description.js'
import {isSpeltOut} from '../tree/preview.js'
import type {Finding} from './job.js'

/** A description without the defaults that its `sources`, which read an environment variable, do not spell out. */
function withSpeltDefaults(description: Description, sources: readonly string[]): Description {
  const params = description.params.map((info) =>
    isSpeltOut(info.defaultText?.split(', '), sources) ? info : {...info, defaultText: undefined},
  )
  const properties = description.details?.properties.map((one) =>
    isSpeltOut(one.schema.default, sources) ? one : {...one, schema: {...one.schema, default: undefined}},
  )
  const details = description.details && {...description.details, properties: properties!}
  return {...description, params, details, readsEnvironmentIn: sources}
}

/** The same for all the descriptions of a finding. */
export function hideDefaults({description, commands, ...rest}: Finding, sources: readonly string[]): Finding {
  const all = Object.entries(commands ?? {}).map(([id, one]) => [id, withSpeltDefaults(one, sources)] as const)
  return {
    ...rest,
    description: description && withSpeltDefaults(description, sources),
    commands: commands && Object.fromEntries(all),
  }
}
