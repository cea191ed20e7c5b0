import fs from 'node:fs'
import {delimiter, join} from 'node:path'

import {expect} from 'chai'

import {folderWith, ROOT, writeFiles} from '../support/folders.js'
import {gitUrlOf, npm, pack} from '../support/installed.js'
import {logging, Project, saying, until} from '../support/project.js'

const plugin = (name, text = name, manifest = {}) =>
  folderWith({
    'package.json': {name, version: '1.0.0', sayer: {}, ...manifest},
    [`plugins/${name}.ts`]: saying(text, logging(name)),
  })

describe('plugin packages', () => {
  const names = (project) => JSON.parse(project.output('plugins list --json')).map(({name}) => name)
  const install = (project, ...args) => {
    const {status, stderr} = project.run(['plugins', 'install', ...args])
    expect(status, stderr).to.equal(0)
  }
  const installFolders = (project) => fs.readdirSync(join(project.env.SAYER_DATA_DIR, 'plugins'))

  it('are installed from a folder, a tarball or a git URL, and cost nothing until they are used', () => {
    const project = new Project({'plugins/own.ts': saying('own')})
    fs.cpSync(plugin('copied', 'copied', {peerDependencies: {sayer: '*'}}), project.path('a folder'), {recursive: true})
    install(project, './a folder', pack(plugin('packed')), '--allow-scripts', gitUrlOf(plugin('cloned')))
    fs.rmSync(project.path('a folder'), {recursive: true})
    expect([project.output('own'), names(project), project.takeLog()]).to.eql([
      'own',
      ['copied', 'packed', 'cloned'],
      [],
    ])
    expect(names(project).map((name) => project.output(name, {cwd: folderWith()}))).to.eql([
      'copied',
      'packed',
      'cloned',
    ])
    expect(project.output('--help')).to.match(
      /Custom:\n {2}own[^]*Commands from packed:\n {2}packed[^]*Commands:\n {2}alias, /,
    )
    expect(project.run('--no-plugins packed').status).to.equal(2)
  })

  it('are replaced, linked and removed', () => {
    const project = new Project()
    install(project, plugin('tool', 'first'))
    install(project, plugin('tool', 'second'))
    expect([project.output('tool'), installFolders(project).length]).to.eql(['second', 1])
    const linked = plugin('tool', 'linked')
    project.output(['plugins', 'link', linked])
    writeFiles(linked, {'plugins/tool.ts': saying('edited')})
    expect([project.output('tool'), installFolders(project)]).to.eql(['edited', []])
    project.output('plugins remove tool')
    expect([project.run('tool').status, fs.readdirSync(linked)]).to.eql([2, ['package.json', 'plugins']])
    expect(project.run('plugins remove tool').stderr).to.include("No plugin named 'tool' is installed.")
  })

  it('run install scripts only when asked to, with this npm and with version 10', () => {
    const project = new Project()
    const scripts = Object.fromEntries(['prepare', 'postinstall'].map((name) => [name, `echo ${name} >> "$TEST_LOG"`]))
    const specs = [plugin('eager', 'x', {scripts}), gitUrlOf(plugin('eager', 'x', {scripts}))]
    const old = folderWith({'package.json': {}})
    npm(old, 'install', 'npm@10')
    const env = {PATH: join(old, 'node_modules/.bin') + delimiter + process.env.PATH}
    for (const spec of specs) {
      project.run(['plugins', 'install', spec])
      expect(project.run(['plugins', 'install', spec], {env}).stderr).to.include(
        "This npm would run a 'prepare' script",
      )
    }
    install(project, plugin('eager', 'x', {scripts: {postinstall: scripts.postinstall}}))
    expect(project.takeLog()).to.eql([])
    install(project, '--allow-scripts', specs[0])
    expect(project.takeLog()).to.include('postinstall')
  })

  it('keep an installed folder that is linked', () => {
    const project = new Project()
    install(project, plugin('tool'))
    project.output(['plugins', 'link', JSON.parse(project.output('plugins list --json'))[0].root])
    expect(project.output('tool')).to.equal('tool')
  })

  it('leave the earlier ones working after a refused, failed, killed or concurrent install', async () => {
    const project = new Project()
    install(project, plugin('steady'))
    expect(
      project.run(['plugins', 'install', folderWith({'package.json': {name: 'steady', version: '2.0.0'}})]).stderr,
    ).to.include('steady is not a plugin')
    project.write({'bad.tgz': 'no tarball'})
    expect(project.run('plugins install bad.tgz').stderr).to.include('Error: npm failed')

    const slow = plugin('steady', 'never', {scripts: {postinstall: 'echo waiting >> "$TEST_LOG"; sleep 60'}})
    const {child, done} = project.start(['plugins', 'install', '--allow-scripts', slow], {detached: true})
    await until(() => project.takeLog().includes('waiting'))
    process.kill(-child.pid, 'SIGKILL')
    await done

    await Promise.all(['a', 'b', 'c'].map((name) => project.start(['plugins', 'install', plugin(name)]).done))
    expect(['steady', 'a', 'b', 'c'].map((name) => project.output(name))).to.eql(['steady', 'a', 'b', 'c'])
    expect(installFolders(project)).to.have.length(4)
  })

  it('open a list of format version 1, and leave alone one that they cannot read', () => {
    const project = new Project({'plugins/own.ts': saying('own')})
    const data = project.env.SAYER_DATA_DIR
    fs.cpSync(plugin('old'), join(data, 'plugins/install-1-a/node_modules/old'), {recursive: true})
    const plugins = [
      {name: 'old', path: 'plugins/install-1-a/node_modules/old', linked: false},
      {name: 'near', path: plugin('near'), linked: true},
    ]
    writeFiles(data, {'plugins.json': {version: 1, plugins}})
    expect([project.output('old'), project.output('near')]).to.eql(['old', 'near'])

    writeFiles(data, {'plugins.json': '{"version": 2}'})
    expect(project.run('own')).to.include({status: 0, stdout: 'own\n'})
    expect(project.run(['plugins', 'link', plugin('new')]).stderr).to.match(/Error: .* it has format version 2/)
    expect(fs.readFileSync(join(data, 'plugins.json'), 'utf8')).to.equal('{"version": 2}')
  })

  it('lose to the project, and win over the built-ins', () => {
    const project = new Project({'plugins/doctor.ts': saying('project')}, {config: 'plugins: [gone]'})
    project.run(['plugins', 'link', plugin('doctor', 'user')])
    expect(project.run('doctor'))
      .to.include({stdout: 'project\n'})
      .and.have.property('stderr')
      .that.includes("the plugin 'gone' was not found")
    expect(project.output('doctor', {cwd: folderWith()})).to.equal('user')
    expect(project.output('--no-plugins doctor')).to.equal('No faults found.')
  })
})

