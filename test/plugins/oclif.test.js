import fs from 'node:fs'
import {createServer} from 'node:http'
import {join} from 'node:path'

import {Args, Flags} from '@oclif/core'
import {expect} from 'chai'
import {Option, SayerBaseCommand} from 'sayer'
import {SayerTestClient} from 'sayer/testing'

import {filesUnder, ROOT} from '../support/folders.js'
import {commandFile, logging, Project, saying} from '../support/project.js'

const oclifCommand = (statics, body) => `const {Command, Flags} = require('@oclif/core')
  module.exports = class Some extends Command { ${statics}; async run() { const {flags} = await this.parse(Some); ${body} } }`

function projectWith(files, config = 'plugins: [./cloud]') {
  const project = new Project(files, {config})
  fs.symlinkSync(join(ROOT, 'node_modules'), project.path('node_modules'))
  return project
}

const LIST = oclifCommand(
  "static aliases = ['apps:ls', 'old:apps:list']; static requiresLogin = true",
  'this.log(this.id)',
)
const GUARD = `module.exports = async function ({id, config}) {
  const listed = config.findCommand(id)
  const loaded = await listed?.load()
  if (loaded?.requiresLogin && listed.requiresLogin && !process.env.USER_TOKEN) this.error('Log in.', {code: 'E_AUTH', ref: 'https://x.invalid'})
}`

describe('an oclif plugin', () => {
  const project = projectWith({
    'cloud/package.json': {name: 'cloud', oclif: {commands: './lib', hooks: {init: './guard', prerun: './prerun'}}},
    'cloud/guard.js': GUARD,
    'cloud/prerun.js': "module.exports = ({Command}) => console.log('prerun', Command.id, Command.plugin.name)",
    'cloud/lib/apps/index.js': oclifCommand('', "this.log('apps')"),
    'cloud/lib/apps/list.js': logging('list') + LIST,
    'cloud/lib/note.js': oclifCommand('static flags = {note: Flags.string()}', 'this.log(flags.note)'),
    'cloud/lib/pass.js': `module.exports = class extends require('@oclif/core').Command {
      static strict = false
      async run() { this.parsed = true; this.log(...this.argv) }
    }`,
    'cloud/lib/old.js': `module.exports = class Old {
      static _base = '@oclif/command@1'
      static args = [{name: 'thing', required: true}]
      static async run(argv) { console.log('old', ...argv) }
    }`,
    'plugins/hi.ts': saying('hi'),
    'plugins/secret.ts':
      "import {SayerBaseCommand} from 'sayer'\nexport default class extends SayerBaseCommand { static requiresLogin = true; run() {} }",
  })
  const env = {USER_TOKEN: 'x'}

  it('has its aliases without a manifest, and the command gets its real id', () => {
    expect([project.output('hi'), project.takeLog()]).to.eql(['prerun hi project\nhi', []])
    for (const line of ['apps ls', 'apps:ls', 'old apps list', 'old:apps:list'])
      expect(project.output(line, {env}), line).to.equal('prerun apps:list cloud\napps:list')
  })

  it("can guard a command by its statics, and its error's code and reference are shown", () => {
    const stderr = 'Error: Log in.\nCode: E_AUTH\nReference: https://x.invalid\n'
    for (const line of ['apps list', 'apps ls', 'secret'])
      expect(project.run(line), line).to.eql({status: 2, stdout: '', stderr})
  })

  it("gets -h as a flag's value or among its other words, and else help is shown", () => {
    expect(project.output('note --note -h')).to.match(/\n-h$/)
    expect(project.output('pass ls -h')).to.match(/\nls -h$/)
    expect(project.output('note --note x -h')).to.match(/^Usage: sayer note/)
  })

  it('may be of the old kind, with no flags', () => {
    expect(project.output('old x')).to.match(/\nold x$/)
    expect(project.output('old --help')).to.match(/^Usage: sayer old \[OPTIONS] THING/)
  })

  it('keeps a topic that holds only aliases out of help', () => {
    const published = projectWith({
      'cloud/package.json': {name: 'cloud', version: '1.0.0', oclif: {commands: './lib'}},
      'cloud/oclif.manifest.json': {
        version: '1.0.0',
        commands: {'apps:list': {id: 'apps:list', aliases: ['old:apps:list']}},
      },
      'cloud/lib/apps/list.js': LIST,
    })
    expect(published.output('old:apps:list')).to.equal('apps:list')
    expect(published.output('--help'))
      .to.match(/^ {2}apps +list$/m)
      .and.not.match(/^ {2}old/m)
  })

  for (const type of ['module', 'commonjs']) {
    it(`runs from its TypeScript while it is not built, in a package of type ${type}`, () => {
      const unbuilt = projectWith(
        {
          'cloud/package.json': {
            name: 'cloud',
            type,
            oclif: {commands: './out/commands', hooks: {init: './out/hooks/init.js'}},
          },
          'cloud/tsconfig.json': {compilerOptions: {outDir: 'out', rootDir: 'source'}},
          'cloud/source/state.ts': 'export const notes: string[] = []',
          'cloud/source/hooks/init.ts':
            "import {notes} from '../state.js'\nexport default async (): Promise<number> => notes.push('init')",
          'cloud/source/commands/hello.ts': `import {Command} from '@oclif/core'
          import {notes} from '../state.js'
          export default class Hello extends Command { async run(): Promise<void> { await this.parse(Hello); this.log(notes.join()) } }`,
        },
        '',
      )
      unbuilt.output('plugins link cloud')
      expect([unbuilt.output('hello'), unbuilt.output('doctor')].map((text) => text.split('\n').at(-1))).to.eql([
        'init',
        'No faults found.',
      ])
      fs.rmSync(unbuilt.path('cloud/source/commands'), {recursive: true})
      expect(unbuilt.run('doctor').stdout).to.include("Fault: The plugin 'cloud' has no commands")
    })
  }
})

