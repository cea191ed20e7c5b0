import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {writeFiles} from '../support/folders.js'
import {commandFile, saying} from '../support/project.js'
import {setUp, WindowsProject} from './wine.js'

describe('on Windows', function () {
  this.timeout(600_000)
  before(setUp)

  const echoing = (type) =>
    commandFile(`params: {words: Argument({type: types.list(${type})})}, run: ({words}) => words.join('|')`)

  it('init makes a project that runs, lists, documents and passes doctor', async () => {
    const project = new WindowsProject({'plugins/readme.ts': saying('readme')})
    fs.rmSync(join(project.folder, '.sayerrc.yaml'))
    await project.output('init')
    expect(await project.output('hello --name Ada')).to.equal('Hello, Ada!')
    expect(await project.output('--help')).to.include('Says readme.')
    expect(await project.output('doctor')).to.include('No faults found.')
    await project.output('docs generate')
    expect(project.read('docs/commands/README.md')).to.include('# sayer\n')
    expect(project.read('docs/commands/readme-2.md')).to.include('Says readme.')
    expect((await project.run('hello --nmae')).status).to.equal(2)
  })

  for (const type of ['module', 'commonjs']) {
    it(`loads a project of type ${type}, with paths, a package, a cycle and its own lines`, async () => {
      const project = new WindowsProject({
        'package.json': {type},
        'tsconfig.json': {compilerOptions: {paths: {'@/*': ['./src/*']}}},
        'node_modules/dep/index.js': "exports.word = 'dep'",
        'src/a.ts': "import './b'\nexport const a: string = 'a'",
        'src/b.ts': "import './a.js'\nexport {}",
        'plugins/db/go.ts': commandFile(
          'run: () => [a, word, /\\w+\\.ts:\\d+/.exec(new Error().stack!)].join()',
          "import {a} from '@/a'\nimport {word} from 'dep'",
        ),
      })
      for (const cache of ['cold', 'warm']) expect(await project.output('db go'), cache).to.equal('a,dep,go.ts:4')
    })
  }

  it("keeps a path's backslashes in an alias", async () => {
    const aliases = {a: String.raw`show C:\w\in.txt "C:\my dir\" \\host\share "say \"hi\"" 'x\y' "C:\b\" \"q\"`}
    const project = new WindowsProject({'.sayerrc.yaml': JSON.stringify({aliases}), 'plugins/show.ts': echoing('')})
    expect(await project.output('a')).to.equal(String.raw`C:\w\in.txt|C:\my dir\|\\host\share|say "hi"|x\y|C:\b\|"q"`)
    await project.output(['alias', 'set', 'b', 'show', 'C:\\new\\a b.txt'])
    expect(await project.output('b')).to.equal('C:\\new\\a b.txt')
  })

  it('expands ~ and wildcards in a path, and in nothing else', async () => {
    const project = new WindowsProject({
      ...{'a.txt': '', 'B.TXT': '', 'c.md': '', 'sub (1)/d[1].txt': ''},
      'plugins/paths.ts': echoing('types.path()'),
      'plugins/words.ts': echoing(''),
      'plugins/one.ts': commandFile('params: {path: Argument({type: types.path()})}, run: ({path}) => path'),
    })
    expect(
      await project.output(['paths', '*.txt', 'sub (1)\\d[1].*', '*.none', '~\\x', `${project.windowsFolder}\\?.md`]),
    ).to.equal(`B.TXT|a.txt|sub (1)\\d[1].txt|*.none|${project.home}\\x|${project.windowsFolder}\\c.md`)
    expect(await project.output('words *.txt ~')).to.equal('*.txt|~')
    expect((await project.run('one *.txt')).stderr).to.include("'*.txt' matches 2 files, but only one is wanted.")
  })

  it('loses none of 24 aliases that are set at once', async () => {
    const project = new WindowsProject({})
    const results = await Promise.all(Array.from({length: 24}, (_, index) => project.run(`alias set a${index} doctor`)))
    expect(results.filter(({status}) => status !== 0)).to.eql([])
    expect(project.read('.sayerrc.yaml').match(/: doctor/g)).to.have.lengthOf(24)
  })

  it('replaces a file that the command has not read to its end', async () => {
    const params = "from: Argument({type: types.file()}), to: Argument({type: types.file({mode: 'w'})})"
    const project = new WindowsProject({
      f: 'x'.repeat(1e6),
      'plugins/head.ts': commandFile(
        `params: {${params}}, async run({from, to}) { to.write((await from[Symbol.asyncIterator]().next()).value.slice(0, 3)) }`,
      ),
    })
    await project.output('head f F')
    expect(project.read('f')).to.equal('xxx')
  })

  it('keeps the cache apart from what the user has stored', async () => {
    const project = new WindowsProject({'plugins/hi.ts': saying('hi')})
    await project.output('alias set --user h hi')
    const stored = join(project.homeFolder, 'Local/sayer')
    expect(fs.readdirSync(stored)).to.have.members(['Cache', 'config.yaml', 'projects'])
    fs.rmSync(join(stored, 'Cache'), {recursive: true})
    expect(await project.output('h')).to.equal('hi')
  })

  it('knows a project in any case of its path, also by a mark that keeps the case', async () => {
    const project = new WindowsProject({'plugins/hi.ts': saying('hi')})
    const offered = () => project.output('__complete fish hi', {cwd: project.windowsFolder.toLowerCase()})
    expect(await offered()).to.equal('words')
    await project.output('hi')
    expect(await offered()).to.include('Says hi.')

    // A mark as the first release wrote it, named by the digest of the path.
    const other = new WindowsProject({})
    writeFiles(join(other.homeFolder, '../Old'), {'.sayerrc.yaml': '', 'plugins/hi.ts': saying('hi')})
    writeFiles(other.homeFolder, {'Local/sayer/projects/2526d8564bd04145': 'C:\\tests\\Old\\.sayerrc.yaml'})
    expect(await other.output('__complete fish hi', {cwd: 'c:\\tests\\old'})).to.include('Says hi.')
  })

  it("execs the project's tools, and an argument stays one", async () => {
    const args = ['a b', 'say "hi"', 'C:\\dir\\', '', 'x&y']
    const project = new WindowsProject({
      'show.cjs': 'console.log(JSON.stringify(process.argv.slice(2))); process.exitCode = 7',
      'plugins/go.ts': `import {command, exec} from 'sayer'
        export default command({async run() {
          const {stdout} = await exec(process.execPath, ['show.cjs', ...${JSON.stringify(args)}], {capture: true, check: false})
          const tool = await exec('tool', ['a b'], {capture: true})
          return stdout + tool.stdout
        }})`,
      'node_modules/.bin/tool.cmd': '@echo got %1',
    })
    expect(await project.output('go')).to.equal(`${JSON.stringify(args)}\ngot "a b"`)
  })

  it('runs the test client', async () => {
    const project = new WindowsProject({
      'plugins/hi.ts': saying('hi'),
      'check.cjs': `const {Sayer} = require('C:/app/node_modules/sayer'), {SayerTestClient} = require('C:/app/node_modules/sayer/dist/testing.cjs')
        new SayerTestClient(new Sayer({name: 'sayer', host: true})).invoke('hi').then(({output}) => console.log(output.trim()))`,
    })
    expect(await project.node(['check.cjs'])).to.eql({status: 0, stdout: 'hi\n', stderr: ''})
  })
})
