import {Argument, Option, SayerBaseCommand, types} from 'sayer'

import {readSources} from './_sources.js'

export default class Stats extends SayerBaseCommand<typeof Stats> {
  static help = "Summarise a folder's sources."
  static params = {
    folder: Argument({type: types.path({exists: true, directory: true}), default: 'src'}),
    top: Option({type: types.int({min: 1}), default: 5, help: 'How many of the longest files to list.'}),
  }

  run() {
    const files = readSources(this.params.folder).sort((a, b) => b.lines.length - a.lines.length)
    const total = files.reduce((sum, {lines}) => sum + lines.length, 0)
    const longest = files
      .slice(0, this.params.top)
      .map(({path, lines}) => `${String(lines.length).padStart(6)}  ${path}`)
    return [`${total} lines in ${files.length} files`, ...longest].join('\n')
  }
}
