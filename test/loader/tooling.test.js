import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'
import {Sayer} from 'sayer'
import {SayerTestClient} from 'sayer/testing'

import {folderWith, ROOT, savedVariants} from '../support/folders.js'
import {COMMONJS, MODULE} from '../support/layouts.js'
import {commandFile, Project} from '../support/project.js'

const tool = (name) => join(ROOT, 'node_modules/.bin', name)

for (const [kind, manifest] of Object.entries({'an ES module': MODULE, CommonJS: COMMONJS})) {
  describe(`the author's own lines, in ${kind},`, () => {
    const library = `interface Shape {
        sides: number
      }
      enum Kind {Round}
      export function fail(shape?: Shape): never { throw new Error('no ' + Kind.Round) }
function unused(): number {
        return 1
      }
      export {unused}`
    const project = new Project({
      ...manifest,
      'library.ts': library,
      'plugins/go.ts': commandFile('run: () => fail()', "import {fail} from './../library'"),
    })
    const column = library.split('\n')[4].indexOf('new Error') + 1

    it('are in stack traces', () => {
      for (const NODE_OPTIONS of ['', '--enable-source-maps']) {
        const {stderr} = project.run('go', {env: {SAYER_DEBUG: '1', NODE_OPTIONS}})
        expect(stderr).to.include(`${project.path('library.ts')}:5:${column})`)
      }
    })

    it('are in coverage', () => {
      project.exec(tool('c8'), ['--reporter=json', process.execPath, project.bin, 'go'])
      const {s: counts} = JSON.parse(project.read('coverage/coverage-final.json'))[project.path('library.ts')]
      expect(Object.values(counts).map((count) => Math.min(count, 1))).to.eql([1, 1, 1, 1, 1, 0, 0, 0, 1])
    })

    it('are what a debugger is told of', () => {
      project.write({
        'plugins/paused.ts': commandFile(
          `run(): unknown {
            const session = new Session(), urls = {}
            let place
            session.connect()
            session.on('Debugger.scriptParsed', ({params}) => (urls[params.scriptId] = params.sourceMapURL))
            session.on('Debugger.paused', ({params}) => (place = params.callFrames[0].location))
            session.post('Debugger.enable')
            debugger
            const map = new SourceMap(JSON.parse(atob(urls[place.scriptId].split(',')[1])))
            const {originalSource, originalLine, originalColumn} = map.findEntry(place.lineNumber, place.columnNumber)
            return [originalSource, originalLine + 1, originalColumn + 1].join(':')
          }`,
          "import {Session} from 'node:inspector'\nimport {SourceMap} from 'node:module'",
        ),
      })
      expect(project.output('paused')).to.equal(`file://${project.path('plugins/paused.ts')}:11:13`)
    })

    it('are evaluated anew for each invocation of the test client, and packages once', async () => {
      const cwd = folderWith({
        ...manifest,
        '.sayerrc.yaml': 'hooks: {before: [./hook.cjs]}',
        'hook.cjs': "module.exports = () => require('./state').count.push('hook')",
        'state.ts': "export {default as count} from './count.json'",
        'count.json': '[]',
        'node_modules/kit/index.js': "require('sayer').registerMiddleware('kit', {})",
        'plugins/go.ts': commandFile(
          "middleware: ['kit'], run: () => count.join()",
          "import 'kit'\nimport {addBeforeGlobal} from 'sayer'\nimport {count} from '../state'\naddBeforeGlobal(() => count.push('own'))",
        ),
      })
      const client = new SayerTestClient(new Sayer({name: 'sayer', host: true}))
      const invoke = async () => (await client.invoke('go', {cwd})).output
      const outputs = [await invoke(), ...(await Promise.all([invoke(), invoke(), invoke()]))]
      expect(outputs).to.eql(Array(4).fill('own,hook\n'))
    })
  })
}

describe('the compiler', () => {
  it('is started once for many files, and not once for each', () => {
    const names = Array.from({length: 30}, (_, index) => `f${index}.ts`)
    const project = new Project({
      ...Object.fromEntries(names.map((name) => [name, 'export {}'])),
      'plugins/go.ts': commandFile('run() {}', names.map((name) => `import '../${name}'`).join('\n')),
      'count.cjs': `const programs = require('child_process'), {execFileSync} = programs
        programs.execFileSync = (...args) => (console.log('started'), execFileSync(...args))`,
    })
    const {stdout} = project.exec(process.execPath, ['-r', './count.cjs', project.bin, 'go'])
    expect(stdout).to.equal('started\n'.repeat(4))
  })
})

describe('a tsconfig', () => {
  const files = {
    'tsconfig.json': {extends: './base.json'},
    'one.ts': "export default 'One.'",
    'two.ts': "export default 'Two.'",
    'plugins/go.ts': commandFile('help, run: () => help', "import help from 'text'"),
  }
  const base = (file) => JSON.stringify({compilerOptions: {paths: {text: [file]}}}, null, 2)

  it('shows in the next run and the next help when it, or one that it extends, is edited', () => {
    const project = new Project(files)
    for (const [change, expected] of [
      [{'base.json': base('./one.ts')}, 'One.'],
      [{'base.json': base('./two.ts')}, 'Two.'],
      [{'plugins/tsconfig.json': base('../one.ts')}, 'One.'],
    ]) {
      project.write(change)
      expect([project.output('go'), project.output('--help').includes(expected)]).to.eql([expected, true])
    }
  })

  it('is read however it was saved', () => {
    for (const [name, bytes] of Object.entries(savedVariants(`// Comment\n${base('one.ts')}`)))
      expect(new Project({...files, 'base.json': bytes}).output('go'), name).to.equal('One.')
  })

  it('is named when it is broken, or extends what is not there', () => {
    const project = new Project({...files, 'base.json': '{\n"compilerOptions": {,}}'})
    expect(project.run('go').stderr).to.include(`${project.path('base.json')}:2: it is not valid JSON`)
    project.write({'base.json': {extends: '@acme/none', ...JSON.parse(base('./two.ts'))}})
    const {stdout, stderr} = project.run('go')
    expect([stdout, stderr]).to.eql([
      'Two.\n',
      `Warning: ${project.path('tsconfig.json')} extends '@acme/none', which was not found. Commands are compiled without it.\n`,
    ])
  })
})

describe("an app's own loader", () => {
  const loaders = {tsx: [tool('tsx')], ...(process.features.typescript && {'type stripping': ['--no-warnings']})}
  for (const [name, words] of Object.entries(loaders)) {
    it(`is left alone: ${name}`, () => {
      const project = new Project({
        ...MODULE,
        'notes.ts': 'export const notes: string[] = []',
        'cli.ts': `import {Sayer} from 'sayer'
          import {notes} from './notes.ts'
          notes.push('app')
          await new Sayer({name: 'app'}).loadCommandsFrom('commands').run()`,
        'commands/go.ts': commandFile(
          "help: 'Goes.', run: (): string => notes.join() + typeof __dirname",
          "import {notes} from '../notes.ts'",
        ),
        'node_modules/.keep': '',
      })
      fs.symlinkSync(ROOT, project.path('node_modules/sayer'))
      const run = (word) => project.exec(process.execPath, [...words, 'cli.ts', word])
      expect(run('go')).to.eql({status: 0, stdout: 'appundefined\n', stderr: ''})
      expect(run('--help').stdout).to.include('Goes.')
    })
  }
})
