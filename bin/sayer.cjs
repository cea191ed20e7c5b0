#!/usr/bin/env node
const {modules, VERSION} = require('../dist/launch.cjs').launch()

void new modules.sayer.Sayer({name: 'sayer', version: VERSION, host: true, builtins: true}).run()
