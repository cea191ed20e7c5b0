import {group} from 'sayer'

export default group({help: 'Document the commands.'})
