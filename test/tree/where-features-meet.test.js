import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'
import {Argument, echo, exec, Sayer, style, types} from 'sayer'

import {connectTo} from '../support/entry-points.js'
import {filesUnder, ROOT} from '../support/folders.js'
import {invoke} from '../support/invoke.js'
import {commandFile, logging, Project, saying} from '../support/project.js'

const groupFile = (settings) => `import {group, Option} from 'sayer'\nexport default group({${settings}})`
const guard = (name) => `run() { ${logging(name)} }`
const showing = (params) => commandFile(`json: true, params: {${params}}, run: (values) => JSON.stringify(values)`)

/** A project with an app of its own in `cli.cjs`. */
function appProject(code) {
  const script = `const {main, Option, Sayer} = require(${JSON.stringify(ROOT)})\n${code}\nmain(app)`
  const project = new Project({'cli.cjs': script}, {config: null})
  project.bin = project.path('cli.cjs')
  return project
}

function oclifProject(plugins) {
  const files = {}
  for (const [name, commands] of Object.entries(plugins)) {
    files[`${name}/package.json`] = {name, oclif: {commands: './lib'}}
    for (const [path, statics] of Object.entries(commands)) {
      files[`${name}/lib/${path}.js`] = `const {Command, Flags} = require('@oclif/core')
        module.exports = class extends Command { ${statics}; async run() { this.parsed = true; this.log(this.id, ...this.argv) } }`
    }
  }
  const project = new Project(files, {config: `plugins: [${Object.keys(plugins).map((name) => `./${name}`)}]`})
  fs.symlinkSync(join(ROOT, 'node_modules'), project.path('node_modules'))
  return project
}

describe('help in a chain', () => {
  for (const line of ['wipe a wipe b --help', 'wipe a wipe b -h', 'wipe a --help wipe b', 'wipe a all b c --help']) {
    it(`runs nothing for '${line}'`, async () => {
      const ran = []
      const app = new Sayer({name: 'img', chain: true, run: () => void ran.push('img')})
      app.command('wipe', {params: {name: Argument()}, run: ({name}) => void ran.push(name)})
      app.command('all', {params: {names: Argument({type: types.list()})}, run: () => void ran.push('all')})
      const {stdout, exitCode} = await invoke(app, line)
      expect([ran, exitCode]).to.eql([[], 0])
      expect(stdout).to.match(/^Usage: img (?:wipe|all) /)
    })
  }
})

describe('groups of one name', () => {
  const projectWith = (settings) =>
    new Project(
      {
        'plugins/_group.ts': groupFile(guard('project root')),
        'plugins/db/_group.ts': groupFile(settings),
        'tool/package.json': {name: 'tool', sayer: {}},
        'tool/plugins/db/_group.ts': groupFile(guard('plugin db')),
        'tool/plugins/db/drop.ts': saying('dropped'),
      },
      {config: 'plugins: [./tool]'},
    )

  it("keep a plugin's guard when the project's only sets help, inside the project's root group", () => {
    const project = projectWith("help: 'Data.'")
    expect([project.output('db drop'), project.takeLog()]).to.eql(['dropped', ['project root', 'plugin db']])
    expect(project.run('doctor').status).to.equal(0)
  })

  it('warn of a guard that is replaced, and name both files', () => {
    const project = projectWith(guard('project db'))
    const {stderr} = project.run('db drop')
    expect(project.takeLog()).to.eql(['project root', 'project db'])
    expect(stderr)
      .to.include(project.path('plugins/db/_group.ts'))
      .and.include(project.path('tool/plugins/db/_group.ts'))
    expect(project.run('doctor').status).to.equal(1)
  })

  for (const [inherit, guards] of [
    [true, ['project db', 'plugin db']],
    [false, ['project db']],
  ]) {
    it(`say nothing under inherit: ${inherit}`, () => {
      const project = projectWith(`inherit: ${inherit}, ${guard('project db')}`)
      expect([project.output('db drop'), project.takeLog()]).to.eql(['dropped', ['project root', ...guards]])
      expect(project.run('doctor').status).to.equal(0)
    })
  }

  it("leave an inherited command its root group's environment variables", () => {
    const project = new Project({
      'plugins/_group.ts': groupFile(
        "envPrefix: 'SHOP', params: {stage: Option({default: 'dev'})}, run({stage}, ctx) { ctx.obj = stage }",
      ),
      'plugins/ops/ship.ts': commandFile('run: (_, ctx) => ctx.obj'),
      'web/.sayerrc.yaml': 'inherit: true',
      'web/plugins/ops/lint.ts': saying('linted'),
    })
    expect(project.output('ops ship', {cwd: 'web', env: {SHOP_STAGE: 'prod'}})).to.equal('prod')
  })
})

