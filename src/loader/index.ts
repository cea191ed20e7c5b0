// What a run that loads a file needs. It is imported on first use, so an app with its commands in code never does.

export {loadExports} from './load-export.js'
export {Loader} from './loader.js'
