import fs from 'node:fs'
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
    {config: 'aliases: {hi: greet --name "Ada Lovelace"}\nhooks: {before: [./hook.ts]}\ndefaults: {greet: {n: 2}}'},
  )

  /** The sizes of the files of ours that a warm run loads, and the names of all else that costs. */
  function loadedBy(script, ...args) {
    for (let round = 0; round < 2; round++)
      expect(project.exec(process.execPath, ['-r', './probe.cjs', script, ...args])).to.include({status: 0, stderr: ''})
    const {files, builtins} = JSON.parse(project.read('loaded.json'))
    const ours = [...new Set(files)].filter((file) => /dist\/[^/]*\.cjs$/.test(file) && !file.includes('node_modules'))
    return {
      parts: ours.map((file) => basename(file, '.cjs').replace(/-[A-Z\d]{8}$/, '')).filter((name) => name !== 'chunk'),
      kilobytes: ours.reduce((sum, file) => sum + fs.statSync(file).size, 0) / 1000,
      others: [
        ...files.filter((file) => file.includes('node_modules')),
        ...builtins.filter((name) => COSTLY.includes(name)),
      ],
    }
  }

  it('no compiler, parser, library or stream for a command', () => {
    const {parts, kilobytes, others} = loadedBy(project.bin, 'hi')
    expect(parts).to.have.members(['launch', 'own-index', 'read-setup', 'loader'])
    expect([others, kilobytes < 180]).to.eql([[], true])
  })

  it('not even the loader, for help and for TAB', () => {
    for (const args of [['--help'], ['__complete', 'bash', 'sayer g', 'g']]) {
      const {parts, others} = loadedBy(project.bin, ...args)
      expect(parts).to.include('built-ins').and.not.include('loader').and.not.include('run-inspector')
      expect(others).to.eql([])
    }
  })

  it('only the core for an app with its commands in code', () => {
    const {parts, kilobytes, others} = loadedBy('app.cjs', 'greet', '--name', 'Ada')
    expect(parts).to.have.members(['index', 'own-index'])
    expect([others, kilobytes < 115]).to.eql([[], true])
  })
})
