import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {filesUnder, folderWith, ROOT} from '../support/folders.js'

describe('the typings', () => {
  it('infer what the files of this folder expect', () => {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
    const {status, stdout} = spawnSync(process.execPath, [tsc, '-p', import.meta.dirname, '--skipLibCheck', 'false'], {
      encoding: 'utf8',
    })
    expect(stdout).to.equal('')
    expect(status).to.equal(0)
  })

  it('report a wrong setting in one short line, and refuse a type that cannot run', () => {
    const wrong = [
      "Option({char: 'n'})",
      "Argument({choices: ['a']})",
      "Env('X', {alias: 'x'})",
      'JsonParam({nope: 1})',
      'group({handler() {}})',
    ]
    const uncalled = ['Option({type: Number})', 'Option({type: types.int})', 'Argument({type: String})']
    const folder = folderWith({
      'tsconfig.json': {
        compilerOptions: {
          module: 'preserve',
          noEmit: true,
          skipLibCheck: true,
          paths: {sayer: [join(ROOT, 'dist/index.d.mts')]},
        },
      },
      'a.ts': ["import {Argument, Env, group, JsonParam, Option, types} from 'sayer'", ...wrong, ...uncalled].join(
        '\n',
      ),
    })
    const {stdout} = spawnSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], {
      cwd: folder,
      encoding: 'utf8',
    })
    const errors = stdout.trim().split(/\n(?! )/)
    expect(errors, stdout).to.have.length(wrong.length + uncalled.length)
    for (const error of errors.slice(0, wrong.length))
      expect(error).to.match(/^.{1,160} in type '\w+Settings<[^{}]*>'\.$/)
  })

  it('have no any', () => {
    const code = (file) => fs.readFileSync(file, 'utf8').replace(/\/\*[^]*?\*\//g, '')
    const files = filesUnder(join(ROOT, 'dist/types'))
    expect(files).not.to.be.empty
    expect(files.filter((file) => /\bany\b/.test(code(file)))).to.eql([])
  })
})