describe('a root group', () => {
  const project = new Project({
    'plugins/_group.ts': groupFile("defaultCommand: 'dev', params: {verbose: Option({default: false, global: true})}"),
    'plugins/dev.ts': showing('port: Option({default: 80})'),
  })

  it("shows its options in the app's help", () => expect(project.output('--help')).to.include('--verbose'))

  it('has its default command run', () => {
    expect(['', '--port 1', '--verbose'].map((line) => JSON.parse(project.output(line)).port)).to.eql([80, 1, 80])
  })
})

describe('an option that decides which config is read', () => {
  for (const [flag, words] of [
    ['--config', '--config staging.yaml deploy'],
    ['--no-plugins', '--no-plugins deploy'],
  ]) {
    it(`is refused in an alias and in ctx.call: ${flag}`, () => {
      const project = new Project(
        {
          'staging.yaml': '',
          'plugins/deploy.ts': commandFile(guard('deployed')),
          'plugins/caller.ts': commandFile(`run: (_, ctx) => ctx.call('${words}')`),
        },
        {config: `aliases: {stg: ${words}}`},
      )
      for (const line of ['stg', 'caller', 'doctor', `alias set other -- ${words}`]) {
        const {status, stdout, stderr} = project.run(line)
        expect(status, line).not.to.equal(0)
        expect(stdout + stderr, line).to.include(`'${flag}' works only when it is typed`)
      }
      expect(project.takeLog()).to.eql([])
    })
  }
})

describe('a config', () => {
  it('merges the defaults of a command under both spellings of its path', () => {
    const project = new Project(
      {'plugins/db/drop.ts': showing('a: Option({default: 0}), dry: Option({default: false})')},
      {config: 'defaults: {db: {drop: {a: 1}}, "db drop": {dry: true}}'},
    )
    expect(JSON.parse(project.output('db drop'))).to.eql({a: 1, dry: true})
  })

  it('is not passed over in a package.json that was saved in Windows-1252', () => {
    const project = new Project({
      'plugins/where.ts': saying('above'),
      'web/package.json': Buffer.from('{"author": "Ren\xe9", "sayer": {}}', 'latin1'),
      'web/plugins/where.ts': saying('here'),
    })
    const {status, stdout, stderr} = project.run('where', {cwd: 'web'})
    expect([status, stdout]).to.eql([1, ''])
    expect(stderr).to.include(`${project.path('web/package.json')}: line 1 is not UTF-8`)
  })
})

describe('an unknown option of a function', () => {
  it('gets one warning', async () => {
    const app = new Sayer({name: 'app'})
    app.command('other', {run() {}})
    app.command('go', {
      async run(_, ctx) {
        for (const text of ['a', 'b']) {
          await exec(process.execPath, ['-e', ''], {shell: true})
          await ctx.call('other', {quiet: true})
          echo(style(text, {colour: 'red'}), {nl: false})
        }
      },
    })
    const {stderr, exitCode} = await invoke(app, 'go')
    const warned = [...stderr.matchAll(/([\w.]+)\(\) ignores the unknown option '(\w+)'/g)].map((match) =>
      match.slice(1).join(' '),
    )
    expect([warned, exitCode]).to.eql([['exec shell', 'ctx.call quiet', 'style colour', 'echo nl'], 0])
  })
})

