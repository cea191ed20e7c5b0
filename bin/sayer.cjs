#!/usr/bin/env node
// Each supported Node has this feature, unless an option has turned it off.
if (!process.features.require_module) require('./check-node.cjs')
const {BUILT_INS, launch, mayHaveOtherCopy, VERSION} = require('../dist/launch.cjs')

const {main, Sayer} = launch('own-index.cjs')
const app = new Sayer({name: 'sayer', version: VERSION, host: true, builtins: BUILT_INS})
app[Symbol.for('sayer.ownBuiltIns')] = {bundle: () => launch('bundle-command.cjs').default}
const pinned = mayHaveOtherCopy() && launch('hand-over.cjs').handOver(app)
if (pinned) require(pinned)
else void main(app)