describe('unmodified oclif plugins', () => {
  function projectWith(files, config) {
    const project = new Project(
      {'plugins/db/migrate.ts': saying('${migrated} <%', logging('migrate')), 'plugins/hi.ts': saying('hi'), ...files},
      {config},
    )
    fs.symlinkSync(join(ROOT, 'node_modules'), project.path('node_modules'))
    return project
  }

  describe('as published', () => {
    const published = ['version', 'which', 'commands', 'not-found'].map((name) => `@oclif/plugin-${name}`)
    const project = projectWith(
      {'audit.ts': "export default (ctx: any) => console.log('before', ctx.commandPath)"},
      `plugins: ${JSON.stringify(published)}\nhooks: {before: [./audit.ts]}`,
    )

    it('run inside the global middleware, and have help', () => {
      expect(project.output('version')).to.match(/^before sayer version\nsayer\/\d\S+ \S+ node-v\d/)
      expect(project.output('--help')).to.match(/commands +List all sayer commands\./)
      expect(project.output('which --help')).to.include('--json').and.include('sayer which foo bar baz')
      expect(project.run('version --nope')).to.include({status: 2}).and.have.property('stderr').that.includes('--nope')
    })

    it("see the project's commands", () => {
      expect(project.output('which db migrate')).to.include('plugin: project')
      expect(project.output('which version')).to.include('plugin: @oclif/plugin-version')
      expect(project.output('commands')).to.match(/db migrate\W+Says \$\{migrated} <%/)
      expect(
        JSON.parse(project.output('commands --json').replace(/^before.*/, '')).map(({id}) => id),
      ).to.include.members(['db:migrate', 'hi', 'doctor'])
    })

    it('hear of a command that is not found', () => {
      const {status, stderr} = project.run('db migrat')
      expect(stderr).to.include('db migrat is not a sayer command')
      expect(status).to.equal(127)
    })

    it('are installed by name', () => {
      const user = new Project()
      user.run('plugins install @oclif/plugin-version@2')
      expect(user.output('version')).to.match(/^sayer\/\d/)
    })
  })

  describe('without a manifest', () => {
    const events = ['init', 'prerun', 'postrun', 'finally']
    const oclifCommand = (body) =>
      `class Some extends require('@oclif/core').Command { static description = 'Does it.'; static strict = false; async run() { await this.parse(Some); ${body} } }`
    const project = projectWith(
      {
        'cloud/package.json': {
          name: 'cloud',
          oclif: {
            commands: './lib',
            topics: {apps: {description: 'Manage apps.'}},
            hooks: Object.fromEntries(events.map((event) => [event, `./${event}`])),
          },
        },
        ...Object.fromEntries(
          events.map((event) => [
            `cloud/${event}.js`,
            `module.exports = async (o) => console.log('${event}', o.id ?? o.Command.id, o.result ?? o.error?.message ?? o.argv.join())`,
          ]),
        ),
        'cloud/lib/apps/list.js': `${logging('list')} module.exports = ${oclifCommand("await this.config.runCommand('hi'); return 'listed'")}`,
        'cloud/lib/keys/index.js': `module.exports = ${oclifCommand("this.log('all keys')")}`,
        'cloud/lib/keys/add.js': `exports.Add = ${oclifCommand("this.error('refused', {exit: 4})")}`,
        'bundle/package.json': {
          name: 'bundle',
          oclif: {commands: {strategy: 'explicit', target: './all.js', identifier: 'COMMANDS'}},
        },
        'bundle/all.js': `exports.COMMANDS = {'apps:open': ${oclifCommand("this.log('opened')")}}`,
      },
      'plugins: [./cloud, ./bundle]',
    )

    it('fire their hooks around a Sayer command, and load no other command', () => {
      expect([project.output('hi'), project.takeLog()]).to.eql([
        'init hi \nprerun hi \nhi\npostrun hi hi\nfinally hi',
        [],
      ])
    })

    it('bring topics, and commands that can run ours', () => {
      expect(project.output('apps'))
        .to.include('Manage apps.')
        .and.match(/from cloud:\n +list +Does it\.\n\nCommands from bundle:\n +open +Does it\./)
      expect(project.output('apps:list a').split('\n')).to.eql([
        'init apps:list a',
        'prerun apps:list a',
        'prerun hi ',
        'hi',
        'postrun hi hi',
        'postrun apps:list listed',
        'finally apps:list a',
      ])
      expect(project.output('apps open')).to.include('opened')
      expect(project.output('keys')).to.include('all keys')
      expect(project.run('keys add'))
        .to.include({status: 4, stderr: 'Error: refused\n'})
        .and.have.property('stdout')
        .that.includes('finally keys:add refused')
    })
  })
})
