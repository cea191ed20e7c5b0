import {command, JsonParam, table} from 'sayer'

export default command({
  help: 'List the sites.',
  params: {more: JsonParam({default: [], help: 'Further rows.'})},
  run: ({more}) => [{city: '東京', servers: 12}, {city: 'Oslo', servers: 3}, ...(more as object[])],
  render: (rows) => table(rows),
})
