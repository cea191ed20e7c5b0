import {command, Option} from 'sayer'

export default command({
  help: 'Greet someone.',
  aliases: ['hi'],
  params: {name: Option({prompt: true, help: 'Who to greet.'}), times: Option({default: 1})},
  run: ({name, times}) => `Hello, ${name}${'!'.repeat(times)}`,
})
