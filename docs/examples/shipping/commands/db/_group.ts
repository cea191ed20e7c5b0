import {group} from 'sayer'

export default group({help: 'Work on the database.'})
