import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'
import esbuild from 'esbuild'

import {folderWith, ROOT} from '../support/folders.js'
import {Project} from '../support/project.js'

const APP = `import {JsonParam, Option, Sayer, SayerBaseCommand, style, table} from 'sayer'

class Refuse extends SayerBaseCommand {
  run() {
    this.error('No.', {exit: 3})
  }
}
const app = new Sayer({name: 'acme', version: '1.0.0', builtins: ['completion']}).addCommand(Refuse, 'refuse')
app.command('greet', {params: {name: Option({prompt: true})}, run: ({name}) => style('Hello, ' + name, {bold: true})})
app.command('cities', {params: {data: JsonParam()}, run: ({data}) => table(data)})
app.run()`

describe('an app with its commands in code', () => {
  const source = folderWith({'app.js': APP, 'package.json': {type: 'module'}, 'node_modules/.keep': ''})
  fs.symlinkSync(ROOT, join(source, 'node_modules/sayer'))

  function bundle(format, name) {
    const outfile = join(folderWith(), name)
    // oclif looks for TypeScript, which an app's author does not ship.
    const options = {bundle: true, platform: 'node', external: ['typescript'], logLevel: 'error'}
    esbuild.buildSync({...options, entryPoints: [join(source, 'app.js')], format, outfile})
    return outfile
  }

  const runtimes = {
    'bundled as an ES module': () => [process.execPath, bundle('esm', 'app.mjs')],
    'bundled as CommonJS': () => [process.execPath, bundle('cjs', 'app.cjs')],
  }

  for (const [title, prepare] of Object.entries(runtimes)) {
    it(`runs from an empty folder when it is ${title}`, () => {
      const [program, script] = prepare()
      const project = new Project({}, {config: null})
      const run = (line, options) => project.exec(program, [script, ...line.split(' ')], options)
      expect(run('greet', {input: 'Ada\n'})).to.eql({status: 0, stdout: 'Hello, Ada\n', stderr: 'Name: \n'})
      expect(run('gret').stderr).to.include("Did you mean 'greet'?")
      expect(run('cities --data [{"city":"東京"}]').stdout).to.equal('city\n----\n東京\n')
      expect(run('cities --data {').stderr).to.include('not valid JSON')
      expect(run('refuse')).to.eql({status: 3, stdout: '', stderr: 'Error: No.\n'})
      expect(run('--help').stdout).to.match(/cities\n[^]*Built-in commands:\n {2}completion +Print/)
      expect(run('completion bash').stdout).to.include('complete -F')
      expect(run('__complete fish gr').stdout).to.equal('words\ngreet\n')
    })
  }
})
