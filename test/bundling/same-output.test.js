import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {App} from '../support/apps.js'
import {filesUnder, folderWith, ROOT} from '../support/folders.js'
import {installedBin, npm} from '../support/installed.js'
import {Project, saying} from '../support/project.js'

const LINES = [
  ['greet --name Ada --times 2 -v', 0, 'Hello, Ada!!'],
  ['hi', 0, 'Hello, Grace!', 'Grace\n'],
  ['db migrate staging --steps 2 --json', 0, '"applied": 2'],
  ['db migrate production --steps 2', 3, 'Error: Take one step'],
  ['db migrate staging --steps 0 --json', 2, '"code": "USAGE"'],
  ['db migrate', 2, 'Missing argument'],
  ['gret', 2, "Did you mean 'greet'?"],
  ['sites', 0, '東京       12'],
  ['sites --more [}', 2, 'line 1, column 2'],
  ['--version', 0, 'acme 1.2.0'],
  ['--help', 0, 'Work on the database.'],
  ['greet --help', 0, '[default: 1]'],
  ['completion bash', 0, 'complete -F'],
  ['__complete fish db migrate p', 0, 'production'],
  ['__complete fish greet --v', 0, '--verbose\tSay more.'],
]

describe('the example app gives the same output', function () {
  this.timeout(600_000)
  let source, expected

  /** Run the lines in an empty folder, with an empty home. */
  function resultsOf(program, args, env) {
    const user = new Project({}, {config: null})
    const results = LINES.map(([line, , , input]) => user.exec(program, [...args, ...line.split(' ')], {input, env}))
    return {results, written: [...filesUnder(user.folder), ...filesUnder(user.home)]}
  }

  function bundle(name, ...options) {
    const file = join(folderWith(), name)
    source.output(['bundle', 'cli.js', '--output', file, ...options])
    return file
  }

  before(() => {
    source = new Project({'node_modules/.keep': ''}, {config: null, bin: installedBin()})
    fs.cpSync(join(ROOT, 'docs/examples/shipping'), source.folder, {recursive: true})
    fs.symlinkSync(ROOT, source.path('node_modules/sayer'))
    expected = resultsOf(process.execPath, [source.path('cli.js')]).results
    for (const [index, [line, status, text]] of LINES.entries()) {
      expect(expected[index].status, line).to.equal(status)
      expect(expected[index].stdout + expected[index].stderr, line).to.include(text)
    }
  })

  for (const name of ['acme.cjs', 'acme.mjs']) {
    it(`as ${name}, which is under 200 kB and writes no file`, () => {
      const file = bundle(name)
      expect(fs.statSync(file).size).to.be.below(200_000)
      expect(resultsOf(file, [])).to.eql({results: expected, written: []})
    })
  }

  it('as an executable, with no node on the path', () => {
    const file = bundle('acme', '--executable')
    expect(resultsOf(file, [], {PATH: ''})).to.eql({results: expected, written: []})
    expect(fs.readFileSync(file).includes(process.env.TEST_FOLDER)).to.equal(false)
  })

  it('on Bun and Deno', function () {
    if (`${process.platform}-${process.arch}` !== 'linux-x64') this.skip()
    const folder = folderWith({'package.json': {}})
    npm(folder, 'install', '@oven/bun-linux-x64-baseline@1', '@deno/linux-x64-glibc@2')
    const bun = join(folder, 'node_modules/@oven/bun-linux-x64-baseline/bin/bun')
    const deno = join(folder, 'node_modules/@deno/linux-x64-glibc/deno')
    fs.chmodSync(deno, 0o755)
    for (const file of [bundle('acme.cjs'), bundle('acme.mjs')]) {
      expect(resultsOf(bun, [file], {DO_NOT_TRACK: '1'}).results, file).to.eql(expected)
      expect(resultsOf(deno, ['run', '-A', file], {DENO_NO_UPDATE_CHECK: '1'}).results, file).to.eql(expected)
    }
  })
})

describe("a bundle's help", () => {
  it("shows the default of a root group's option", () => {
    const group =
      "import {group, Option} from 'sayer'\nexport default group({params: {file: Option({default: 'a.json'})}})"
    const app = new App({'commands/_group.ts': group, 'commands/hi.ts': saying('hi')})
    expect(app.ship().output('--help')).to.include('[default: a.json]')
  })
})
