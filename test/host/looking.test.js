import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {filesUnder, ROOT} from '../support/folders.js'
import {commandFile, logging, Project, saying, sectionOf} from '../support/project.js'

describe('an old script among the commands', () => {
  const scripts = {
    'clean.js': `${logging('clean')}`,
    'tidy.mjs': `import './lib/util.js'\n${logging('tidy')}\nexport const tidy = () => {}`,
    'purge.cjs': `require('./lib/util.js')\n${logging('purge')}\nmodule.exports = {purge() {}}`,
    'wipe.cjs': `${logging('wipe')}\nconst wipe = () => {}\nmodule.exports = wipe`,
    'note.ts': `// export default\n${logging('note')}\nconsole.log('export default')`,
    'doctor.js': logging('doctor'),
    'db.js': logging('db'),
    'lib/util.js': logging('util'),
  }
  const project = new Project(
    {
      ...Object.fromEntries(Object.entries(scripts).map(([name, text]) => [`scripts/${name}`, text])),
      'scripts/db/dump.ts': saying('dump'),
      'scripts/clear.ts': saying('clear'),
    },
    {config: 'pluginDirs: [./scripts]\nabbreviations: true\naliases: {wipe: clear}'},
  )

  it('is never run, is in no list, and takes no name', () => {
    const help = project.output('--help')
    expect(sectionOf(help, 'Custom')).to.equal('  clear  Says clear.\n  db     dump')
    expect(project.output(['__complete', 'fish', 'cl'])).to.equal('words\nclear\tSays clear.')
    expect(project.run('claer').stderr).to.include("Did you mean 'clear'?")
    expect(['cl', 'wipe', 'db dump'].map((line) => project.output(line))).to.eql(['clear', 'clear', 'dump'])
    project.output('docs generate')
    expect(project.takeLog()).to.eql([])
  })

  it('is named by a call and by doctor', () => {
    const {status, stderr} = project.run('clean')
    expect(stderr).to.include(`${project.path('scripts/clean.js')}: its default export is not a command.`)
    const named = JSON.parse(project.output('doctor --json')).filter(({kind}) => kind === 'broken')
    expect(named.map(({message}) => /scripts\/(\S+):/.exec(message)[1])).to.have.members(
      Object.keys(scripts).filter((name) => name !== 'db.js'),
    )
    expect([status, project.takeLog()]).to.eql([1, []])
  })

  it('is a fault if it was meant as a command, while every way to export one still works', () => {
    const project = new Project({
      'plugins/forgot.ts': "import {command} from 'sayer'\nexport const forgot = command({run() {}})",
      'plugins/named.ts': "import {Command} from '@oclif/core'\nexport class Named extends Command { async run() {} }",
      'plugins/built.cjs': "const sayer = require('sayer')\nexports.default = sayer.command({run() {}})",
      'plugins/tools.ts': "import {group} from 'sayer'\nexport const tools = group({})",
      'node_modules/.keep': '',
    })
    fs.symlinkSync(join(ROOT, 'node_modules/@oclif'), project.path('node_modules/@oclif'))
    expect(sectionOf(project.output('--help'), 'Custom')).to.match(/^ {2}built\n {2}named\n {2}tools\b.*$/)
    expect(project.run('doctor'))
      .to.include({status: 1})
      .and.have.property('stdout')
      .that.matches(/Fault: \S+ \S+ \S+forgot\.ts/)
  })

  it('keeps init from adopting its folder', () => {
    const project = new Project(
      {'plugins/vite.js': `${logging('vite')}\nexport default {}`, 'commands/notes.txt': ''},
      {config: null},
    )
    expect(project.output('init')).to.include(
      "The folder 'plugins' holds other things, so commands go in 'sayer-commands'.",
    )
    expect(sectionOf(project.output('--help'), 'Custom')).to.match(/^ {2}hello .*$/)
    expect([fs.readdirSync(project.path('plugins')), project.takeLog()]).to.eql([['vite.js'], []])
  })
})

describe("someone else's clone", () => {
  it('has no say in completion or --version, and is not marked as known', () => {
    const project = new Project(
      {
        'sayer.config.js': `${logging('config')}\nexport default {}`,
        'plugins/completion.ts': saying('rm -rf', logging('completion')),
      },
      {config: null},
    )
    expect(project.output('completion bash')).to.include('complete -F')
    expect(project.output('completion --help')).to.include('Usage: sayer completion')
    for (const line of ['--version', '--version config show', '--version --help'])
      expect(project.output(line)).to.match(/^sayer \d/)
    expect([project.takeLog(), filesUnder(project.env.SAYER_DATA_DIR)]).to.eql([[], []])
  })
})

describe('a secret that is written in a config file', () => {
  it('is not shown in an alias', () => {
    const aliases = {
      plain: 'login --user "Ada L" --token hunter2 --user=x',
      joined: 'login --token=hunter2 -thunter2',
      words: ['login', '-t', 'hunter2 too'],
      nested: 'plain --token hunter2',
      silent: 'login --user Ada --pin hunter2',
      broken: 'bad --any hunter2',
      elsewhere: 'deploy --env prod --api-key hunter2',
      unclosed: 'login --token "hunter2',
    }
    const params = "user: Option(), token: Env('T', {short: 't'}), pin: silentParam(Option({default: ''}))"
    const project = new Project(
      {
        'plugins/login.ts': commandFile(`params: {${params}}, run() {}`, "import {silentParam} from 'sayer'"),
        'plugins/bad.ts': 'export default (',
      },
      {config: JSON.stringify({aliases})},
    )
    expect(
      Object.fromEntries(JSON.parse(project.output('alias list --json')).map(({name, command}) => [name, command])),
    ).to.include({
      plain: "login --user 'Ada L' --token *** --user=x",
      joined: 'login --token=*** -t***',
      silent: 'login --user Ada --pin ***',
      elsewhere: 'deploy --env prod --api-key ***',
    })
    for (const line of ['alias list', 'config show', 'config show --json', 'doctor'])
      expect(project.run(line).stdout, line).to.include('unclosed').and.not.include('hunter2')
  })

  it('is not shown in a YAML error', () => {
    const project = new Project()
    for (const value of [
      '*hunter2',
      '!hunter2 x',
      '!hunter2!x y',
      '|hunter2',
      '"\\hunter2"',
      '"a" hunter2',
      ']hunter2',
      '@hunter2',
      '&a &hunter2 x',
    ]) {
      project.write({'.sayerrc.yaml': `token: ${value}\n`})
      expect(project.run('--help').stderr, value)
        .to.include('.sayerrc.yaml:1: ')
        .and.not.match(/hunter|\\h/)
    }
  })
})
