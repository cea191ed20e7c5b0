import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {ROOT} from '../support/folders.js'
import {checkLayouts, COMMONJS, MODULE, projectGiving} from '../support/layouts.js'

const tsconfig = (compilerOptions) => ({'tsconfig.json': {compilerOptions}})
const COMPILED =
  "Object.defineProperty(exports, '__esModule', {value: true}); exports.default = 'inner'; exports['la' + 'te'] = 1"
const esPackage = (name, text) => ({
  [`node_modules/${name}/package.json`]: {type: 'module', exports: './index.js'},
  [`node_modules/${name}/index.js`]: text,
})

for (const [kind, manifest] of Object.entries({'an ES module package': MODULE, 'a CommonJS package': COMMONJS})) {
  describe(`in ${kind}, the loader`, () =>
    checkLayouts({
      'resolves as TypeScript does': [
        {
          ...manifest,
          'tsconfig.json': {extends: './base/tsconfig.json'},
          'base/tsconfig.json': {
            compilerOptions: {paths: {'@/*': ['../none/*', '../src/*'], '@/deep/*': ['../deep/*']}},
          },
          'src/a.ts': "export default 'source'",
          'src/a.js': "export default 'stale'",
          'deep/b/index.tsx': "export default 'longest'",
          'lib/package.json': {main: 'out/main.js'},
          'lib/out/main.ts': "export default 'main'",
          'lib/index.ts': "export default 'index'",
          'node_modules/tools/pick.js': "module.exports = 'subpath'",
        },
        `import a from '@/a.js'
        import b from '@/deep/b'
        import c from '../lib'
        import d from 'tools/pick'`,
        "[a, b, c, d, (await import('@/a')).default, require('@/a').default]",
        ['source', 'longest', 'main', 'subpath', 'source', 'source'],
      ],
      'evaluates packages and files in the order written': [
        {
          ...manifest,
          ...esPackage('first', "globalThis.order = ['first']"),
          'node_modules/third/index.js': "order.push('third')",
          'second.ts': "order.push('second')\nexport {}",
          'fourth.ts': "order.push('fourth')\nexport {}",
        },
        "import 'first'\nimport '../second'\nimport 'third'\nimport '../fourth'",
        'order',
        ['first', 'second', 'third', 'fourth'],
      ],
      "lets packages import the project's TypeScript, which is evaluated once": [
        {
          ...manifest,
          ...esPackage('modern', 'export const load = (path) => import(path)'),
          'node_modules/classic/index.js':
            "exports.load = new Function('path', 'return import(path)'); exports.need = require",
          'state.ts': 'export const seen: string[] = []',
          'one.ts': "import {seen} from './state'\nseen.push('one')\nexport const name: string = 'one'",
          'two.ts': "import {seen} from './state.js'\nseen.push('two')",
          'three.ts': "import {seen} from './state'\nseen.push('three')",
        },
        `import {load, need} from 'classic'
        import {seen} from '../state'
        const {name} = {name: (file) => __dirname + '/../' + file}`,
        `[(await load(name('one.ts'))).name, need(name('three')) && await (await import('modern')).load(name('two.ts')) && seen]`,
        ['one', ['one', 'three', 'two']],
      ],
      'resolves packages for TypeScript that a package is waiting for': [
        {
          ...manifest,
          ...esPackage('modern', 'export const load = (path) => import(path)'),
          ...Object.fromEntries(
            Array.from({length: 20}, (_, at) => [`job${at}.mts`, `import 'modern'\nexport default ${at}`]),
          ),
        },
        `import {load} from 'modern'
        let sum = 0
        for (let at = 0; at < 20; at++) sum += (await load(__dirname + '/../job' + at + '.mts')).default`,
        'sum',
        190,
      ],
      'imports a package that awaits, or that counts on the host': [
        {
          ...manifest,
          ...esPackage('outer', "export * from 'inner'"),
          ...esPackage('inner', 'export const late = await 1'),
          ...esPackage('kit', "export {Option as Same} from 'sayer'"),
          'node_modules/compiled/index.js': 'module.exports = 2',
          'middle.ts': "export {late} from 'outer'",
        },
        "import {late} from '../middle'\nimport {Same} from 'kit'\nimport two from 'compiled'",
        '[late, two, Same === Option]',
        [1, 2, true],
      ],
      'passes types on as if they were values': [
        {
          ...manifest,
          ...esPackage('typed', 'export let count = 0; export const up = () => ++count'),
          'index.ts':
            "export {Shape, count, up} from 'typed'\nexport {Context} from 'sayer'\nexport {ParsedPath} from 'node:path'",
        },
        "import {count, up} from '../index'",
        '[up(), count]',
        [1, 1],
      ],
      'passes a type or a value on as the default': [
        {
          ...manifest,
          'node_modules/made/index.js': "exports['la' + 'te'] = 2",
          'Shape.ts': 'export default interface Shape {}\nexport type Size = 1\nexport const one = 1',
          'barrel.ts': "export {default, Size, one} from './Shape'",
          'direct.ts': "import {Size} from './Shape'\nexport default Size",
          'named.ts': "import {Size as Big, one} from './barrel'\nexport const same = one\nexport default Big",
          'whole.ts': "import Shape from './barrel'\nexport default Shape",
          'value.ts': "import {late} from 'made'\nexport default late",
        },
        "import '../direct'\nimport {same} from '../named'\nimport '../whole'\nimport late from '../value'",
        '[same, late]',
        [1, 2],
      ],
      'gives the names that CommonJS makes as it runs, and those of JSON': [
        {...manifest, 'node_modules/made/index.js': "exports['la' + 'te'] = 1", 'data.json': {'a-b': 2, c: 3}},
        "import {late} from 'made'\nimport * as made from 'made'\nimport * as data from '../data.json'",
        "[late, made.late, (await import('made')).late, data['a-b'], data.default.c]",
        [1, 1, 1, 2, 3],
      ],
      'shows a variable as it changes, from a file that awaits': [
        {
          ...manifest,
          'db.ts': "export let db = 'closed'\nexport const open = () => (db = 'open')",
          'index.ts': "export * from './db'",
          'old.cjs': 'exports.n = 1; exports.up = () => ++exports.n',
        },
        "import {db, open} from '../index'\nimport * as old from '../old.cjs'\nawait 0",
        '[open(), db, old.up(), old.n]',
        ['open', 'open', 2, 2],
      ],
      'gives a namespace all its names, and no others': [
        {...manifest, 'node_modules/made/index.js': "exports['la' + 'te'] = 1", 'data.json': {a: 1, then: 2}},
        "import * as made from 'made'\nimport * as data from '../data.json'\nconst {late} = made",
        "[late, Object.keys(data).sort(), data.then, (await import('made')) === (await import('made'))]",
        [1, ['a', 'default', 'then'], 2, true],
      ],
      'lets two files pass on one name of CommonJS': [
        {
          ...manifest,
          'node_modules/made/index.js': 'module.exports = {a: 1, b: 2}',
          'one.ts': "export {a} from 'made'",
          'two.ts': "export {a, b} from 'made'",
          'both.ts': "export * from './one'\nexport * from './two'",
        },
        "import {a, b} from '../both'",
        '[a, b]',
        [1, 2],
      ],
      "leaves plain JavaScript as it is, but for the tsconfig's paths": [
        {
          ...manifest,
          ...tsconfig({strict: true, paths: {'@/*': ['./*'], 'bad/*': ['./**/*']}}),
          ...esPackage('runner', 'export const load = (path) => import(path)'),
          'sloppy.cjs': 'loose = 0755; module.exports = loose',
          'job.mjs': "export {default} from '@/n'",
          'n.ts': 'export default 1',
        },
        "import sloppy from '../sloppy.cjs'\nimport {load} from 'runner'",
        "[sloppy, (await load(__dirname + '/../job.mjs')).default]",
        [493, 1],
      ],
      'keeps the names of functions, and adds no helper to one that needs none': [
        {
          ...manifest,
          'names.ts':
            'export class A {static self = A}\nconst f = 1\nexport function g() { const f = () => {}; return f.name }',
        },
        "import {A, g} from '../names'\nconst sent = () => { const inner = () => 4; return inner() }\nconst __dirname = 'own'",
        "[A.name, g(), new Function('return ' + sent)()(), __dirname]",
        ['A', 'f', 4, 'own'],
      ],
      'lets a file declare the names of globals': [
        {
          ...manifest,
          'names.ts': 'export class Symbol {}\nexport class Object {}\nexport class Error {}',
          'generated.ts': "var globalThis = 'own'\nexport {globalThis as root}",
        },
        "import {Error, Object, Symbol} from '../names'\nimport {root} from '../generated'",
        '[Symbol.name, Object.name, Error.name, root]',
        ['Symbol', 'Object', 'Error', 'own'],
      ],
      'makes a module new for each query, and leaves the plain one': [
        {...manifest, 'count.ts': 'export const n: number = (globalThis.count = (globalThis.count ?? 0) + 1)'},
        "import {n} from '../count'\nconst get = async (query) => (await import('../count.ts' + query)).n",
        "[n, await get('?a'), await get('?b'), await get('?a'), await get('')]",
        [1, 2, 3, 2, 1],
      ],
      "follows a package's exports where `paths` only says where it is": [
        {
          ...manifest,
          ...tsconfig({paths: {'*': ['./node_modules/*'], swapped: ['./node_modules/swapped/other.js']}}),
          'node_modules/modern/package.json': {main: 'old.js', exports: './new.js'},
          'node_modules/modern/old.js': "module.exports = 'old'",
          'node_modules/modern/new.js': "module.exports = 'new'",
          'node_modules/swapped/index.js': "module.exports = 'index'",
          'node_modules/swapped/other.js': "module.exports = 'other'",
        },
        "import modern from 'modern'\nimport swapped from 'swapped'",
        '[modern, swapped]',
        ['new', 'other'],
      ],
      'runs TypeScript in a fork and in a worker': [
        {
          ...manifest,
          'level.ts': 'export enum Level {Low, High}',
          'child.ts': "import {Level} from './level.js'\nprocess.send(Level.High, () => process.disconnect())",
          'worker.ts':
            "import {parentPort} from 'node:worker_threads'\nimport {Level} from './level'\nparentPort.postMessage(Level[0])",
        },
        "import {fork} from 'node:child_process'\nimport {once} from 'node:events'\nimport {Worker} from 'node:worker_threads'",
        "[(await once(fork('child.ts'), 'message'))[0], (await once(new Worker('./worker.ts'), 'message'))[0]]",
        [1, 'Low'],
      ],
    }))
}

