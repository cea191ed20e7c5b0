#!/usr/bin/env node
const {launch, VERSION} = require('../dist/launch.cjs')

const {Sayer} = launch('own-index.cjs')
void new Sayer({name: 'sayer', version: VERSION, host: true, builtins: true}).run()
