import {Argument, command, echo, Option, types} from 'sayer'

import {readSources} from './_sources.js'

export default command({
  help: 'List the notes left in the sources.',
  params: {
    folder: Argument({type: types.path({exists: true, directory: true}), default: 'src'}),
    marker: Option({
      type: types.list(types.string()),
      default: ['TODO'],
      short: 'm',
      help: 'A word that starts a note.',
    }),
  },
  run({folder, marker}) {
    for (const {path, lines} of readSources(folder)) {
      for (const [index, line] of lines.entries()) {
        const found = marker.find((word) => line.includes(`${word}:`))
        if (found) echo(`${path}:${index + 1}  ${line.slice(line.indexOf(found))}`)
      }
    }
  },
})
