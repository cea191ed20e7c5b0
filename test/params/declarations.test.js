import {expect} from 'chai'
import {Argument, Option, Sayer, types} from 'sayer'

import {invoke} from '../support/invoke.js'

describe('a wrong declaration', () => {
  const many = () => Argument({type: types.list()})
  for (const [settings, message] of [
    [{params: {a: many(), b: many()}}, "parameter 'b': only one argument can be variadic, and 'a' already is."],
    [
      {params: {a: Option({short: 'x'}), b: Option({short: 'x'})}},
      "parameter 'b': the flag '-x' is already declared by 'a'.",
    ],
    [{params: {a: Option({defualt: 1})}}, "parameter 'a': unknown setting 'defualt'. Did you mean 'default'?"],
    [{params: {a: Argument({short: 'a'})}}, "parameter 'a': unknown setting 'short'."],
    [{params: {a: Option({flags: ['force']})}}, "parameter 'a': 'force' is not a flag."],
    [{params: {a: Option({default: ['x']})}}, "parameter 'a': this default needs a 'type'"],
    [{params: {a: Option({type: types.int})}}, "parameter 'a': a type must be a call"],
    [{params: {a: Option({exclusive: ['b']})}}, "parameter 'a': 'exclusive' names 'b', which is not a parameter."],
    [{params: {a: 'text'}}, "parameter 'a': declare it with Option()"],
    [{hepl: 'x'}, "unknown setting 'hepl'. Did you mean 'help'?"],
    [{run: undefined}, "it has no 'run'."],
  ]) {
    it(`says ${message}`, async () => {
      const app = new Sayer({name: 'app'})
      app.command('copy', {run() {}, ...settings})
      for (const line of ['copy', '--help']) {
        const {exitCode, stderr} = await invoke(app, line)
        expect(stderr).to.include(`Error: Command 'app copy' is declared wrongly: ${message}`)
        expect(exitCode).to.equal(1)
      }
    })
  }
})
