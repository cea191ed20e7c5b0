import {Argument, command, Option, table, types} from 'sayer'

import {readWords} from './_read.js'

export default command({
  help: 'List the most frequent words.',
  params: {file: Argument({type: types.file(), default: '-'}), limit: Option({default: 10, short: 'n'})},
  async run({file, limit}) {
    const counts = new Map<string, number>()
    for (const word of await readWords(file)) counts.set(word, (counts.get(word) ?? 0) + 1)
    table([...counts].sort((a, b) => b[1] - a[1]).slice(0, limit), {columns: ['word', 'times']})
  },
})