describe('the loader', () => {
  const dual = {
    'node_modules/dual/package.json': {exports: {import: './i.mjs', require: './r.cjs'}},
    'node_modules/dual/i.mjs': "export const entry = 'import'",
    'node_modules/dual/r.cjs': "exports.entry = 'require'",
    'node_modules/compiled/index.js': COMPILED,
  }
  const usingDual = "import {entry} from 'dual'\nimport compiled from 'compiled'"
  const decorated = 'const seen = []\nconst note = (_, key) => void seen.push(typeof key)\nclass A { @note m() {} }'
  checkLayouts({
    'sees packages as Node does from an ES module': [
      {...MODULE, ...dual},
      usingDual,
      '[entry, compiled.default]',
      ['import', 'inner'],
    ],
    'sees packages as tsc does from CommonJS': [
      {...COMMONJS, ...dual},
      usingDual,
      '[entry, compiled]',
      ['require', 'inner'],
    ],
    'sees them so too from a file that awaits': [
      {...COMMONJS, ...dual},
      `${usingDual}\nawait 0`,
      '[entry, compiled]',
      ['require', 'inner'],
    ],
    "follows Node's conditions": [
      {
        'package.json': {type: 'module', imports: {'#db': {staging: './staging.js', default: './live.js'}}},
        'staging.ts': "export default 'staging'",
        'live.ts': "export default 'live'",
      },
      "import db from '#db'",
      'db',
      'staging',
      '--conditions=staging',
    ],
    'has standard decorators under a tsconfig': [tsconfig({}), decorated, 'seen', ['object']],
    'has legacy decorators if the tsconfig asks': [
      tsconfig({experimentalDecorators: true}),
      decorated,
      'seen',
      ['string'],
    ],
    'takes the referenced tsconfig that includes the file': [
      {
        'tsconfig.json': {files: [], references: [{path: './tsconfig.web.json'}, {path: './tsconfig.node.json'}]},
        'tsconfig.web.json': {include: ['web'], compilerOptions: {jsxFactory: 'wrong'}},
        'tsconfig.node.json': {include: ['plugins', 'view.tsx'], compilerOptions: {jsxFactory: 'String'}},
        'view.tsx': 'export default <b />',
      },
      "import view from '../view'",
      'view',
      'b',
    ],
    "keeps the package's paths under a tsconfig that an editor needs": [
      {
        ...MODULE,
        ...tsconfig({baseUrl: 'src', paths: {'~/*': ['*']}}),
        'plugins/tsconfig.json': {extends: '../.sayer/typings.json'},
        'src/a.ts': 'export default 1',
        'src/events.ts': 'export const once = 0',
      },
      "import a from '~/a'\nimport b from 'a'\nimport {once} from 'events'",
      '[a, b, typeof once]',
      [1, 1, 'function'],
    ],
    'evaluates a changed file again when asked to': [
      {...MODULE, 'a.ts': 'export default 1', 'b.cts': 'export default 1'},
      `import {writeFileSync} from 'node:fs'
      async function both(n) {
        for (const file of ['a.ts', 'b.cts']) writeFileSync(file, 'export default ' + n)
        delete require.cache[require.resolve('../b.cts')]
        return [(await import('../a.ts?v=' + n)).default, require('../b.cts').default]
      }`,
      '[await both(2), await both(3)]',
      [
        [2, 2],
        [3, 3],
      ],
    ],
  })

  it("emits decorator metadata with the project's TypeScript, or asks for it", () => {
    const entity = (name, other) => `import {column} from './column'
      import {${other}} from './${other}'
      import {Id} from './id'
      export class ${name} { @column id!: Id; @column other!: ${other} }`
    const project = projectGiving(
      {
        ...COMMONJS,
        ...tsconfig({experimentalDecorators: true, emitDecoratorMetadata: true}),
        'column.ts': `export const seen: unknown[] = []
          Object.assign(Reflect, {metadata: (_: string, type?: Function) => () => void seen.push(type?.name)})
          export const column = (..._: unknown[]) => {}`,
        'id.ts': 'export type Id = string',
        'User.ts': entity('User', 'Post'),
        'Post.ts': entity('Post', 'User'),
      },
      "import '../User'\nimport {seen} from '../column'",
      'seen',
    )
    expect(project.run('go').stderr).to.include("'emitDecoratorMetadata', which needs the package 'typescript'")
    fs.mkdirSync(project.path('node_modules'))
    fs.symlinkSync(join(ROOT, 'node_modules/typescript'), project.path('node_modules/typescript'))
    expect(JSON.parse(project.output('go')).value).to.eql(['String', null, 'String', 'Post'])
    project.write({'id.ts': 'export type Id = number'})
    expect(JSON.parse(project.output('go')).value).to.eql(['Number', null, 'Number', 'Post'])
  })
})
