import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'
import fc from 'fast-check'
import {Argument, Option, Sayer, types} from 'sayer'

import {ROOT} from '../support/folders.js'
import {invoke} from '../support/invoke.js'
import {commandFile, Project} from '../support/project.js'

function makeApp(log = []) {
  const app = new Sayer({
    name: 'k',
    params: {
      space: Option({short: 'n', default: 'home', global: true, callback: (value) => (log.push('resolved'), value)}),
      verbose: Option({short: 'v', count: true, global: true}),
      tag: Option({type: types.list(), delimiter: ',', global: true}),
      color: Option({default: 'never', flagValue: 'always', requireEquals: true, global: true}),
      local: Option({default: false}),
    },
    run: ({space}) => void log.push(`run ${space}`),
  })
  const site = app.group('site', {params: {id: Argument(), dry: Option({default: false, global: true})}})
  const steps = site.group('do', {chain: true})
  const all = (own, ctx) => JSON.stringify({...ctx.paramsOf(app), ...ctx.paramsOf(site), ...own})
  steps.command('copy', {
    params: {from: Argument(), to: Argument(), all: Option({default: false, short: 'a'})},
    run: all,
  })
  steps.command('wait', {run: all})
  site.command('list', {
    params: {words: Argument({type: types.list()}), all: Option({default: false, short: 'a'})},
    run: all,
  })
  app.command('own', {
    params: {lines: Option({short: 'n', default: 1})},
    run: ({lines}, ctx) => `${lines} ${ctx.paramsOf(app).space}`,
  })
  app.command('stranger', {run: (_, ctx) => ctx.paramsOf(site)})
  return app
}

describe('global options', () => {
  const valuesAfter = async (line) => JSON.parse((await invoke(makeApp(), line)).stdout)

  it("are resolved once, before the group's run, wherever they are typed", async () => {
    const log = []
    await invoke(makeApp(log), '-n a site 1 list -n b')
    expect(log).to.eql(['resolved', 'run b'])
  })

  it("add up over the levels, and share a cluster with a command's own flags", async () => {
    expect(await valuesAfter('-v --tag a site -v 1 list -vav --tag b,c --dry')).to.deep.include({
      verbose: 4,
      tag: ['a', 'b', 'c'],
      all: true,
      dry: true,
    })
  })

  it('keep their values when they are moved to any later place', async () => {
    const lines = [
      ['site', '1', 'list', 'x', '-a', 'y'],
      ['site', '1', 'do', 'copy', '-a', 'p', 'q', 'wait', 'copy', 'r', 's'],
    ]
    const options = [
      ['-n', 'list'],
      ['-nx'],
      ['--space', '-v'],
      ['--space='],
      ['-vv'],
      ['--tag', 'a,b'],
      ['--color'],
      ['--color=auto'],
    ]
    const moved = fc.tuple(fc.constantFrom(...options), fc.nat(11))
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...lines), fc.array(moved, {maxLength: 4}), async (line, moves) => {
        const inOrder = moves.toSorted((a, b) => a[1] - b[1])
        const units = line.map((word) => [word])
        for (const [words, at] of inOrder.toReversed()) units.splice(Math.min(at, line.length), 0, words)
        const first = await invoke(makeApp(), [...inOrder.flatMap(([words]) => words), ...line])
        expect(first.exitCode, first.stderr).to.equal(0)
        expect((await invoke(makeApp(), units.flat())).output).to.equal(first.output)
      }),
      {seed: 14, numRuns: 200},
    )
  })

  it("end at '--', and give way to a command's own spelling", async () => {
    expect(await valuesAfter('site 1 list -- -v')).to.deep.include({verbose: 0, words: ['-v']})
    expect((await invoke(makeApp(), '-- site 1 list -v')).exitCode).to.equal(2)
    expect((await invoke(makeApp(), 'own -n 5 --space x')).stdout).to.equal('5 x\n')
  })

  it('are refused before their group, as are other options after a command', async () => {
    expect((await invoke(makeApp(), '--dry site 1 list')).stderr).to.include("No such option '--dry'")
    expect((await invoke(makeApp(), 'own --local')).stderr).to.include("It goes right after 'k'")
    expect((await invoke(makeApp(), 'stranger')).stderr).to.include("and 'site' is not")
  })

  it('are listed in the help of all below, and offered by TAB', async () => {
    expect((await invoke(makeApp(), 'own --help')).stdout).to.match(
      /\n\nGlobal options:\n {6}--space TEXT +\[default: home\]\n {2}-v, --verbose/,
    )
    expect((await invoke(makeApp(), '--help')).stdout).not.to.include('Global')
    expect((await invoke(makeApp(), ['__complete', 'bash', 'k site 1 list --d', '--d'])).stdout).to.equal(
      'words\n--dry\n',
    )
  })
})

