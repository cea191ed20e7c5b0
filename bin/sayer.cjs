#!/usr/bin/env node
const {launch, mayHaveOtherCopy, VERSION} = require('../dist/launch.cjs')

const {main, Sayer} = launch('own-index.cjs')
const app = new Sayer({name: 'sayer', version: VERSION, host: true, builtins: true})
const pinned = mayHaveOtherCopy() && launch('hand-over.cjs').handOver(app)
if (pinned) require(pinned)
else void main(app)
