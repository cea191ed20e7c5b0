import fs from 'node:fs'
import {join} from 'node:path'
import {pathToFileURL} from 'node:url'

import {expect} from 'chai'

import {folderWith, ROOT, savedVariants} from '../support/folders.js'
import {commandFile, logging, Project, saying} from '../support/project.js'

describe('the module loader', () => {
  it('loads relative files and npm packages of every format, with top-level await', () => {
    const project = new Project({
      'package.json': {type: 'module', imports: {'#own': './lib/own.js'}},
      'node_modules/esm/package.json': {type: 'module', exports: {import: './index.js'}},
      'node_modules/esm/index.js': "export default await Promise.resolve('esm')",
      'node_modules/cjs/index.js': "Object.assign(exports, {['na' + 'me']: 'cjs'})",
      'node_modules/peer/package.json': {type: 'module', main: 'index.js'},
      'node_modules/peer/index.js': "export {Option} from 'sayer'",
      'lib/slow.mts': "export const slow: string = await new Promise((done) => setTimeout(done, 5, 'slow'))",
      'lib/old.cts': "import path = require('node:path')\nexport = path.basename('/old')",
      'lib/plain.cjs': "module.exports = {plain: require('./data.json').word, sayer: require('sayer')}",
      'lib/own.js': "export const own = 'own'",
      'lib/folder/index.ts': "export * from '../own.js'",
      'lib/data.json': {word: 'json'},
      'plugins/all.ts': commandFile(
        "run: async () => [esm, name, slow, old, plain, own, again, data.word, (await import('../lib/slow.mjs')).slow, sayer.Option === Option && PeerOption === Option].join()",
        `import esm from 'esm'
        import {name} from 'cjs'
        import {Option as PeerOption} from 'peer'
        import {slow} from '../lib/slow.mjs'
        import old from '../lib/old.cts'
        import {plain, sayer} from '../lib/plain.cjs'
        import {own} from '#own'
        import {own as again} from '../lib/folder'
        import data from '../lib/data.json' with {type: 'json'}
        import type {Missing} from './no-such-file'`,
      ),
    })
    for (const cache of ['cold', 'warm'])
      expect(project.output('all'), cache).to.equal('esm,cjs,slow,old,json,own,own,json,slow,true')
  })

  it("knows all of TypeScript's syntax, and lets a file have its own require", () => {
    const project = new Project({
      'plugins/common.ts': commandFile(
        "run: () => [Level.High, new Point(2).x, typeof require('node:os').EOL, __dirname === import.meta.dirname, 'import.meta'].join()",
        `import {createRequire} from 'node:module'
        const require = createRequire(import.meta.url)
        enum Level {Low, High}
        class Point { constructor(readonly x: number) {} }`,
      ),
      'plugins/namespace.ts': commandFile('run: () => Space.word', "namespace Space { export const word = 'spaced' }"),
      'plugins/exports.ts': commandFile('run: () => exports.word', "const exports = {word: 'own'}"),
      'plugins/decorated.ts': commandFile(
        'run: () => (Thing as any).tag',
        "const tag = (target: any) => { target.tag = 'tagged' }\n@tag class Thing {}",
      ),
    })
    expect(['common', 'namespace', 'exports', 'decorated'].map((name) => project.output(name))).to.eql([
      '1,2,string,true,import.meta',
      'spaced',
      'own',
      'tagged',
    ])
  })

  describe('gives what Node would for', () => {
    const cases = {
      'several names in one export': [
        {'a.ts': 'export const a = 1, {b, c: [d]} = {b: 2, c: [3]}\nexport let e, f = 4'},
        "import * as all from './a.ts'",
        'all',
        {a: 1, b: 2, d: 3, f: 4},
      ],
      'an export above its declaration': [
        {'a.ts': 'export {m, m as "n o"}\nconst m = 3'},
        "import {m, 'n o' as n} from './a.ts'",
        '{m, n}',
        {m: 3, n: 3},
      ],
      'an export that changes': [
        {'a.ts': 'export let n = 1\nexport const bump = (exports) => ([n] = [n + 1])'},
        "import {n, bump} from './a.ts'",
        '[bump(), n, ((n) => n)(9)]',
        [[2], 2, 9],
      ],
      'defaults that are passed on': [
        {
          'a.ts':
            "export {default as J} from './b.json'\nexport {default as C} from './c.cjs'\nexport * as P from 'node:path'\nexport default (1, 2)",
          'b.json': '5',
          'c.cjs': 'module.exports = 6',
        },
        "import two, {J, C, P} from './a.ts'",
        "[two, J, C, P.basename('/x')]",
        [2, 5, 6, 'x'],
      ],
      'a barrel in a cycle': [
        {
          'index.ts': "export * from './base.ts'\nexport * from './child.ts'",
          'base.ts': 'export class Base {n = 1}',
          'child.ts': "import {Base} from './index.ts'\nexport class Child extends Base {}",
        },
        "import './child.ts'\nimport {Child} from './index.ts'",
        'new Child()',
        {n: 1},
      ],
      'a hoisted function in a cycle': [
        {
          'a.ts': "export {early} from './b.ts'\nexport function a() { return 7 }",
          'b.ts': "export const early = a()\nimport {a} from './a.ts'",
        },
        "import {early} from './a.ts'",
        'early',
        7,
      ],
      'a barrel that its own member uses at once': [
        {
          'i.ts': "export * from './a.ts'",
          'a.ts': "import * as i from './i.ts'\nexport function f() { return 1 }\nexport const n = i.f()",
        },
        "import {n} from './i.ts'",
        'n',
        1,
      ],
      'barrels that lead to each other': [
        {
          'a.ts': "import './i.ts'\nexport * from './b.ts'",
          'i.ts': "export * from './a.ts'",
          'b.ts': 'export const b = 2',
        },
        "import './a.ts'\nimport {b} from './i.ts'",
        'b',
        2,
      ],
      'a nameless default in a cycle': [
        {
          'a.ts':
            "export {early} from './b.ts'\nimport {basename} from 'node:path'\nexport default function () { return basename('/x') }",
          'b.ts': "import a from './a.ts'\nexport const early = a()",
        },
        "import {early} from './a.ts'",
        '[early]',
        ['x'],
      ],
      'a call that gets no this': [
        {
          'a.ts':
            'export const seen = []\nexport function f() { seen.push(this === undefined) }\nexport function then() {}',
        },
        "import {f, seen} from './a.ts'\nconst g = String\nf()\nif (!g) f()\nf`x`",
        'seen',
        [true, true],
      ],
      'CommonJS that declares its own exports': [
        {'a.cjs': 'var exports = exports || {}; exports.__esModule = true; exports.a = 1'},
        "import all from './a.cjs'",
        'all.a',
        1,
      ],
      'a type between two statements': [
        {},
        'const seen = []\nconst note = () => seen.push(1)\nconst other = note\ntype X = string\n;[2].forEach((n) => seen.push(n))',
        'seen',
        [2],
      ],
      'a namespace after a comment': [
        {'a.ts': '/** doc */ export namespace N { export const n = 1 }'},
        "import {N} from './a.ts'",
        'N',
        {n: 1},
      ],
      'await, where it is and is not at the top': [
        {'a.mjs': 'globalThis.late = await (8)', 'b.mjs': 'export const f = async () => await (9)'},
        "import './a.mjs'",
        "[late, await require('./b.mjs').f()]",
        [8, 9],
      ],
      'what CommonJS finds around it': [
        {
          'a.cjs':
            "exports.is = [!module.parent, require.main === module, typeof require.cache, module.require('./d').n]",
          'd/package.json': '{"main": "m.js"}',
          'd/m.js': 'exports.n = 1',
        },
        "import {is} from './a.cjs'",
        'is',
        [false, false, 'object', 1],
      ],
      'a require that is made by hand': [
        {'a.cjs': 'module.exports = {}'},
        "import a from './a.cjs'\nimport {createRequire} from 'node:module'\nconst own = createRequire(import.meta.url)",
        "[own('./a.cjs') === a, own('sayer').Option === Option]",
        [true, true],
      ],
      'conditions and URLs': [
        {'package.json': {imports: {'#c': {import: './a b.js', require: './no.js'}}}, 'a b.ts': 'export default 1'},
        "import c from '#c'\nimport u from './a%20b.js?v=1'",
        "[c, u, import.meta.resolve('sayer').endsWith('/dist/index.mjs')]",
        [1, 1, true],
      ],
    }
    for (const [title, [files, before, expression, expected]] of Object.entries(cases)) {
      it(title, () => {
        const project = new Project(
          {...files, 'go.ts': commandFile(`run: async () => (${expression})`, before)},
          {config: 'commands: {go: ./go.ts}'},
        )
        for (const cache of ['cold', 'warm']) expect(JSON.parse(project.output('go')), cache).to.eql(expected)
      })
    }
  })

  it('names an import that is not exported, and lets a type be passed on', () => {
    const project = new Project({
      'plugins/_types.ts': 'export type Size = number\nexport const size = 1',
      'plugins/_barrel.ts':
        "import {Size} from './_types.js'\nexport {Size}\nexport {Size as Other, size} from './_types.js'",
      'plugins/good.ts': commandFile('run: () => size', "import {size} from './_barrel.js'"),
      'plugins/local.ts': commandFile('run: () => sise', "import {sise} from './_types.js'"),
      'plugins/ours.ts': "import {Opton} from 'sayer'\nexport default Opton()",
      'plugins/builtin.ts': commandFile('run: () => nope()', "import {nope} from 'node:os'"),
    })
    expect(project.output('good')).to.equal('1')
    expect(project.run('local').stderr).to.include(
      "imports 'sise', which './_types.js' does not export. Did you mean 'size'?",
    )
    expect(project.run('ours').stderr).to.include(
      "imports 'Opton', which 'sayer' does not export. Did you mean 'Option'?",
    )
    expect(project.run('builtin').stderr).to.include("'node:os' does not provide an export named 'nope'")
  })

  for (const type of ['module', 'commonjs']) {
    it(`names the barrel that has misspelt a name, once that is used, in a ${type} package`, () => {
      const using = (name) => commandFile(`run: () => ${name}`, `import {${name}} from '../index'`)
      const project = new Project({
        'package.json': {type},
        'values.ts': 'export const size = 1\nexport type Shape = 1',
        'inner.ts': "export {size as length, sise as typo, default as main, Shape} from './values'",
        'index.ts': "export * from './inner'\nexport * from './values'",
        'plugins/good.ts': using('length'),
        'plugins/typo.ts': using('typo'),
        'plugins/main.ts': using('main'),
      })
      expect(project.output('good')).to.equal('1')
      expect(project.run('typo').stderr).to.include(
        "inner.ts imports 'sise', which './values' does not export. Did you mean 'size'?",
      )
      expect(project.run('main').stderr).to.include("inner.ts imports 'default', which './values' does not export.")
    })
  }

  it('names the place of a fault in a cycle, and a file that is no script', () => {
    const project = new Project({
      'package.json': {},
      'a.ts': "import {b} from './b'\nexport const a = 1, sum = b",
      'b.ts': "import {a} from './a'\nexport const b = a + 1",
      'look.css': '\n.wide {color: red}',
      'plugins/cycle.ts': commandFile('run: () => sum', "import {sum} from '../a'"),
      'plugins/styled.ts': commandFile('run() {}', "import '../look.css'"),
    })
    expect(project.run('cycle').stderr).to.include(`because of ${project.path('b.ts')}:2: Cannot access 'a'`)
    expect(project.run('styled').stderr).to.include(`because of ${project.path('look.css')}:2: Unexpected token`)
  })

  it('evaluates a shared module once, also in a cycle', () => {
    const project = new Project(
      {
        'shared.mjs': `import {name} from './partner.js'\n${logging('shared')}\nexport const notes = []\nexport const partner = () => name`,
        'partner.js':
          "import {notes} from './shared.mjs'\nexport const name = 'partner'\nexport const count = () => notes.length",
        'hook.cjs': "module.exports = () => require('./shared.mjs').notes.push('hook')",
        'plugins/go.ts': commandFile(
          'run: () => [notes, partner()].join()',
          "import {notes, partner} from '../shared.mjs'",
        ),
      },
      {config: 'hooks: {before: [./hook.cjs]}'},
    )
    expect([project.output('go'), project.takeLog()]).to.eql(['hook,partner', ['shared']])
  })

  it("gives 'sayer' as the running host, whatever copy the project has", () => {
    const impostor = new Project({
      'node_modules/sayer/index.js': "throw new Error('the other copy')",
      'plugins/a.mjs': saying('a'),
    })
    expect(impostor.output('a')).to.equal('a')

    const project = new Project({
      'node_modules/kit/index.js': "module.exports = require('sayer').command({run: () => 'from a package'})",
      'plugins/kit.js': "export {default} from 'kit'",
    })
    for (const name of ['dist', 'package.json'])
      fs.cpSync(join(ROOT, name), project.path(`node_modules/sayer/${name}`), {recursive: true})
    expect(project.output('kit')).to.equal('from a package')
  })

  it('works in a folder with awkward characters in its path', () => {
    const folder = join(folderWith(), 'a b#c%20é')
    const files = {
      'node_modules/dep/index.js': "exports.word = 'dep'",
      'x.ts': commandFile('run: () => word + import.meta.url', "import {word} from 'dep'"),
    }
    const project = new Project(files, {folder, config: `commands: {url: '${folder}/x.ts'}`})
    expect(project.output('url')).to.equal(`dep${pathToFileURL(project.path('x.ts'))}`)
    expect(project.output('--help')).to.include('url')
  })

  it('reads a source file however it was saved', () => {
    for (const [name, bytes] of Object.entries(savedVariants(`#!/usr/bin/env node\n${saying('é')}`))) {
      expect(new Project({'plugins/x.ts': bytes}).output('x'), name).to.equal('é')
    }
  })

  it("adds the stack, with the author's line numbers, under SAYER_DEBUG", () => {
    const project = new Project({
      'plugins/boom.ts': commandFile("run() {\n\nthrow new Error('boom')}", 'interface A {\n  a: 1\n}'),
    })
    expect(project.run('boom')).to.eql({status: 1, stdout: '', stderr: 'Error: boom\n'})
    expect(project.run('boom', {env: {SAYER_DEBUG: '1'}}).stderr).to.include(`${project.path('plugins/boom.ts')}:7:`)
  })
})
