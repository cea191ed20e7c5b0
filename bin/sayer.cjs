#!/usr/bin/env node
const {launch, VERSION} = require('../dist/launch.cjs')

const {main, Sayer} = launch('own-index.cjs')
void main(new Sayer({name: 'sayer', version: VERSION, host: true, builtins: true}))
