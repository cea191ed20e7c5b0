import {group} from 'sayer'

export default group({help: 'Manage short names for command lines.'})
