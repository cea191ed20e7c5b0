import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {filesUnder, ROOT} from '../support/folders.js'

describe('the typings', () => {
  it('infer what the files of this folder expect', () => {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
    const {status, stdout} = spawnSync(process.execPath, [tsc, '-p', import.meta.dirname, '--skipLibCheck', 'false'], {
      encoding: 'utf8',
    })
    expect(stdout).to.equal('')
    expect(status).to.equal(0)
  })

  it('have no any', () => {
    const code = (file) => fs.readFileSync(file, 'utf8').replace(/\/\*[^]*?\*\//g, '')
    const files = filesUnder(join(ROOT, 'dist/types'))
    expect(files).not.to.be.empty
    expect(files.filter((file) => /\bany\b/.test(code(file)))).to.eql([])
  })
})