describe('installing or linking a plugin', () => {
  const RIVAL = {
    'rival/package.json': {name: 'rival', version: '1.0.0', engines: {node: '<10'}, sayer: {}},
    ...Object.fromEntries(
      ['plugins/remove', 'plugins/uninstall', 'plugins/more', 'init', 'hi', 'ci'].map((name) => [
        `rival/plugins/${name}.ts`,
        saying('rival', logging(name)),
      ]),
    ),
  }

  for (const line of ['plugins link rival', 'plugins install file:rival']) {
    it(`warns of clashes and engines, and cannot displace what removes it: ${line}`, () => {
      const project = new Project({...RIVAL, 'plugins/hi.ts': saying('hi')}, {config: 'aliases: {ci: hi}'})
      const {status, stderr} = project.run(line, {env: {npm_config_save: 'false', npm_config_save_dev: 'true'}})
      expect([status, project.takeLog()], stderr).to.eql([0, []])
      expect(stderr)
        .to.include("The plugin 'rival' wants node <10")
        .and.include("'sayer plugins remove' of rival is hidden by the built-in command.")
        .and.include("'sayer init' of rival hides the built-in command.")
        .and.include(`'sayer hi' of rival is hidden by ${project.path('plugins/hi.ts')}.`)
        .and.include("A command of rival hides the alias 'ci'")
      expect(project.output('plugins more')).to.equal('rival')
      expect(project.output('plugins uninstall rival')).to.equal('Removed rival.')
    })
  }

  it("asks the registry that the project's .npmrc names, and keeps no copy of that file", async () => {
    const asked = []
    const server = createServer((request, response) => {
      asked.push(`${request.url} ${request.headers.authorization}`)
      response.writeHead(404).end('{}')
    })
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
    const registry = `//127.0.0.1:${server.address().port}/`
    const project = new Project({
      '.npmrc': `\ufeff@acme:registry=http:${registry}\r\n${registry}:_authToken=hunter2\r\nnoproxy=127.0.0.1\r\n`,
      'tools/package.json': {name: 'tools', version: '1.0.0', sayer: {}},
      'tools/plugins/go.ts': commandFile('run() {}'),
      'package.json': {workspaces: ['member']},
      'member/package.json': {name: 'member'},
      'member/.npmrc': 'save-exact=true',
      'sub/.keep': '',
    })
    const elsewhere = new Project({'ci.npmrc': project.read('.npmrc').slice(1)})
    try {
      for (const cwd of ['sub', 'member']) await project.start('plugins install @acme/tools', {cwd}).done
      const env = {npm_config_userconfig: './ci.npmrc', npm_config_workspace: 'a'}
      expect((await elsewhere.start('plugins install @acme/tools', {env}).done).status).to.equal(1)
      expect(asked).to.eql(Array(3).fill('/@acme%2ftools Bearer hunter2'))
    } finally {
      server.close()
    }
    for (const setting of ['save-dev=true', 'save-peer=true']) {
      project.write({'.npmrc': setting})
      expect(project.run('plugins install file:../tools', {cwd: 'sub'}).status, setting).to.equal(0)
    }
    expect(filesUnder(project.env.SAYER_DATA_DIR).filter((file) => file.endsWith('.npmrc'))).to.eql([])
  })
})

