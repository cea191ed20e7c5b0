import {delimiter} from 'node:path'

import {expect} from 'chai'
import {Argument, BadParameter, Env, Option, Sayer, silentParam, types, versionOption} from 'sayer'

import {folderWith} from '../support/folders.js'
import {invoke, usageErrorOf, valuesOf} from '../support/invoke.js'

describe('the sources of a value', () => {
  it('are the command line, the environment, the config, a prompt and the default, in that order', async () => {
    const app = new Sayer({name: 'app', host: true})
    const run = ({name}, ctx) => `${name} ${ctx.getParameterSource('name')}`
    app.command('ask', {params: {name: Option({envvar: 'WHO', prompt: true, default: 'fallback'})}, run})
    app.command('tell', {params: {name: Option({default: 'fallback'})}, run})
    const configured = {cwd: folderWith({'.apprc.yaml': 'defaults: {ask: {name: file}}'}), input: 'answer\n'}
    const said = async (line, options) => (await invoke(app, line, options)).returnValue
    expect(await said('ask --name typed', {...configured, env: {WHO: 'variable'}})).to.equal('typed commandline')
    expect(await said('ask', {...configured, env: {WHO: 'variable'}})).to.equal('variable environment')
    expect(await said('ask', {...configured, env: {WHO: ''}})).to.equal('file config')
    expect(await said('ask', {cwd: folderWith(), input: 'answer\n'})).to.equal('answer prompt')
    expect(await said('tell', configured)).to.equal('fallback default')
  })

  it('reads the first variable that is set, and names it in an error', async () => {
    const params = {port: Option({default: 80, envvar: ['A', 'B']})}
    expect(await valuesOf(params, [], {env: {A: '', B: '2'}})).to.eql({port: 2})
    expect(await usageErrorOf(params, [], {env: {A: 'x', B: '2'}})).to.include(
      "Invalid value for '--port' (from A): 'x'",
    )
    expect(await usageErrorOf({token: Env('TOKEN')}, [])).to.equal("Missing option '--token' (or set TOKEN).")
  })

  it('splits a variable for collections, tuples and paths', async () => {
    const params = {
      ports: Option({type: types.list(types.int()), envvar: 'PORTS'}),
      pairs: Option({type: types.list(types.tuple(types.string(), types.int())), envvar: 'PAIRS'}),
      paths: Option({type: types.list(types.path()), envvar: 'PATHS'}),
      loud: Option({default: false, envvar: 'LOUD'}),
    }
    const env = {PORTS: ' 1\t2 ', PAIRS: 'a 1 b 2', PATHS: ['a b', 'c'].join(delimiter), LOUD: 'on'}
    expect(await valuesOf(params, [], {env})).to.eql({
      ports: [1, 2],
      pairs: [
        ['a', 1],
        ['b', 2],
      ],
      paths: ['a b', 'c'],
      loud: true,
    })
    expect(await usageErrorOf(params, [], {env: {PAIRS: 'a 1 b'}})).to.include(
      'it takes 2 values at a time, but 3 were given',
    )
  })

  it('reads variables under a prefix, for options only', async () => {
    const app = new Sayer({name: 'web', envPrefix: 'WEB'})
    app.command('run-server', {params: {hostName: Option(), root: Argument({default: '.'})}, run: (values) => values})
    const env = {WEB_RUN_SERVER_HOST_NAME: 'here', WEB_RUN_SERVER_ROOT: 'no'}
    expect((await invoke(app, 'run-server', {env})).returnValue).to.eql({hostName: 'here', root: '.'})
  })

  it('calls a default function only when it is needed', async () => {
    let calls = 0
    const params = {user: Option({default: async () => `user ${++calls}`})}
    await invoke({params, run() {}}, '--help')
    expect(await valuesOf(params, '--user me')).to.eql({user: 'me'})
    expect(await valuesOf(params, [])).to.eql({user: 'user 1'})
  })

  it('fires callbacks for eager parameters, options as typed, arguments, then the rest', async () => {
    const order = []
    const noting = (name, settings) => ({required: false, callback: (value) => (order.push(name), value), ...settings})
    const params = {
      unused: Option(noting('unused')),
      file: Argument(noting('file')),
      a: Option(noting('a')),
      b: Option(noting('b')),
      early: Option(noting('early', {eager: true})),
    }
    await valuesOf(params, 'x --b 1 --a 2 --b 3')
    expect(order).to.eql(['early', 'b', 'a', 'file', 'unused'])
  })

  it("makes a callback's result the value, and names the parameter that it refuses", async () => {
    async function callback(value) {
      if (value % 2) throw new BadParameter('it must be even.')
      return value / 2
    }
    expect(await valuesOf({size: Option({default: 8, callback})}, [])).to.eql({size: 4})
    expect(await usageErrorOf({size: Option({default: 8, callback})}, '--size 3')).to.equal(
      "Invalid value for '--size': it must be even.",
    )
  })

  it('prints the version while a required option is missing', async () => {
    const app = {params: {name: Option(), version: versionOption('2.1')}, run() {}}
    expect(await invoke(app, '--version')).to.include({exitCode: 0, output: 'app 2.1\n'})
  })

  it('checks a silent parameter, and keeps it out of the values', async () => {
    let seen
    const params = {pin: silentParam(Option({type: types.int(), callback: (value) => (seen = value)}))}
    expect(await valuesOf(params, '--pin 12')).to.eql({})
    expect(seen).to.equal(12)
    expect(await usageErrorOf(params, '--pin x')).to.include("Invalid value for '--pin'")
  })

  it('warns of a deprecated option only when it is used', async () => {
    const app = {params: {old: Option({default: 1, deprecated: 'Use --new.'})}, run() {}}
    expect((await invoke(app, '--old 2')).stderr).to.equal("Warning: The option '--old' is deprecated. Use --new.\n")
    expect((await invoke(app, [])).stderr).to.equal('')
  })

  it('checks exclusive, dependsOn and exactlyOne', async () => {
    const flag = (settings) => Option({default: false, ...settings})
    const params = {
      json: flag({exactlyOne: ['csv']}),
      csv: flag(),
      quiet: flag({exclusive: ['loud']}),
      loud: flag({dependsOn: ['csv']}),
    }
    expect(await usageErrorOf(params, [])).to.equal("Give exactly one of '--json', '--csv'.")
    expect(await usageErrorOf(params, '--json --csv')).to.equal("Give exactly one of '--json', '--csv'.")
    expect(await usageErrorOf(params, '--csv --quiet --loud')).to.equal(
      "Option '--quiet' cannot be used with '--loud'.",
    )
    expect(await usageErrorOf(params, '--json --loud')).to.equal("Option '--loud' needs '--csv' as well.")
    expect(await valuesOf(params, '--csv --loud')).to.include({csv: true, loud: true})
  })
})
