import fs from 'node:fs'
import {delimiter, join} from 'node:path'

import {expect} from 'chai'

import {folderWith, once, ROOT} from '../support/folders.js'
import {npm} from '../support/installed.js'
import {BIN, commandFile, isAlive, namesIn, Project, saying, until} from '../support/project.js'
import {describeWith, Terminal} from '../support/terminal.js'

const TOOL = `const fs = require('fs')
  const {SECRET, npm_config_user_agent: agent, npm_config_loglevel: level, INIT_CWD: start} = process.env
  fs.writeFileSync(__dirname + '/seen.json', JSON.stringify({args: process.argv.slice(2), SECRET, agent, level, start}))
  process.exitCode = Number(process.env.CODE ?? 0)`
const SERVER = `const {pid} = require('child_process').spawn('sleep', ['60'])
  require('fs').writeFileSync(process.env.TEST_LOG, process.pid + '\\n' + pid)
  console.log('listening')`

/** A folder with only this program in it. */
function folderOf(name, target) {
  const folder = folderWith()
  fs.symlinkSync(target, join(folder, name))
  return folder
}

function installed(spec, path) {
  return once(spec, () => {
    const folder = folderWith({'package.json': {}})
    npm(folder, 'install', spec)
    return join(folder, 'node_modules', path)
  })
}

