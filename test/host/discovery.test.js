import fs from 'node:fs'

import {expect} from 'chai'

import {folderWith} from '../support/folders.js'
import {commandFile, logging, namesIn, Project, saying} from '../support/project.js'

const listed = (help) => namesIn(help, 'Custom')

describe("a project's commands", () => {
  it('are its files, with folders as groups, and nothing else', () => {
    const ignored = [
      '_shared.ts',
      '.hidden.ts',
      'a.test.ts',
      'a.spec.js',
      'a.d.ts',
      'node_modules/x/y.js',
      'notes/readme.md',
      '_lib/x.ts',
    ]
    const project = new Project({
      ...Object.fromEntries(ignored.map((name) => [`plugins/${name}`, saying('ignored')])),
      'plugins/userAdd.ts': saying('added'),
      'plugins/db/schema/dump.ts': saying('dumped'),
    })
    expect(listed(project.output('--help'))).to.eql(['db', 'user-add'])
    expect([project.output('user-add'), project.output('db schema dump')]).to.eql(['added', 'dumped'])
    for (const word of ['_shared', 'a.test', 'a.d', 'node_modules', 'notes'])
      expect(project.run(word).status, word).to.equal(2)
  })

  it('take every group setting from _group.ts', () => {
    const project = new Project({
      'plugins/calc/_group.ts': `
        import {group, Option} from 'sayer'
        const calc = group({
          help: 'Sums.', section: 'Maths', chain: true, abbreviations: true, envPrefix: 'CALC',
          params: {start: Option({default: 0})},
          middleware: [{before: (ctx) => console.log(ctx.infoName)}],
          resultCallback: (results, {start}) => results.reduce((a, b) => a + b, start),
        })
        calc.command('ten', {run: () => 10})
        export default calc`,
      'plugins/calc/one.ts': commandFile('run: () => 1'),
    })
    expect(project.output('calc o ten one', {env: {CALC_START: '100'}})).to.equal('one\nten\none\n112')
    expect(project.output('--help')).to.include('Maths:\n  calc')
    expect(listed(project.output('calc'))).to.eql(['one', 'ten'])
  })

  it('may be declared in the config, and join the groups of the folders', () => {
    const config = 'pluginDirs: [./a, ./b]\ncommands: {deploy: ./tools/deploy.ts, db seed: ./tools/db.ts#seed}'
    const project = new Project(
      {
        'a/db/migrate.ts': saying('a'),
        'b/db/migrate.ts': saying('b'),
        'b/db/drop.ts': saying('dropped'),
        'plugins/unlisted.ts': saying('no'),
        'tools/deploy.ts': commandFile("aliases: ['ship'], run: () => 'deployed'"),
        'tools/db.ts': "import {command} from 'sayer'\nexport const seed = command({run: () => 'seeded'})",
      },
      {config},
    )
    expect(['deploy', 'ship', 'db seed', 'db migrate', 'db drop'].map((line) => project.output(line))).to.eql([
      'deployed',
      'deployed',
      'seeded',
      'a',
      'dropped',
    ])
    expect([listed(project.output('--help')), listed(project.output('db'))]).to.eql([
      ['db', 'deploy'],
      ['drop', 'migrate', 'seed'],
    ])
  })

  it('are not loaded without a config, or with --no-plugins', () => {
    const files = {'plugins/hi.ts': saying('hi', logging('hi'))}
    for (const [project, flag] of [
      [new Project(files, {config: null}), ''],
      [new Project(files, {config: '{broken'}), '--no-plugins'],
    ]) {
      expect(project.run(`${flag} hi`).stderr).to.include("No such command 'hi'")
      expect(project.output(`${flag} --help`)).not.to.include('Custom:')
      expect(project.takeLog()).to.eql([])
    }
  })

  it('cannot be reached outside the plugin folders', () => {
    const project = new Project({'plugins/db/x.ts': saying('x'), 'outside.ts': saying('no', logging('outside'))})
    for (const words of [
      ['../outside'],
      ['..', 'outside'],
      ['db/../../outside'],
      ['db', '..'],
      [project.path('outside')],
      ['db:..:..:outside'],
      [''],
    ]) {
      expect(project.run(words).stderr, words.join(' ')).to.include('No such command')
    }
    expect(project.takeLog()).to.eql([])
  })

  it('may be named like the members of an object', () => {
    const project = new Project(
      {'plugins/constructor.ts': saying('built'), 'x.ts': saying('proto')},
      {config: 'commands: {__proto__: ./x.ts}\naliases: {toString: constructor}'},
    )
    expect(['constructor', '__proto__', 'toString'].map((name) => project.output(name))).to.eql([
      'built',
      'proto',
      'built',
    ])
    expect(project.run('valueOf').status).to.equal(2)
    expect(
      new Project({'plugins/a.ts': saying('a')}, {config: 'aliases: {__proto__: a, constructor: __proto__}'}).output(
        'constructor',
      ),
    ).to.equal('a')
  })

  it('may be links, and a link in a circle is passed over', () => {
    const elsewhere = folderWith({
      'real.ts': commandFile('run: () => word', "import {word} from './word.ts'"),
      'word.ts': "export const word = 'linked'",
    })
    const project = new Project({'plugins/db/x.ts': saying('x')})
    fs.symlinkSync(`${elsewhere}/real.ts`, project.path('plugins/link.ts'))
    fs.symlinkSync('..', project.path('plugins/db/up'))
    fs.symlinkSync('self.ts', project.path('plugins/self.ts'))
    expect(project.output('link')).to.equal('linked')
    expect([listed(project.output('--help')), listed(project.output('db'))]).to.eql([['db', 'link'], ['x']])
  })
})
