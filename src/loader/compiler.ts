// What only a file that the cache lacks needs. It is a file of its own in `dist/`, loaded on first use.

export {compile} from './compile.js'
export {isBuilt} from './linked-package.js'
export {survey} from './survey.js'
export {runInTurns, runNow} from './transform.js'
