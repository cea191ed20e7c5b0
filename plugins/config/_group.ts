import {group} from 'sayer'

export default group({help: 'Inspect the settings.'})
