import {expect} from 'chai'
import {Argument, Env, Option, Sayer, types} from 'sayer'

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
    [{action() {}}, "unknown setting 'action'. Did you mean 'run'?"],
    [{handler() {}}, "unknown setting 'handler'. Did you mean 'run'?"],
    [{options: {}}, "unknown setting 'options'. Did you mean 'params'?"],
    [{alias: 'c'}, "unknown setting 'alias'. Did you mean 'aliases'? Write it as aliases: ['ls']."],
    ...Object.entries({
      alias: 'short',
      char: 'short',
      description: 'help',
      choices: 'type',
      multiple: 'type',
      conflicts: 'exclusive',
    }).map(([theirs, ours]) => [
      {params: {a: Option({[theirs]: 'x'})}},
      `parameter 'a': unknown setting '${theirs}'. Did you mean '${ours}'?`,
    ]),
    [{params: {b: Option('-n, --name <x>')}}, "parameter 'b': its settings must be one object"],
    [{params: {c: Option(3)}}, "parameter 'c': its settings must be one object"],
    [{params: {d: Argument('<file>')}}, "parameter 'd': its settings must be one object"],
    [
      {params: {a: Env({envvar: 'X'})}},
      "parameter 'a': an environment variable is given by its name, as in Env('TOKEN'",
    ],
    [{params: {a: Option({flags: ['--shout/--no-shout']})}}, "parameter 'a': '--shout/--no-shout' is several flags."],
    [{params: {a: Option({flags: ['-n,--name']})}}, "parameter 'a': '-n,--name' is several flags."],
    [{params: {a: Option({exclusive: 'b'})}}, "parameter 'a': 'exclusive' takes a list."],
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

describe('a default outside its choices or its range', () => {
  const params = {mode: Option({type: types.choice(['a', 'b']), default: 'z'})}

  it("is the author's fault, and no usage error", async () => {
    const {exitCode, stderr} = await invoke({params, run() {}})
    expect([exitCode, stderr]).to.eql([
      1,
      "Error: Command 'app' is declared wrongly: the default of 'mode': 'z' is not one of 'a', 'b'.\n",
    ])
    const size = Option({type: types.int({min: 1}), default: 0})
    expect(await invoke({params: {size}, run() {}})).to.include({exitCode: 1})
  })

  it('does not stop a run that gives a value, and a missing file is still for the user to mend', async () => {
    expect(await invoke({params, run: ({mode}) => mode}, '--mode a')).to.include({exitCode: 0, stdout: 'a\n'})
    const file = Option({type: types.path({exists: true}), default: 'no-such-file'})
    expect(await invoke({params: {file}, run() {}})).to.include({exitCode: 2})
  })
})
