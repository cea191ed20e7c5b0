import fs from 'node:fs'
import {dirname, join} from 'node:path'

import {expect} from 'chai'

import {filesUnder, folderWith} from '../support/folders.js'
import {installedBin} from '../support/installed.js'
import {commandFile, Project, saying} from '../support/project.js'

describe('a hostile machine', () => {
  const NO_FOLDERS = {SAYER_CONFIG_DIR: undefined, SAYER_DATA_DIR: undefined, SAYER_CACHE_DIR: undefined}
  const files = {'plugins/hi.ts': saying('hi')}
  const inShell = (project, script, options) => project.exec('bash', ['-c', script, project.bin], options)

  it('has the current folder deleted', () => {
    const {status, stdout, stderr} = inShell(
      new Project(files),
      'mkdir gone && cd gone && rmdir ../gone && "$0" --help && "$0" alias set v --version && "$0" v',
    )
    expect([status, stderr]).to.eql([0, ''])
    expect(stdout).to.match(/Commands:[^]*\nsayer \d/)
  })

  describe('for a user who may write nowhere', () => {
    // Root may write anywhere, so it runs these as a user that the system does not know.
    const stranger = process.getuid() === 0 ? {uid: 4242, gid: 4242} : {}
    let project
    let guarded
    before(() => {
      const install = folderWith()
      fs.cpSync(join(fs.realpathSync(installedBin()), '../..'), install, {recursive: true})
      // Node itself may lie where the stranger cannot reach it.
      fs.copyFileSync(process.execPath, join(install, 'node'))
      project = new Project(files, {bin: join(install, 'bin/sayer.cjs')})
      guarded = [install, project.folder, project.home]
      for (const folder of guarded) fs.chmodSync(folder, 0o555)
    })
    after(() => guarded.forEach((folder) => fs.chmodSync(folder, 0o755)))
    const run = (line, env) =>
      project.exec(join(dirname(project.bin), '../node'), [project.bin, ...line.split(' ')], {...stranger, env})

    it('runs commands and help with a read-only cache and install', () => {
      expect(run('hi')).to.eql({status: 0, stdout: 'hi\n', stderr: ''})
      expect(run('--help')).to.include({status: 0, stderr: ''}).and.have.property('stdout').that.includes('Says hi.')
      expect(run('alias set a hi')).to.include({
        status: 1,
        stderr: `Error: Cannot write ${project.path('.sayerrc.yaml')}: permission denied.\n`,
      })
    })

    it('has no HOME', function () {
      // Any other user has a real home, which a test must not touch.
      if (!stranger.uid) this.skip()
      for (const HOME of [undefined, '']) {
        expect(run('hi', {...NO_FOLDERS, HOME})).to.eql({status: 0, stdout: 'hi\n', stderr: ''})
        expect(run('--help', {...NO_FOLDERS, HOME}).stdout).to.include('Says hi.')
        expect(run('alias set --user a hi', {...NO_FOLDERS, HOME}).stderr).to.include('Cannot write')
      }
    })
  })

  it('has a full disk', () => {
    const project = new Project(files, {config: '# mine\n'})
    // With a file size limit of 0, every write to a file fails as it would then.
    const full = (line) => inShell(project, `ulimit -f 0; "$0" ${line}`)
    expect(full('hi')).to.eql({status: 0, stdout: 'hi\n', stderr: ''})
    expect(full('--help').stdout).to.include('Says hi.')
    expect(full('alias set a hi')).to.include({
      status: 1,
      stderr: `Error: Cannot write ${project.path('.sayerrc.yaml')}: file too large.\n`,
    })
    expect([project.read('.sayerrc.yaml'), fs.readdirSync(project.folder)]).to.eql([
      '# mine\n',
      ['.sayerrc.yaml', 'plugins'],
    ])
    expect(filesUnder(project.home).filter((file) => !file.endsWith('tidied'))).to.eql([])
    if (fs.existsSync('/dev/full'))
      expect(inShell(project, '"$0" hi > /dev/full'))
        .to.include({status: 1})
        .and.have.property('stderr')
        .that.matches(/^Error: .*no space left.*\n$/)
  })

  it('kills the process in the middle of each write in turn', () => {
    const killer = `const fs = require('fs')
      const {writeFileSync} = fs
      let writes = 0
      fs.writeFileSync = (file, data, ...rest) => {
        if (++writes !== Number(process.env.FATAL_WRITE)) return writeFileSync(file, data, ...rest)
        writeFileSync(file, data.slice(0, data.length / 2), ...rest)
        process.kill(process.pid, 'SIGKILL')
      }`
    const seen = new Set()
    for (let FATAL_WRITE = 1, status = null; status === null; FATAL_WRITE++) {
      const project = new Project({...files, 'killer.cjs': killer}, {config: 'aliases: {a: hi}\n'})
      ;({status} = project.exec(process.execPath, ['-r', './killer.cjs', project.bin, 'alias', 'set', 'b', 'hi'], {
        env: {FATAL_WRITE},
      }))
      seen.add(project.read('.sayerrc.yaml'))
      expect(project.output('a')).to.equal('hi')
      // The lock of the killed process is taken over.
      if (fs.existsSync(project.path('.sayerrc.yaml.lock')))
        expect(project.output('alias set c hi')).to.include('c = hi')
    }
    expect([...seen]).to.eql(['aliases: {a: hi}\n', 'aliases: {a: hi, b: hi}\n'])
  })
})

