import fs from 'node:fs'

import {expect} from 'chai'

import {COMMONJS, MODULE, projectGiving} from '../support/layouts.js'
import {commandFile} from '../support/project.js'

/** A project whose folders in `packages` are linked into `node_modules`. */
function workspace(files, before, expression) {
  const project = projectGiving({...MODULE, 'node_modules/.keep': '', ...files}, before, expression)
  for (const name of fs.readdirSync(project.path('packages')))
    fs.symlinkSync(project.path(`packages/${name}`), project.path(`node_modules/${name}`))
  return project
}

function expectValue(project, expected) {
  for (const way of ['cold', 'warm']) expect(JSON.parse(project.output('go')).value, way).to.eql(expected)
}

const BUILT = {type: 'module', exports: './dist/index.js'}

describe('a linked package', () => {
  const siblings = {
    'packages/core/package.json': BUILT,
    'packages/core/src/index.ts': 'export class Fault {}',
    'packages/core/dist/index.js': 'export class Fault {}',
    'packages/api/package.json': BUILT,
    'packages/api/tsconfig.json': {compilerOptions: {paths: {core: ['../core/src/index.ts'], '~/*': ['./dist/*']}}},
    'packages/api/dist/one.js': 'export default 1',
    'packages/api/dist/one.json': '1',
    'node_modules/late/index.js': "exports['o' + 'ne'] = 1",
  }
  const using = (api) =>
    workspace(
      {
        ...siblings,
        'packages/api/dist/index.js': `import {Fault} from 'core'\n${api}\nexport default [new Fault(), one, typeof require]`,
      },
      "import api from 'api'\nimport {Fault} from 'core'",
      '[api[0] instanceof Fault, api[1], api[2]]',
    )

  it('is left to Node if it is built', () => expectValue(using("import one from './one.js'"), [true, 1, 'undefined']))

  for (const [need, line] of Object.entries({
    'leaves out a file extension': "import one from './one'",
    "uses its tsconfig's paths": "import one from '~/one.js'",
    'imports JSON without an attribute': "import one from './one.json'",
    'imports a name that Node cannot detect': "import {one} from 'late'",
    'uses require': "const one = require('./one.json')",
  }))
    it(`still loads, with its sibling's build, if it ${need}`, () => expectValue(using(line), [true, 1, 'function']))

  it("has Node's own import() in CommonJS", () => {
    const files = {
      ...COMMONJS,
      'packages/a/package.json': {},
      'packages/a/index.js': "exports.go = async () => (await import('compiled')).default.default",
      'node_modules/compiled/index.js': 'exports.__esModule = true; exports.default = 1',
    }
    expectValue(workspace(files, "import {go} from 'a'", 'await go()'), 1)
  })

  it('shows an edit, and a variable that it reads, in the next help', () => {
    const files = {'packages/a/package.json': {}, 'packages/a/index.js': "exports.text = require('./text.js')"}
    const project = workspace({...files, 'packages/a/text.js': "module.exports = 'First.'"}, '', '0')
    project.write({'plugins/go.ts': commandFile('help: text, run() {}', "import {text} from 'a'")})
    expect(project.output('--help')).to.include('First.')
    project.write({'packages/a/text.js': "module.exports = process.env.GREETING ? 'Set.' : 'Second.'"})
    expect(project.output('--help')).to.include('Second.')
    expect(project.output('--help', {env: {GREETING: 'x'}})).to.include('Set.')
  })
})

describe("a package's worker", () => {
  const start = `(file) => new Promise((resolve, reject) =>
    new Worker(workerFile, {workerData: file, execArgv: undefined}).once('message', resolve).once('error', reject))`
  const pools = {
    CommonJS: [
      {},
      `const {Worker} = require('worker_threads'), workerFile = __dirname + '/worker.mjs'\nexports.run = ${start}`,
    ],
    'an ES module': [
      {type: 'module'},
      `import {Worker} from 'node:worker_threads'\nconst workerFile = new URL('worker.mjs', import.meta.url)\nexport const run = ${start}`,
    ],
  }
  for (const [kind, [manifest, code]] of Object.entries(pools)) {
    it(`loads TypeScript, from ${kind}`, () => {
      const files = {
        ...MODULE,
        'node_modules/pool/package.json': {...manifest, main: 'index.js'},
        'node_modules/pool/index.js': code,
        'node_modules/pool/worker.mjs': `import {parentPort, workerData} from 'node:worker_threads'
          parentPort.postMessage((await import(workerData)).Size.Large)`,
        'task.ts': 'export enum Size {Large = 3}',
      }
      const project = projectGiving(
        files,
        "import {run} from 'pool'",
        "await run(new URL('../task.ts', import.meta.url).href)",
      )
      expectValue(project, 3)
      const {stdout, stderr} = project.exec(process.execPath, ['--max-old-space-size=500', project.bin, 'go'])
      expect(stdout, stderr).to.include('3')
    })
  }
})