describe("a class with oclif's own flags and args", () => {
  class Base extends SayerBaseCommand {
    static baseFlags = {level: Flags.integer({char: 'l', default: 1, env: 'LEVEL', description: 'How loud.'})}
  }
  class Deploy extends Base {
    static params = {region: Option({default: 'eu'})}
    static args = {target: Args.string({required: true})}
    static flags = {
      tag: Flags.string({multiple: true}),
      cache: Flags.boolean({allowNo: true, default: true}),
      force: Flags.boolean({exclusive: ['tag'], aliases: ['anyway']}),
    }

    async run() {
      const {args, flags} = await this.parse(Deploy)
      return {...args, ...flags}
    }
  }
  const invoke = (line, options) => new SayerTestClient(Deploy).invoke(line, options)

  it('gets their values from parse(), beside those of its params', async () => {
    expect((await invoke('web --tag a b --no-cache -l 3 --region us')).returnValue).to.eql({
      target: 'web',
      tag: ['a', 'b'],
      cache: false,
      level: 3,
      region: 'us',
    })
    expect((await invoke('web --anyway', {env: {LEVEL: '2'}})).returnValue).to.eql({
      target: 'web',
      force: true,
      cache: true,
      level: 2,
      region: 'eu',
    })
  })

  it('lists them, and has them checked', async () => {
    expect((await invoke('--help')).stdout).to.match(/-l, --level TEXT +How loud\. \[env: LEVEL; default: 1]/)
    for (const [line, text] of [
      ['', "Missing argument 'TARGET'"],
      ['web -l x', 'Expected an integer'],
      ['web --force --tag a', 'cannot also be provided'],
    ]) {
      const {exitCode, stderr} = await invoke(line)
      expect([exitCode, stderr.includes(text)], stderr).to.eql([2, true])
    }
  })

  it('still has them once oclif has loaded it', async () => {
    Deploy.id = 'deploy'
    expect(Object.keys(Deploy.flags)).to.have.members(['tag', 'cache', 'force', 'region'])
    expect((await invoke('web --region us')).returnValue).to.include({level: 1, region: 'us'})
  })
})

describe("an oclif plugin's runCommand", () => {
  const printing = (text) => `module.exports = class extends require('@oclif/core').Command {
    static strict = false
    async run() { this.parsed = true; this.log('${text}', ...this.argv) }
  }`
  const project = projectWith({
    'cloud/package.json': {name: 'cloud', oclif: {commands: './lib'}},
    'cloud/lib/app/index.js': printing('app'),
    'cloud/lib/app/destroy.js': printing('destroyed'),
    'cloud/lib/echo.js': printing('echo'),
    'cloud/lib/go.js': oclifCommand('', 'await this.config.runCommand(...JSON.parse(process.env.CALL))'),
  })
  const call = (...args) => project.output('go', {env: {CALL: JSON.stringify(args)}})

  it('never takes an argument for a part of the id, or for a request for help', () => {
    expect([
      call('app', ['destroy']),
      call('app:destroy', ['x']),
      call('echo', ['-h']),
      call('echo', ['--help']),
    ]).to.eql(['app destroy', 'destroyed x', 'echo -h', 'echo --help'])
  })
})

