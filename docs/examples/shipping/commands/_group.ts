import {group, Option} from 'sayer'

export default group({params: {verbose: Option({default: false, short: 'v', global: true, help: 'Say more.'})}})
