import {group} from 'sayer'

export default group({help: 'Look at the words of a text.'})
