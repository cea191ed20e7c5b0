import {spawn} from 'node:child_process'
import {randomBytes} from 'node:crypto'
import fs from 'node:fs'
import {join} from 'node:path'
import {pipeline} from 'node:stream/promises'

import {expect} from 'chai'

import {folderWith, ROOT} from '../support/folders.js'
import {Project, until} from '../support/project.js'

const EXAMPLES = join(ROOT, 'docs', 'examples')
const example = (name, files) => new Project(files, {config: null, bin: join(EXAMPLES, name, 'cli.js')})

describe('the examples', () => {
  it('project: summarises sources and bumps a version', () => {
    const folder = folderWith()
    fs.cpSync(join(EXAMPLES, 'project'), folder, {recursive: true})
    const project = new Project({}, {folder, config: null})
    const {stdout, stderr} = project.run('loc')
    expect(stdout).to.match(/^9 lines in 2 files\n +7 {2}src.basket\.js\n/)
    expect(stderr).to.match(/^\(sayer stats took \d+ ms\)\n$/)
    expect(project.run('todo').stdout).to.include('price.js:1  FIXME')
    expect(['next', 'version bump major', 'version show'].map((line) => project.run(line).stdout)).to.eql([
      '1.4.2 -> 1.5.0\n',
      '1.4.2 -> 2.0.0\n',
      '2.0.0\n',
    ])
  })

  it('project: npm start runs a tool and another command, with a setting and a variable from .env', () => {
    const {status, stdout} = new Project().exec(process.execPath, [join(ROOT, 'scripts/start.js')])
    expect(stdout).to.match(/Prettier code style![^]*Ready for beta: 1\.4\.2 -> 1\.5\.0\n[^]*npm start -- todo/)
    expect(status).to.equal(0)
  })

  it('vcs: commits, lists and restores', () => {
    const vcs = example('vcs', {'a.txt': 'one'})
    expect(vcs.output('--store history -v ci -m First a.txt')).to.equal('adding a.txt\nSnapshot 1: First')
    vcs.write({'a.txt': 'two'})
    const env = {VCS_STORE: 'history'}
    expect(vcs.output('log', {env})).to.equal('id  files  message\n--  -----  -------\n 1      1  First')
    vcs.output('res 1 --yes', {env})
    expect(vcs.read('a.txt')).to.equal('one')
  })

  it('pipeline: streams records through its steps, from input that never ends', async () => {
    const lines = example('pipeline', {log: 'ok\nerror a\nerror b\n'})
    expect(lines.output('-i log grep error upper number')).to.equal('1 ERROR A\n2 ERROR B')
    const {child, done} = lines.start('grep -v skip take 2')
    child.stdin.write('a\nskip\nb\nc\n')
    expect(await done).to.include({status: 0, stdout: 'a\nb\n'})
  })

  describe('copier', () => {
    it('joins binary files and stdin', () => {
      const [a, b] = [randomBytes(200_000), randomBytes(10)]
      const copier = example('copier', {a})
      copier.output('a - a out', {input: b})
      expect(fs.readFileSync(copier.path('out')).equals(Buffer.concat([a, b, a]))).to.equal(true)
      expect(copier.run('a -', {encoding: 'buffer'}).stdout.equals(a)).to.equal(true)
    })

    it('moves 1 GB in under 150 MB of memory', async function () {
      if (process.platform !== 'linux') this.skip()
      const probe =
        "const fs = require('fs'); process.on('exit', () => fs.writeSync(2, /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]))"
      const copier = example('copier', {'probe.cjs': probe, big: ''})
      fs.truncateSync(copier.path('big'), 2 ** 30)
      const child = spawn(process.execPath, ['-r', './probe.cjs', copier.bin, 'big', '-'], {
        cwd: copier.folder,
        env: copier.env,
      })
      let bytes = 0
      const kilobytes = child.stderr.toArray()
      await pipeline(child.stdout, async (chunks) => {
        for await (const chunk of chunks) bytes += chunk.length
      })
      expect(bytes).to.equal(2 ** 30)
      expect(Number((await kilobytes).join('')) / 1024).to.be.within(20, 150)
    })

    for (const [failure, fail] of Object.entries({
      'a source has gone': (child, copier) => (fs.rmSync(copier.path('late')), child.stdin.end()),
      SIGINT: (child) => child.kill('SIGINT'),
      SIGKILL: (child) => child.kill('SIGKILL'),
    })) {
      it(`leaves the destination as it was after ${failure}`, async () => {
        const copier = example('copier', {first: 'new', late: 'new', out: 'old'})
        const {child, done} = copier.start('first - late out')
        const drafts = () => fs.readdirSync(copier.folder).filter((name) => name.startsWith('.'))
        await until(() => drafts().length > 0)
        fail(child, copier)
        expect((await done).status).not.to.equal(0)
        expect(copier.read('out')).to.equal('old')
        if (failure !== 'SIGKILL') expect(drafts()).to.eql([])
      })
    }
  })

  it('tour: runs without a terminal', () => {
    const tour = example('tour')
    expect(tour.run('colours')).to.eql({
      status: 0,
      stdout: 'Plain, bold red and orange.\nUnderlined.\nIt worked.\nFor your information.\n',
      stderr: 'Warning: Take care.\nError: It failed, but the command goes on.\n',
    })
    expect(tour.output('table')).to.include('東京           37.1  Trains')
    expect(tour.run('progress --delay 0')).to.include({stdout: 'Awake again.\n', stderr: 'Counting sheep\nDreaming\n'})
    expect(tour.run('ask', {input: 'Ada\n2\n3\n1234\n\n'}).stdout).to.equal(
      '2 × cocoa for Ada, behind a code of 4 characters.\n',
    )
    expect(tour.output('page --lines 2')).to.equal('Line 1\nLine 2')
    expect(tour.output('edit', {env: {VISUAL: 'true'}})).to.equal('It was not saved.')
    expect(tour.output('where', {env: {XDG_CONFIG_HOME: '/settings'}})).to.equal('/settings/tour')
  })

  it('plugin: brings commands, an alias and a default', () => {
    const project = new Project({text: 'a b a c d a b'}, {config: `plugins: ['${join(EXAMPLES, 'plugin')}']`})
    expect(project.output('wc text')).to.equal('7')
    expect(project.output('words top text')).to.equal('word  times\n----  -----\na         3\nb         2\nc         1')
  })
})
