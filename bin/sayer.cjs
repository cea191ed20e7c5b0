#!/usr/bin/env node
const {launch, mayHaveOtherCopy, VERSION} = require('../dist/launch.cjs')

const {main, Sayer} = launch('own-index.cjs')
const builtins = ['alias', 'completion', 'config', 'docs', 'doctor', 'init', 'mcp', 'new', 'plugins']
const app = new Sayer({name: 'sayer', version: VERSION, host: true, builtins})
app.ownBuiltIns = {bundle: () => launch('bundle-command.cjs').default}
const pinned = mayHaveOtherCopy() && launch('hand-over.cjs').handOver(app)
if (pinned) require(pinned)
else void main(app)
