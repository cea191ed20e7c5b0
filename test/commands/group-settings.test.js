import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'
import {Argument, command, group, Option, Sayer, SayerGroup, types} from 'sayer'

import {ROOT} from '../support/folders.js'
import {invoke} from '../support/invoke.js'
import {commandFile, Project} from '../support/project.js'

const output = async (app, line, options) => (await invoke(app, line, options)).output.trimEnd()
const tab = (app, line) => output(app, ['__complete', 'bash', line, line.split(/[ =]/).at(-1)])

describe('a default command', () => {
  const app = new Sayer({
    name: 'site',
    version: '1.0',
    defaultCommand: 'dev',
    params: {quiet: Option({default: false, short: 'q'})},
  })
  app.command('dev', {
    params: {
      root: Argument({default: '.'}),
      port: Option({default: 80}),
      mode: Option({type: types.choice(['a', 'b']), default: 'a'}),
    },
    run: ({root, port}, ctx) => `${ctx.parent.invokedSubcommand} ${root} ${port} ${ctx.parent.params.quiet}`,
  })
  app.command('build', {aliases: ['b'], run: () => 'built'})

  const lines = {
    '': 'dev . 80 false',
    '--port 1': 'dev . 1 false',
    './docs': 'dev ./docs 80 false',
    '-q --port=1 ./docs': 'dev ./docs 1 true',
    '-q': 'dev . 80 true',
    '-- build': 'dev build 80 false',
    'dev build': 'dev build 80 false',
    build: 'built',
    b: 'built',
    '--version': 'site 1.0',
  }
  for (const [line, expected] of Object.entries(lines))
    it(`site ${line}`, async () => expect(await output(app, line)).to.equal(expected))

  it("leaves help to the group, and offers both's words for TAB", async () => {
    for (const line of ['--help', 'help']) expect(await output(app, line)).to.match(/\[COMMAND\][^]*dev +\(default\)/)
    expect(await output(app, '--port 1 --help')).to.include('Usage: site dev')
    expect(await tab(app, 'site b')).to.equal('words\nbuild\nb')
    expect(await tab(app, 'site --p')).to.equal('words\n--port')
    expect(await tab(app, 'site --q')).to.equal('words\n--quiet')
    expect(await tab(app, 'site --mode ')).to.equal('words\na\nb')
  })

  it('must exist', async () => {
    const wrong = new Sayer({name: 'site', defaultCommand: 'serve'})
    wrong.command('dev', {run() {}})
    expect(await output(wrong, 'x')).to.include("'site' has no command 'serve', which is its 'defaultCommand'")
  })
})

describe("a group's defaults", () => {
  function appWith(defaults) {
    const app = new Sayer({
      name: 'app',
      defaults,
      params: {profile: Option({default: 'a'}), loud: Option({default: false})},
    })
    app.group('db').command('load', {
      params: {
        maxRows: Option({default: 1}),
        key: Option({secret: true, default: ''}),
        only: Option({type: types.set()}),
      },
      run: ({maxRows, only}, ctx) =>
        `${maxRows} ${ctx.getParameterSource('maxRows')} ${ctx.paramsOf(app).loud} ${[...only]}`,
    })
    return app
  }

  it('stand between the environment and the declared default, and show in help', async () => {
    const app = appWith({loud: true, db: {load: {'max-rows': 5, key: 'hunter2', only: new Set(['x'])}}})
    expect(await output(app, 'db load')).to.equal('5 config true x')
    expect(await output(app, '--no-loud db load --max-rows 2')).to.equal('2 commandline false x')
    expect(await output(app, 'db load --help'))
      .to.include('[default: 5]')
      .and.not.include('hunter2')
    expect(await output(appWith({'db load': {maxRows: 'x'}}), 'db load')).to.include(
      "'--max-rows' (from the defaults of 'app')",
    )
  })

  it("may be a function of the group's context", async () => {
    const profiles = {a: {rows: 7}, b: {rows: 8, loud: true}}
    const app = appWith(async ({params}) => ({
      loud: profiles[params.profile].loud,
      db: {load: {maxRows: profiles[params.profile].rows}},
    }))
    expect(await output(app, 'db load')).to.equal('7 config false')
    expect(await output(app, '--profile b db load')).to.equal('8 config true')
    expect(await output(app, 'db load --help')).to.include('[default: 7]')
    expect(await invoke(app, '--profile c db load')).to.include({exitCode: 1})
  })

  it('give way to a config file, whose value help shows and generated docs do not', () => {
    const project = new Project(
      {
        'plugins/web/_group.ts':
          "import {group} from 'sayer'\nexport default group({defaults: {build: {target: 'qa', jobs: 3}}})",
        'plugins/web/build.ts': commandFile(
          "params: {target: Option({default: 'dev'}), jobs: Option({default: 1}), fast: Option({default: false})}, run: (p) => Object.values(p).join()",
        ),
      },
      {config: 'defaults: {web: {build: {target: prod, fast: true}}}'},
    )
    expect(project.output('web build')).to.equal('prod,3,true')
    expect(project.output('web build --no-fast')).to.equal('prod,3,false')
    expect(project.output('web build --help'))
      .to.include('[default: prod]')
      .and.match(/--fast \/ --no-fast +\[default: true\]/)
    project.output('docs generate --output out')
    expect(project.read('out/web/build.md')).not.to.match(/prod|no-fast/)
    expect(project.read('out/web/build.md').match(/(?<=default: )\w+/g)).to.eql(['qa', '3'])
  })
})

