import fs from 'node:fs'
import {join, relative} from 'node:path'

import {expect} from 'chai'
import {Sayer} from 'sayer'

import {filesUnder, folderWith, writeFiles} from '../support/folders.js'
import {invoke} from '../support/invoke.js'
import {commandFile, Project, saying} from '../support/project.js'

describe('config show', () => {
  it('gives the merged settings with their files, and hides secrets', () => {
    const login = commandFile("params: {apiToken: Env('T'), v: Option()}, run() {}")
    const project = new Project(
      {'plugins/login.ts': login},
      {config: 'aliases: {a: ours}\ndefaults: {login: {api-token: hunter2, v: 1.10}}'},
    )
    writeFiles(project.env.SAYER_CONFIG_DIR, {
      'config.yaml': 'pluginDirs: []\naliases: {a: mine, b: mine}\nabbreviations: on',
    })
    const [ours, mine] = [project.path('.sayerrc.yaml'), join(project.env.SAYER_CONFIG_DIR, 'config.yaml')]
    expect(JSON.parse(project.output('config show --json')).map(Object.values)).to.eql([
      ['abbreviations', true, mine],
      ['aliases.a', 'ours', ours],
      ['aliases.b', 'mine', mine],
      ['defaults.login.api-token', '***', ours],
      ['defaults.login.v', '1.10', ours],
      ['pluginDirs', project.path('plugins'), ours],
    ])
    expect(project.output('config show')).to.match(/^aliases\.b +mine +\S+config\.yaml$/m)
  })
})

describe('doctor', () => {
  it('finds nothing wrong with a sound project, and only notes a slow import', () => {
    const slow = saying('slow', 'await new Promise((done) => setTimeout(done, 400))')
    const project = new Project({'plugins/db/slow.ts': slow}, {config: 'aliases: {a: b, b: db slow, v: --version}'})
    expect(project.output('doctor')).to.match(
      /Note: \S+slow\.ts is slow to import: \d+ ms\.\n(?:Note: .*\n)*No faults found\.$/,
    )
  })

  it('reports each kind of fault, and exits 1', () => {
    const project = new Project(
      {
        'plugins/db/bad.ts': 'const = 1',
        'plugins/twice.ts': saying('ts'),
        'plugins/twice.js': saying('js'),
        'plugins/other.ts': commandFile("aliases: ['twice'], run() {}"),
      },
      {
        config:
          'aliases: {dead: db nope, twice: other, loop: loop}\nhooks: {after: [./gone.ts]}\ndefaults: {twice: {nmae: 1}}\nalias: {}',
      },
    )
    const {status, stdout} = project.run('doctor --json')
    const faults = JSON.parse(stdout).filter(({fault}) => fault)
    expect(faults.map(({kind, message}) => `${kind}: ${message.replaceAll(`${project.folder}/`, '')}`)).to.eql([
      'broken: Cannot load plugins/db/bad.ts:1: Expected identifier but found "="\n  1 | const = 1\n    |       ^',
      'broken: Cannot load gone.ts: there is no such file.',
      "clash: 'sayer twice' clashes: plugins/twice.ts hides an alias of plugins/other.ts.",
      "clash: 'sayer twice' clashes: plugins/twice.ts hides plugins/twice.js.",
      "config: .sayerrc.yaml: unknown key 'alias'. Did you mean 'aliases'?",
      "alias: The alias 'dead' in .sayerrc.yaml is dead: No such command 'nope'.",
      "alias: The alias 'twice' in .sayerrc.yaml is dead: a command has that name, so it is never used.",
      "alias: The alias 'loop' in .sayerrc.yaml is dead: The aliases form a loop: loop -> loop (in .sayerrc.yaml).",
      "config: .sayerrc.yaml: unknown key 'defaults.twice.nmae'. No command has that parameter.",
    ])
    expect(status).to.equal(1)
  })

  it("reports a project's command that hides a built-in, which --no-plugins still reaches", () => {
    const project = new Project({'plugins/docs.ts': saying('ours')})
    expect(project.output('docs')).to.equal('ours')
    expect(project.output('--no-plugins docs generate')).to.match(/^Wrote \d+ pages/)
    expect(project.run('doctor').stdout).to.include(
      `'sayer docs' clashes: ${project.path('plugins/docs.ts')} hides the built-in command.`,
    )
  })
})

describe('docs generate', () => {
  const pages = (folder) =>
    Object.fromEntries(filesUnder(folder).map((file) => [relative(folder, file), fs.readFileSync(file, 'utf8')]))

  it('writes every visible command, the same bytes each time, and removes only its own stale pages', () => {
    const project = new Project({
      'plugins/db/dump.ts': commandFile(
        "help: 'Dump <all> *of* it.', params: {as: Option({type: types.choice(['a', 'b'])}), key: Env('KEY', {default: 'hunter2'})}, run() {}",
      ),
      'plugins/hidden.ts': commandFile('hidden: true, run() {}'),
      'plugins/old.ts': saying('old'),
      'out/notes.md': 'mine',
    })
    project.output('docs generate --output out')
    const first = pages(project.path('out'))
    expect(first).to.include.keys('README.md', 'db.md', 'old.md', 'alias/set.md').and.not.have.property('hidden.md')
    expect(first['db.md']).to.include('[`dump`](db/dump.md)')
    expect(first['db/dump.md'])
      .to.include('Dump \\<all\\> \\*of\\* it.')
      .and.include('| `--as [a\\|b]` | [required] |')
      .and.not.include('hunter2')
    fs.rmSync(project.env.SAYER_CACHE_DIR, {recursive: true})
    project.output('docs generate --output out')
    expect(pages(project.path('out'))).to.eql(first)
    project.write({'plugins/old.ts': 'broken ('})
    project.run('docs generate --output out')
    expect(pages(project.path('out'))).to.have.property('old.md')
    fs.rmSync(project.path('plugins/old.ts'))
    project.output('docs generate --output out')
    expect(pages(project.path('out')))
      .to.include.keys('notes.md')
      .and.not.have.property('old.md')
  })

  it('replaces no file that it did not write', () => {
    const project = new Project({'README.md': 'mine'})
    expect(project.run('docs generate -o .').stderr).to.include('README.md was not generated, so it is not replaced.')
    expect(project.read('README.md')).to.equal('mine')
  })
})

describe('the built-ins in another app', () => {
  it('are there when chosen, under its name', async () => {
    const cwd = folderWith()
    const acme = new Sayer({name: 'acme', host: true, builtins: ['init', 'alias']})
    for (const line of ['init', 'alias set hi hello --name Ada']) await invoke(acme, line, {cwd})
    expect(fs.readFileSync(join(cwd, '.acmerc.yaml'), 'utf8')).to.include('\n  hi: hello --name Ada')
    expect((await invoke(acme, 'hi', {cwd})).stdout).to.equal('Hello, Ada!\n')
    expect((await invoke(acme, 'alias set --help')).stdout)
      .to.include('acme alias set')
      .and.not.include('sayer')
    expect((await invoke(acme, 'doctor')).exitCode).to.equal(2)
  })
})
