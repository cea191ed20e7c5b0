// An app to ship: `sayer bundle cli.js --output dist/acme.cjs`. From source, it runs as `node cli.js`.

import {main, Sayer} from 'sayer'

import manifest from './package.json' with {type: 'json'}

const app = new Sayer({name: 'acme', version: manifest.version, json: true, builtins: ['completion']})
app.loadCommandsFrom(new URL('commands', import.meta.url))
await main(app)
