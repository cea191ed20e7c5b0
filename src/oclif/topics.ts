import type {Interfaces} from '@oclif/core'

import type {PluginPackage} from '../packages/package.js'

interface Declared extends Partial<Interfaces.Topic> {
  readonly subtopics?: Topics
}

type Topics = Readonly<Record<string, Declared>> | readonly Declared[]

function flatten(topics: Topics = [], prefix = ''): Interfaces.Topic[] {
  return Object.entries(topics).flatMap(([key, {name, description, hidden, subtopics}]) => {
    const id = prefix + (Array.isArray(topics) ? name : key)
    return [{name: id, description, hidden}, ...flatten(subtopics, `${id}:`)]
  })
}

/** The topics that an oclif plugin declares, each named by its whole id. */
export function topicsOf({manifest}: PluginPackage): Interfaces.Topic[] {
  return flatten(manifest.oclif?.topics)
}