describe('input beyond a limit', () => {
  const lines = (count, line) => Array.from({length: count}, (_, index) => line(index)).join('\n')
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth)
  const take = commandFile('params: {data: Argument({type: types.json()})}, run() {}')

  for (const [title, files, line, message] of [
    ['a large config', {'.sayerrc.yaml': `# ${'x'.repeat(3 * 2 ** 20)}`}, '--help', 'larger than the limit of 1 MB'],
    ['an endless config', {}, '--config /dev/zero --help', 'larger than the limit of 1 MB'],
    ['an endless import', {'.sayerrc.yaml': '$import: /dev/zero'}, '--help', 'larger than the limit of 1 MB'],
    [
      'imports that double',
      {
        '.sayerrc.yaml': '$import: 0.yaml',
        ...Object.fromEntries(
          Array.from({length: 41}, (_, n) => [`${n}.yaml`, n < 40 ? `$import: [${n + 1}.yaml, ${n + 1}.yaml]` : '{}']),
        ),
      },
      '--help',
      'limit of 100 files',
    ],
    ['deep YAML', {'.sayerrc.yaml': `a: ${nested(400_000)}`}, '--help', 'nested deeper than the limit of 100 levels'],
    [
      'deep YAML in block style',
      {'.sayerrc.yaml': '- '.repeat(400_000)},
      '--help',
      'nested deeper than the limit of 100 levels',
    ],
    ['a deep JSON config', {'.sayerrc.json': nested(400_000)}, '--help', 'nested deeper than the limit of 100 levels'],
    [
      'anchors that multiply',
      {'.sayerrc.yaml': `a0: &a0 lol\n${lines(30, (n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`)}`},
      '--help',
      'its anchors expand beyond the limit',
    ],
    [
      'anchors that deepen',
      {'.sayerrc.yaml': `a0: &a0 x\n${lines(3000, (n) => `a${n + 1}: &a${n + 1} [*a${n}]`)}`},
      '--help',
      'nested deeper than the limit of 100 levels',
    ],
    [
      'a long chain of aliases',
      {'.sayerrc.yaml': `aliases:\n${lines(5000, (n) => `  a${n}: a${n + 1} x`)}`},
      'a0',
      'more than the limit of 100 aliases',
    ],
    ['endless JSON', {}, 'take @/dev/zero', 'larger than the limit of 64 MB'],
    ['deep JSON', {'deep.json': nested(5_000_000)}, 'take @deep.json', 'nested deeper than the limit of 1000 levels'],
  ]) {
    it(`is refused for ${title}, within 128 MB and ten seconds`, () => {
      const project = new Project({'.sayerrc.yaml': '', 'plugins/take.ts': take, ...files})
      const {status, stderr} = project.run(line, {env: {NODE_OPTIONS: '--max-old-space-size=128'}, timeout: 10_000})
      expect(stderr).to.include(message)
      expect(status).to.be.oneOf([1, 2])
    })
  }
})
