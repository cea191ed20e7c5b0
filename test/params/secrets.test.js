import fs from 'node:fs'

import {expect} from 'chai'

import {filesUnder} from '../support/folders.js'
import {Project} from '../support/project.js'

describe("a secret's value", () => {
  const project = new Project(
    {
      'plugins/login.ts': `
        import {command, Env, JsonParam, Option, silentParam, types} from 'sayer'
        const checked = types.custom({name: 'key', parse(text) { throw new Error('bad start ' + text.slice(0, 7)) }})
        export default command({
          params: {
            empty: Option({default: ''}), size: Option({default: 1}), numeric: Env('N', {default: 73914628}), keys: Env('KEYS', {type: types.list()}), token: Env('TOKEN', {default: 'hunter2-in-source'}),
            pin: Option({type: types.int(), secret: true, required: false}),
            key: Option({type: checked, secret: true, required: false}),
            body: JsonParam({secret: true, required: false}),
            code: Option({type: types.int(), prompt: true, hideInput: true}),
            backdoor: silentParam(Option({default: 'x'})),
            fromFile: Option({secret: true}),
          },
          run({token, keys, fromFile}) { throw new Error('rejected ' + (keys[1] ?? token) + ' and ' + fromFile) },
        })`,
    },
    {config: 'defaults: {login: {fromFile: hunter2-in-config}}'},
  )

  for (const [line, options, expected] of [
    ['--help', {}, 'login'],
    ['login --help', {env: {TOKEN: 'hunter2-in-env'}}, '[env: TOKEN]'],
    ['login --pin hunter2', {}, "Invalid value for '--pin': the value is not a valid integer."],
    ['login --key hunter2-key', {}, "Invalid value for '--key': the value is not a valid key."],
    ['login --body {hunter2', {}, "Invalid value for '--body'"],
    ['login --tokne=hunter2', {}, "No such option '--tokne'. Did you mean '--token'?"],
    ['login -thunter2', {}, "No such option '-t'."],
    ['login --code 1 --token hunter2 hunter2', {}, "extra argument '***'"],
    ['login', {input: 'hunter2\n'}, 'the value is not a valid integer'],
    ['login --size --token=hunter2', {}, "'--token=***' is not a valid integer"],
    ['login --code 1', {env: {TOKEN: 'hunter2 one\nhunter2 two\n'}}, 'rejected *** and ***'],
    ['login --code 1', {env: {KEYS: 'hunter2-a hunter2-b'}}, 'rejected *** and ***'],
    ['login --code 1', {}, 'rejected *** and ***'],
    ['login --code 1', {env: {TOKEN: 'hunter2-in-env'}}, 'rejected *** and ***'],
  ]) {
    it(`is not in the output of ${line}`, () => {
      const {stdout, stderr} = project.run(line, {...options, env: {...options.env, SAYER_DEBUG: '1', DEBUG: '*'}})
      expect(stdout + stderr)
        .to.include(expected)
        .and.not.include('hunter2')
        .and.not.include('backdoor')
    })
  }

  it('is not in the cache', () => {
    project.run('--help')
    project.run('login --code 1', {env: {TOKEN: 'hunter2-in-env'}})
    const files = filesUnder(project.home)
    expect(files.join())
      .to.match(/config-/)
      .and.match(/index-/)
      .and.match(/module-/)
    // What is written in source and config files may be there, where only the owner can read it.
    const holding = (pattern) => files.filter((file) => pattern.test(fs.readFileSync(file, 'latin1')))
    expect(holding(/hunter2(?!-in-source|-in-config)/)).to.eql([])
    const kinds = holding(/hunter2|73914628/).map((file) => [
      /(\w+)-\w+$/.exec(file)[1],
      fs.statSync(file).mode & 0o777,
    ])
    expect(kinds.sort()).to.eql([
      ['config', 0o600],
      ['module', 0o600],
    ])
  })
})