describe("a folder's own _group file", () => {
  const GROUP = `import {echo, group, Option} from 'sayer'
    export default group({
      params: {verbose: Option({default: false, short: 'v', global: true}), stage: Option({default: 'dev', global: true}), early: Option({default: 0})},
      middleware: [{before: (ctx) => echo('before ' + ctx.commandPath)}],
      defaults: {db: {seed: {rows: 5}}},
      run(params, ctx) { ctx.obj = ctx.invokedSubcommand },
    })`
  const showing = (from, params = '') =>
    commandFile(
      `params: {${params}}, run: (own, ctx) => [ctx.obj, ...Object.values({...ctx.paramsOf(all), ...own})].join()`,
      `import all from '${from}/_group.js'`,
    )
  let project
  before(() => {
    project = new Project(
      {
        'plugins/_group.ts': GROUP,
        'plugins/build.ts': showing('.'),
        'plugins/db/seed.ts': showing('..', 'rows: Option({default: 1})'),
        'plugins/config/mine.ts': showing('..'),
        'plugins/plain.ts': `import {Command, Flags} from '@oclif/core'
          export default class extends Command { static flags = {note: Flags.string()}; async run() { this.log((await this.parse()).flags.note) } }`,
        'other/apart.ts': commandFile("run: () => 'apart'"),
      },
      {config: 'pluginDirs: [plugins, other]\nenvPrefix: P\naliases: {b: build -v}'},
    )
    fs.symlinkSync(join(ROOT, 'node_modules'), project.path('node_modules'))
  })

  it('gives its options, middleware, defaults and run to the commands of the folder', () => {
    expect(project.output('build -v')).to.equal('before sayer build\nbuild,true,dev,0')
    expect(project.output('--early 2 --stage qa db -v seed')).to.equal('before sayer db seed\ndb,true,qa,2,5')
    expect(project.output('b', {env: {P_STAGE: 'env'}})).to.equal('before sayer build\nbuild,true,env,0')
    expect(project.output('config mine --stage x')).to.include('config,false,x,0')
    expect(project.output('plain --note -v --stage x')).to.equal('before sayer plain\n-v')
  })

  it('shows in help, TAB and docs', () => {
    expect(project.output('db seed --help')).to.match(
      /^Usage: sayer db seed \[OPTIONS\]\n[^]*default: 5[^]*Global options:\n {2}-v, --verbose/,
    )
    expect(project.output(['__complete', 'bash', 'sayer db seed --st', '--st'])).to.equal('words\n--stage')
    project.output('docs generate --output out')
    expect(project.read('out/build.md')).to.include('## Global options')
    expect(project.read('out/config/show.md')).not.to.include('Global')
  })

  it('has no effect on other commands', () => {
    expect(project.output('apart')).to.equal('apart')
    expect(project.output('config show')).not.to.include('before')
    for (const line of ['apart -v', '-v apart', 'config -v show'])
      expect(project.run(line).stderr, line).to.include("No such option '-v'")
    expect(project.run('-v biuld').stderr).to.include("Did you mean 'build'?")
    expect(project.run('--stage x --no-plugins build').stderr).to.include("'--no-plugins' before")
  })

  it('has its defaults known to doctor and config show, and its wrong words stop it before it runs', () => {
    const group =
      "import {group, Option} from 'sayer'\nexport default group({params: {token: Option({global: true, secret: true})}, run() { console.log('ran') }})"
    const other = new Project({'plugins/_group.ts': group, 'plugins/go.ts': commandFile('run() {}')})
    expect(other.run('go').stderr).to.match(/'sayer go --help'[^]*Missing option '--token'/)
    expect(other.run('go --tokn x').stderr).to.include("Did you mean '--token'?")
    expect(other.run('--token x').stderr).to.include('Missing command')
    other.write({'.sayerrc.yaml': 'defaults: {token: hunter2}\nsettings: {a: {token: {prod: hunter2}}}'})
    expect(other.output('config show'))
      .to.match(/defaults\.token +\*\*\*/)
      .and.not.include('hunter2')
    expect(other.run('doctor').status).to.equal(0)
    expect(other.run('go --token')).to.include({stdout: '', status: 2})
  })

  it('stops only its own commands when it is broken, and is no group unless it exports one', () => {
    const other = new Project({
      'plugins/_group.ts': 'export default (',
      'plugins/hi.ts': commandFile("run: () => 'hi'"),
    })
    expect(other.run('hi').stderr).to.include('_group.ts:1')
    expect(other.output('alias list')).not.to.include('_group')
    expect(other.run('doctor').stdout).to.include('_group.ts')
    expect(other.run('--help').stderr).to.include('_group.ts:1')
    expect(JSON.parse(other.run('docs schema').stdout).commands).to.eql([])
    other.write({'plugins/_group.ts': 'export default {helper: true}'})
    expect(other.output('hi')).to.equal('hi')
  })
})