const MANAGERS = {
  npm: {agent: /^npm\//, files: {}, tools: () => folderWith()},
  pnpm: {
    agent: /^pnpm\//,
    files: {'pnpm-lock.yaml': "lockfileVersion: '9.0'\n"},
    tools: () => folderOf('pnpm', installed('pnpm@10', 'pnpm/bin/pnpm.cjs')),
  },
  'Yarn 1': {
    agent: /^yarn\/1\./,
    files: {'yarn.lock': ''},
    tools: () => folderOf('yarn', installed('yarn@1', 'yarn/bin/yarn.js')),
  },
  'Yarn 4': {
    agent: /^yarn\/4\./,
    files: {'yarn.lock': ''},
    tools: () => folderOf('yarn', join(ROOT, 'node_modules/@yarnpkg/cli-dist/bin/yarn.js')),
    setUp: ['yarn', 'install'],
  },
}

const seenIn = (project) => JSON.parse(project.read('seen.json'))

for (const [title, {agent, files, tools, setUp}] of Object.entries(MANAGERS)) {
  describe(`a package script under ${title}`, function () {
    this.timeout(300_000)
    let project
    before(() => {
      const scripts = {tool: 'node tool.cjs', serve: 'node server.cjs', again: 'sayer again'}
      project = new Project(
        {
          ...files,
          'package.json': {name: 'a', scripts},
          'tool.cjs': TOOL,
          'server.cjs': SERVER,
          '.env': 'SECRET=1',
          'src/a': '',
        },
        {config: 'scripts: true\njson: true\nenvFiles: [.env]'},
      )
      project.env.PATH = [tools(), folderOf('sayer', BIN), project.env.PATH].join(delimiter)
      project.env.YARN_ENABLE_TELEMETRY = '0'
      if (setUp) expect(project.exec(setUp[0], setUp.slice(1)).status).to.equal(0)
    })

    it('gets its arguments intact, without one leading --', () => {
      const odd = ['a b', '', '$HOME', '*', '"\'', '--help', '-h', '--json', '--silent']
      for (const args of [[], odd, [...odd, '--', '-x'], ['--version']]) {
        for (const start of [[], ['--']]) {
          expect(project.run(['tool', ...start, ...args]).status).to.equal(0)
          expect(seenIn(project).args).to.eql(args)
        }
      }
    })

    it('is run by that manager from any folder, without envFiles, and gives its exit code', () => {
      const {status, stderr} = project.run('tool', {cwd: 'src', env: {CODE: '7'}})
      expect(status).to.equal(7)
      expect(stderr).to.include("The script 'tool' failed with exit code 7.")
      expect(seenIn(project)).to.not.have.any.keys('SECRET', 'level')
      if (title !== 'Yarn 1') expect(seenIn(project).start).to.equal(project.path('src'))
      expect(seenIn(project).agent).to.match(agent)
    })

    it('is an error if it leads back to itself', () => {
      const {status, stderr} = project.run('again')
      expect(status).to.equal(1)
      expect(stderr).to.include('leads back to itself: again -> again.')
    })

    describeWith(['tmux'], 'on a terminal', () => {
      it('leaves no process behind after Ctrl-C', async () => {
        const terminal = new Terminal(project)
        try {
          terminal.enter('sayer serve')
          await terminal.shows('listening')
          const pids = project.takeLog()
          expect(pids).to.have.length(2)
          terminal.press('C-c')
          await terminal.shows(/\$$/)
          await until(() => !pids.some(isAlive))
        } finally {
          terminal.close()
        }
      })
    })
  })
}

describe('package scripts', () => {
  const echoing = (...names) => Object.fromEntries(names.map((name) => [name, `echo script ${name}`]))
  const withScripts = (scripts, config = '', files = {}) =>
    new Project(
      {'package.json': {scripts}, ...files},
      {config: config.includes('scripts:') ? config : `scripts: true\n${config}`},
    )
  const lastLine = (project, line, options) => project.output(line, options).split('\n').at(-1)
  const listed = (project, options) => namesIn(project.output('--help', options), 'Scripts')

  it('are listed with their command lines, but for those that run by themselves', () => {
    const names = ['test', 'pretest', 'test:unit', 'prettier', 'postinstall', 'prepare', 'prepublishOnly', '//']
    const project = withScripts({...echoing(...names), odd: 'echo \x1b[2J. More', none: null})
    expect(listed(project)).to.eql(['odd', 'prettier', 'test', 'test:unit'])
    expect(project.output('--help'))
      .to.match(/test:unit +echo script test:unit/)
      .and.include('. More')
      .and.not.include('\x1b')
    expect(project.output('__complete fish test:')).to.equal('words\ntest:unit\techo script test:unit')
    expect(project.output('help test')).to.include('echo script test').and.not.include('--help')
    expect(lastLine(project, 'prepare')).to.equal('script prepare')
    expect(JSON.parse(project.output('docs schema'))).to.eql({commands: []})
  })

  it('are off by default, can be picked by name, and survive a wrong setting', () => {
    const scripts = echoing('build', 'test', 'test:unit', 'a.b', 'axb')
    expect(listed(new Project({'package.json': {scripts}}))).to.eql([])
    expect(listed(withScripts(scripts, 'scripts: ["test:*", a.b]'))).to.eql(['a.b', 'test:unit'])
    const wrong = withScripts(scripts, 'scripts: {build: tsc}', {'plugins/hi.ts': saying('hi')}).run('hi')
    expect(wrong).to.include({status: 0, stdout: 'hi\n'})
    expect(wrong.stderr).to.include("'scripts' is ignored")
  })

  it('have flat and exact names', () => {
    const project = withScripts(echoing('test', 'test:unit', 'dev'), 'abbreviations: true', {
      'plugins/devour.ts': saying('devour'),
    })
    expect(project.run('test:unti').stderr).to.include("No such command 'test:unti'. Did you mean 'test:unit'?")
    expect(project.run('test:u').status).to.equal(2)
    expect(['test unit', 'dev', 'de'].map((line) => lastLine(project, line))).to.eql([
      'script test unit',
      'script dev',
      'devour',
    ])
  })

  it('win over most built-ins, and give way to any other command or alias', () => {
    const project = withScripts(
      echoing('docs', 'doctor', 'help', 'mcp', 'plugins:list', 'build', 'ci', 'b', 'db:seed', 'db:drop'),
      'aliases: {ci: build}',
      {'plugins/build.ts': commandFile("aliases: ['b'], run: () => 'command'"), 'plugins/db/seed.ts': saying('seed')},
    )
    const lines = ['docs', 'build', 'ci', 'b', 'db:seed', 'db:drop', 'doctor']
    expect(lines.map((line) => lastLine(project, line))).to.eql([
      'script docs',
      'command',
      'command',
      'command',
      'seed',
      'script db:drop',
      'No faults found.',
    ])
    expect(listed(project)).to.eql(['db:drop', 'docs'])
  })

  it('come from the nearest package.json within the project, however it was saved', () => {
    const project = withScripts(echoing('root'), '', {
      'packages/a/package.json': `\ufeff${JSON.stringify({scripts: echoing('inner')})}\r\n`,
      'packages/a/src/x': '',
      'other/.sayerrc.yaml': 'scripts: true',
      'heir/.sayerrc.yaml': 'inherit: true',
      'broken/package.json': '{"scripts": ',
    })
    expect(['packages', 'packages/a/src', 'other', 'heir'].map((cwd) => listed(project, {cwd}))).to.eql([
      ['root'],
      ['inner'],
      [],
      ['root'],
    ])
    expect(project.run('root', {cwd: 'packages/a'}).stderr).to.include(
      `For the script 'root', go to ${project.folder}.`,
    )
    expect(lastLine(project, 'inner', {cwd: 'packages/a/src'})).to.equal('script inner')
    expect(project.run('--help', {cwd: 'broken'}).stderr).to.match(/^Warning: Cannot read .*broken\/package.json.*\n$/)
  })

  it("are run by the workspace's packageManager before that of a lock file, or say what is missing", () => {
    const project = new Project(
      {
        'package.json': {packageManager: 'bun@1.0.0'},
        'a/package.json': {scripts: echoing('go')},
        'a/package-lock.json': '{}',
      },
      {config: 'scripts: true'},
    )
    const {status, stderr} = project.run('go', {cwd: 'a', env: {PATH: ''}})
    expect(status).to.equal(127)
    expect(stderr).to.include('this project uses bun, which was not found')
  })

  it('are turned on by init', () => {
    const project = new Project({'package.json': {scripts: echoing('build')}}, {config: null})
    expect(project.output('init')).to.include("'scripts: true'")
    expect(listed(project)).to.eql(['build'])
    const empty = new Project({'package.json': {}}, {config: null})
    expect(empty.output('init') + empty.read('.sayerrc.yaml')).not.to.include('scripts')
  })
})
