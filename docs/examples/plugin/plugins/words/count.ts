import {Argument, command, types} from 'sayer'

import {readWords} from './_read.js'

export default command({
  help: 'Count the words.',
  params: {file: Argument({type: types.file(), default: '-'})},
  run: async ({file}) => (await readWords(file)).length,
})