describe('helpFlags', () => {
  const app = new Sayer({name: 'app', helpFlags: ['-?', '--usage']})
  app.command('inherits', {run() {}})
  app.command('none', {
    helpFlags: [],
    ignoreUnknownOptions: true,
    allowExtraArgs: true,
    run: (_, ctx) => ctx.args.join(),
  })

  it('spell the help option here and below', async () => {
    expect(await output(app, 'inherits -?')).to.include('-?, --usage  Show this message')
    expect(await output(app, 'inherits --help')).to.include("Run 'app inherits --usage' for help.")
    expect(await output(app, 'none -? --help')).to.equal('-?,--help')
    expect(await output(app, 'help none')).to.equal('Usage: app none [OPTIONS]')
  })

  it('leave -h to a command that passes options on', async () => {
    const passing = {ignoreUnknownOptions: true, allowExtraArgs: true, run: (_, ctx) => ctx.args.join()}
    expect(await output(passing, '-h')).to.equal('-h')
    expect(await output(passing, '--help')).to.include('Usage:')
  })
})

describe('a subclass of SayerGroup', () => {
  class Short extends SayerGroup {
    listCommands() {
      return super.listCommands()
    }

    getCommand(word, ctx) {
      const wanted = ctx.params.alias?.get(word) ?? word
      return super.getCommand(this.listCommands().find((name) => name.startsWith(wanted)))
    }
  }
  function makeApp(calls = []) {
    const app = new Sayer({name: 'app', groupClass: Short})
    const alias = Option({
      type: types.dict(),
      eager: true,
      global: true,
      callback: (map) => (calls.push(map.size), map),
    })
    const git = app.group('git', {params: {alias}})
    for (const name of ['push', 'add'])
      git.command(name, {run: (_, ctx) => `${ctx.infoName} ${ctx.parent.invokedSubcommand}`})
    return app
  }

  it('is what group() makes, at any depth', () => {
    expect(makeApp().group('git').group('remote')).to.be.instanceOf(Short)
    expect(group({groupClass: Short})).to.be.instanceOf(Short)
  })

  it('gives a command its own name, and keeps its order in help', async () => {
    expect(await output(makeApp(), 'git pus')).to.equal('push push')
    expect(await output(makeApp(), 'git --help')).to.match(/Commands:\n {2}push\n {2}add$/)
  })

  it('sees its eager options, which are resolved once', async () => {
    for (const line of ['git --alias up=push up', 'git up --alias up=push']) {
      const calls = []
      expect(await output(makeApp(calls), line)).to.equal('push push')
      expect(calls).to.eql([1])
    }
  })
})

describe('a command', () => {
  it('may be named in its settings, and get its own help', async () => {
    const inner = command({name: 'inner', help: 'Deep.', run: (_, ctx) => ctx.getHelp()})
    const app = new Sayer({name: 'app'}).addCommand(inner)
    app.command('outer', {run: (_, ctx) => ctx.invoke(inner)})
    expect(await output(app, 'inner')).to.equal(await output(app, 'inner --help'))
    expect(await output(app, 'outer')).to.match(/^Usage: app outer inner \[OPTIONS\]\n\n {2}Deep\./)
  })

  it("shows the version of its program's package, through a link too", () => {
    const project = new Project({
      'tool/package.json': {name: 'tool', version: '3.2.1'},
      'tool/dist/package.json': {type: 'module'},
      'tool/dist/cli.js': `import {command, main, versionOption} from ${JSON.stringify(join(ROOT, 'dist/index.mjs'))}
        await main(command({params: {version: versionOption()}, run() {}}))`,
    })
    fs.symlinkSync('tool/dist/cli.js', join(project.folder, 'tool.js'))
    const linked = new Project({}, {config: null, bin: join(project.folder, 'tool.js')})
    expect(linked.output('--version')).to.equal('tool 3.2.1')
  })
})