describe('a name with colons', () => {
  it('never has a part become an argument', () => {
    const project = new Project({'plugins/lint/prettier.ts': commandFile(`allowExtraArgs: true, ${guard('ran')}`)})
    const {status, stderr} = project.run('lint:prettier:cj')
    expect([status, project.takeLog()]).to.eql([2, []])
    expect(stderr).to.include("No such command 'lint:prettier:cj'.")
  })

  it('is a command of one oclif plugin and a topic of another, in either order', () => {
    const plugins = [
      ['first', {status: 'static strict = false'}],
      ['second', {'status/deep': ''}],
    ]
    for (const order of [plugins, plugins.toReversed()]) {
      const project = oclifProject(Object.fromEntries(order))
      expect(['status', 'status deep', 'status x'].map((line) => project.output(line))).to.eql([
        'status',
        'status:deep',
        'status x',
      ])
    }
  })
})

describe('what describes a command', () => {
  const project = appProject(`const app = new Sayer({
      name: 'acme', builtins: ['docs', 'mcp'], defaults: {deploy: {region: 'eu'}},
      params: {dryRun: Option({default: false, global: true})},
    })
    app.command('deploy', {
      params: {region: Option({default: 'us'})},
      run: ({region}, ctx) => ({region, dryRun: ctx.paramsOf(app).dryRun}),
    })`)

  it("has a group's default, and MCP passes on the app's options", async () => {
    const [{inputSchema}] = JSON.parse(project.output('docs schema deploy')).commands
    expect(inputSchema.properties.region.default).to.equal('eu')
    const client = await connectTo(project, ['mcp', '--dry-run'])
    try {
      expect((await client.listTools()).tools[0].inputSchema.properties.region.default).to.equal('eu')
      const {structuredContent} = await client.callTool({name: 'deploy', arguments: {}})
      expect(structuredContent).to.eql({region: 'eu', dryRun: true})
    } finally {
      await client.close()
    }
  })

  it("does without the app's required options", () => {
    const needy =
      appProject(`const app = new Sayer({name: 'acme', builtins: ['docs'], params: {token: Option({global: true})}})
      app.command('deploy', {run() {}})`)
    expect(JSON.parse(needy.output('docs schema')).commands[0].inputSchema.required).to.eql(['token'])
    needy.output('docs generate')
    expect(needy.read('docs/commands/deploy.md')).to.include('acme deploy')
  })

  it("offers all of an oclif command's flags on TAB", () => {
    const flags = "static flags = {region: Flags.string({char: 'r'}), force: Flags.boolean({allowNo: true})}"
    const cloud = oclifProject({cloud: {up: flags}})
    cloud.output('up')
    const offered = cloud
      .output('__complete fish up --')
      .split('\n')
      .map((line) => line.split('\t')[0])
    expect(offered).to.include.members(['--region', '--force', '--no-force'])
  })

  it('has no default that was computed from an environment variable', () => {
    const secret = new Project(
      {
        '.env': 'DATABASE_URL=pg://ada:hunter2@db/shop',
        'plugins/dump.ts': commandFile(
          "params: {word: Option({default: url.password}), level: Option({default: 'full'})}, run() {}",
          'const url = new URL(process.env.DATABASE_URL!)',
        ),
      },
      {config: 'envFiles: [.env]'},
    )
    const said = ['--help', 'docs schema', 'docs generate', '__complete fish dump --'].map((line) =>
      secret.output(line),
    )
    const folders = [secret.path('docs'), secret.env.SAYER_CACHE_DIR]
    const stored = folders.flatMap((folder) => filesUnder(folder).map((file) => fs.readFileSync(file, 'latin1')))
    expect([...said, ...stored].join()).not.to.include('hunter2')
    expect(said[1]).to.include('"default": "full"')
  })
})

describe('doctor', () => {
  it("only notes a project's own docs command", () => {
    const {status, stdout} = new Project({'plugins/docs.ts': saying('ours')}).run('doctor')
    expect(status).to.equal(0)
    expect(stdout).to.include('hides the built-in command')
  })

  it("says that the built-in completion wins over a project's", () => {
    const project = new Project({'plugins/completion.ts': saying('ours')})
    expect(project.run('doctor').stdout).to.include(
      `the built-in command hides ${project.path('plugins/completion.ts')}`,
    )
  })
})
