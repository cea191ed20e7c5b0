import {group, Option} from 'sayer'

// Around every command in this folder.
export default group({
  params: {verbose: Option({default: false, short: 'v', global: true, help: 'Say what is being done.'})},
})