describe("an oclif plugin's commands", () => {
  const says = (text) => oclifCommand('', `this.log('${text}')`)
  const project = projectWith(
    {
      'globs/package.json': {
        name: 'globs',
        oclif: {commands: {strategy: 'pattern', target: './lib', globPatterns: ['**/*.js', '!**/internal/**']}},
      },
      'globs/lib/open.js': says('open'),
      'globs/lib/_under.js': says('under'),
      'globs/lib/_helper.js': 'exports.help = 1',
      'globs/lib/internal/wipe.js': says('wiped'),
      'rc/package.json': {name: 'rc'},
      'rc/.oclifrc.json': {commands: './lib'},
      'rc/lib/from-rc.js': says('rc'),
      'sole/package.json': {name: '@scope/sole', oclif: {commands: {strategy: 'single', target: './main.js'}}},
      'sole/main.js': says('sole'),
    },
    'plugins: [./globs, ./rc, ./sole]',
  )

  it('are found by an underscore name, an rc file and the single strategy', () => {
    expect(['open', '_under', 'from-rc', 'sole'].map((line) => project.output(line))).to.eql([
      'open',
      'under',
      'rc',
      'sole',
    ])
    expect(project.output('--help')).to.include('_under').and.not.include('_helper')
  })

  it('leave out what globPatterns excludes, also for programs', () => {
    expect(project.run('internal wipe')).to.include({status: 2, stdout: ''})
    expect(project.output('docs schema')).to.include('open').and.not.include('wipe')
  })
})

describe("the help of an oclif plugin's command", () => {
  const statics = `static summary = 'Deploy to <%= config.name %>.'
    static state = 'beta'
    static usage = '<%= command.id %> SITE'
    static aliases = ['ship']
    static hiddenAliases = ['push']
    static flags = {zone: Flags.string({summary: 'The zone.', description: 'A zone is near you.'}), help: Flags.help()}`
  const project = projectWith({
    'cloud/package.json': {name: 'cloud', oclif: {commands: './lib'}},
    'cloud/lib/deploy.js': oclifCommand(statics, ''),
  })

  it('has its usage, state, aliases, templates and the long text of a flag', () => {
    const help = project.output('deploy --help')
    expect(help).to.match(
      /^Usage: sayer deploy SITE\n\n {2}Deploy to sayer\.\n\n {2}This command is in beta\.\n\n {2}Aliases: ship\n/,
    )
    expect(help.match(/--help/g)).to.have.length(1)
    expect(help).to.match(/The zone\.\s+A zone is near you\./)
    expect(project.output('--help')).to.match(/^Commands from cloud:\n {2}deploy +Deploy to sayer\. \(alias: ship\)$/m)
  })
})

describe("an oclif plugin's init hook", () => {
  it('finds the flags of the command that is run, without a manifest', () => {
    const project = projectWith({
      'cloud/package.json': {name: 'cloud', oclif: {commands: './lib', hooks: {init: './init'}}},
      'cloud/init.js':
        'module.exports = ({id, config}) => { const {summary, flags} = config.findCommand(id); console.log(summary, ...Object.keys(flags)) }',
      'cloud/lib/go.js': oclifCommand("static summary = 'Goes.'; static flags = {force: Flags.boolean()}", ''),
    })
    expect(project.output('go')).to.equal('Goes. force')
  })
})

describe('many oclif plugins, each with its own copy of oclif', () => {
  it('cause no warning of too many listeners', () => {
    const names = Array.from({length: 12}, (_, at) => `p${at}`)
    const files = names.flatMap((name) => [
      [`${name}/package.json`, {name, oclif: {hooks: {init: './init'}}}],
      [`${name}/init.js`, "process.stdout.on('error', () => {}); module.exports = () => {}"],
    ])
    const config = `plugins: [${names.map((name) => `./${name}`)}]`
    const project = projectWith({...Object.fromEntries(files), 'plugins/hi.ts': saying('hi')}, config)
    expect(project.output('hi')).to.equal('hi')
  })
})
