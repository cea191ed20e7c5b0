import {group} from 'sayer'

export default group({help: 'Manage the plugins that are installed for you.'})
