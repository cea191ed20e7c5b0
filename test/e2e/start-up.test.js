import {basename} from 'node:path'

import {expect} from 'chai'

import {ROOT} from '../support/folders.js'
import {commandFile, Project} from '../support/project.js'

// Notes which of our bundles a run reads, and which of Node's costly modules it loads.
const PROBE = `const fs = require('fs')
  const {readFileSync} = fs
  const files = new Set()
  const before = new Set(process.moduleLoadList)
  fs.readFileSync = (file, ...rest) => (files.add(String(file)), readFileSync(file, ...rest))
  process.on('exit', () => fs.writeFileSync('loaded.json', JSON.stringify({
    files: [...files, ...Object.keys(require.cache)],
    builtins: process.moduleLoadList.filter((name) => !before.has(name)).map((name) => name.replace('NativeModule ', '')),
  })))`
const COSTLY = [
  'stream',
  'net',
  'tty',
  'crypto',
  'child_process',
  'readline',
  'fs/promises',
  'assert',
  'v8',
  'perf_hooks',
]

describe('a warm start loads', () => {
  const project = new Project(
    {
      'probe.cjs': PROBE,
      'plugins/greet.ts': commandFile(
        "params: {name: Option(), n: Option({default: 1})}, run: ({name}): string => 'Hello, ' + name",
      ),
      'hook.ts': 'export default () => {}',
      'app.cjs': `const {Option, Sayer} = require(${JSON.stringify(ROOT)})
        const app = new Sayer({name: 'app', version: '1'})
        app.command('greet', {params: {name: Option()}, run: ({name}) => name})
        app.run()`,
    },
    {config: 'aliases: {hi: greet --name Ada}\nhooks: {before: [./hook.ts]}\ndefaults: {greet: {n: 2}}'},
  )

  function loadedBy(script, ...args) {
    for (let round = 0; round < 2; round++)
      expect(project.exec(process.execPath, ['-r', './probe.cjs', script, ...args])).to.include({status: 0, stderr: ''})
    const {files, builtins} = JSON.parse(project.read('loaded.json'))
    const ours = files
      .filter((file) => /(?:dist|node_modules)\/.*\.c?js$/.test(file))
      .map((file) => basename(file, '.cjs'))
    return [...new Set(ours), ...builtins.filter((name) => COSTLY.includes(name))]
  }

  it('no compiler, parser or stream for a command', () => {
    expect(loadedBy(project.bin, 'hi')).to.have.members(['launch', 'core', 'project'])
  })

  it('only the index besides, for help and for TAB', () => {
    for (const args of [['--help'], ['__complete', 'bash', 'sayer g', 'g']]) {
      expect(loadedBy(project.bin, ...args)).to.have.members(['launch', 'core', 'project', 'listing'])
    }
  })

  it('only the core for an app with its commands in code', () => {
    expect(loadedBy('app.cjs', 'greet', '--name', 'Ada')).to.have.members(['index', 'launch', 'core'])
  })
})
