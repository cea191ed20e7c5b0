// `node --import sayer/register` starts Sayer's loader in any Node process.
require('./check-node.cjs')
require('../dist/preload.cjs').preload()
