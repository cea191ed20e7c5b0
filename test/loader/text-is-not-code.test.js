import {expect} from 'chai'
import fc from 'fast-check'

import {checkLayouts, COMMONJS, MODULE} from '../support/layouts.js'
import {commandFile, logging, Project} from '../support/project.js'

const LOOKALIKES = [
  ...['module.exports = config', 'exports.default = 1', 'export default Config;', 'export let n = 0', 'export {n};'],
  ...["import('./gone.js')", 'import {a} from "sayer"', 'require("sayer")', 'import.meta.url', 'await ready'],
  ...['export default class {', 'function inner2() {}', 'class A extends Command { static flags }', 'group({})'],
  ...['__decorateClass(', '__load(', '__sayer.module.exports', '__sayerHandles', 'module.exports = __toCommonJS('],
  ...['"use strict"', 'Config', 'let n = 0', '* a bullet', '// a remark', '#!/bin/sh'],
]
const aText = fc
  .array(fc.constantFrom(...LOOKALIKES), {minLength: 1, maxLength: 4})
  .map((lines) => `\n${lines.join('\n')}\n`)

/** The ways to hold a text in a statement that declares `text`. */
const HOLDERS = [
  (text) => `const text = ${JSON.stringify(text)}`,
  (text) => `const text = \`${text}\``,
  (text) => `/*!${text}*/ const text = {/*${text}*/ value: ${JSON.stringify(text)}}.value`,
]

/** Modules around such a statement, each with what a command makes of its import `all`, beside that text. */
const MODULES = {
  'awaits.ts': [(held) => `${held}\nawait 0\nmodule.exports = {text}`, 'all.default.text', (text) => text],
  'script.cjs': [
    (held) => `${held}\nexports.it = [text, (function () { return this })() !== undefined]`,
    'all.it',
    (text) => [text, true],
  ],
  'type.ts': [
    (held) => `import {Config} from './types'\n${held}\nexport {text}\nexport default Config`,
    'all.text',
    (text) => text,
  ],
  'names.ts': [
    (held) =>
      `${held}\nconst inner = 1\nexport const it = () => { function inner() {} return [text, inner.name] }\nexport default () => inner`,
    '[all.it(), all.default.name]',
    (text) => [[text, 'inner'], 'default'],
  ],
  'sent.ts': [
    (held) => `${held}\nexport const it = [text, String(() => { const f = () => 1; return f }).includes('__name')]`,
    'all.it',
    (text) => [text, false],
  ],
}

/** Files that are no commands, and must never run. */
const STRAYS = {
  'old.cjs': (held) => `require('./_helper.cjs')\n${held}\n${logging('old')}\nexports.done = text`,
  'tool.ts': (held) => `import './_helper.cjs'\n${held}\n${logging('tool')}\nexport const done = text`,
}

describe('text that looks like code', () => {
  const samples = fc.sample(fc.tuple(aText, fc.constantFrom(...HOLDERS)), {seed: 11, numRuns: 25})

  for (const [kind, manifest] of Object.entries({'an ES module package': MODULE, 'a CommonJS package': COMMONJS})) {
    it(`changes neither what a module means nor whether it is a command, in ${kind}`, () => {
      const files = {...manifest, 'src/types.ts': 'export interface Config {}', 'plugins/_helper.cjs': ''}
      const [imports, values, expected] = [[], [], []]
      for (const [number, [text, hold]] of samples.entries()) {
        for (const [name, [write, use, result]] of Object.entries(MODULES)) {
          files[`src/${number}-${name}`] = write(hold(text))
          const variable = `all${imports.length}`
          imports.push(`import * as ${variable} from '../src/${number}-${name}'`)
          values.push(use.replaceAll('all.', `${variable}.`))
          expected.push(result(text))
        }
        for (const [name, write] of Object.entries(STRAYS)) files[`plugins/s${number}-${name}`] = write(hold(text))
        files[`plugins/real${number}.ts`] = commandFile('run: () => text', hold(text))
      }
      const project = new Project({
        ...files,
        'plugins/go.ts': commandFile(`run: () => [${values}]`, imports.join('\n')),
      })
      expect(JSON.parse(project.output('go'))).to.eql(expected)
      const listed = project.output('--help').match(/^ {2}(?:real\d+|s\d+-\w+)/gm)
      expect(listed.map((line) => line.trim()).sort()).to.eql(samples.map((_, number) => `real${number}`).sort())
      expect(project.takeLog()).to.eql([])
    })
  }
})

describe('a command', () => {
  const made = "require('sayer').command({run: () => 'ran'})"
  const project = new Project({
    'package.json': {},
    'plugins/assigned.cjs': `Object.assign(exports, {default: ${made}})`,
    'plugins/indexed.cjs': `exports['default'] = ${made}`,
    'plugins/defined.cjs': `Object.defineProperty(module['exports'], 'default', {value: ${made}, enumerable: true})`,
    'plugins/tools/_group.ts': "export {tools} from '../../src/barrel'",
    'plugins/tools/go.ts': commandFile('run: (_, ctx) => ctx.obj'),
    'src/barrel.ts': "export * from './tools'",
    'src/tools.ts':
      "import {group as make} from 'sayer'\nexport const tools = make({run: (_, ctx) => void (ctx.obj = 'ran')})",
  })
  for (const line of ['assigned', 'indexed', 'defined', 'tools go'])
    it(`is found however it is exported: ${line}`, () => expect(project.output(line)).to.equal('ran'))
})

describe('the loader', () =>
  checkLayouts({
    'keeps a variable live wherever it is declared': [
      {
        ...MODULE,
        'lib/package.json': {},
        'lib/count.ts': 'let a = 0, [n] = [0]\nexport {n}\nexport const step = () => { n++; a++ }',
      },
      "import {n, step} from '../lib/count'",
      '[step(), n][1]',
      1,
    ],
    'leaves a file all names for its own': [
      {
        ...COMMONJS,
        'names.ts': `export function __load() { return import('node:path') }
          const __sayer = 1, __sayerHandles = 2
          export const all = [__sayer, __sayerHandles, typeof import.meta.url]`,
      },
      "import {__load, all} from '../names'",
      '[(await __load()).sep, __load.name, all]',
      ['/', '__load', [1, 2, 'string']],
    ],
    'finds an await on any line': [
      {...COMMONJS, 'list.ts': "export const list = `Items:\n* ${await 'tea'}`"},
      "import {list} from '../list'",
      'list',
      'Items:\n* tea',
    ],
    'compiles the TypeScript that a package imports by a plain string': [
      {
        ...COMMONJS,
        'node_modules/runner/index.js': "exports.load = () => import('../../step.mts')",
        'step.mts': 'export enum Step {A = 1}',
      },
      "import {load} from 'runner'",
      '(await load()).Step.A',
      1,
    ],
    'has the names of CommonJS behind two stars': [
      {
        ...MODULE,
        'db/package.json': {},
        'db/index.ts': "export * from './made.js'\nexport const own = 1",
        'db/made.js': 'exports.role = 2',
        'barrel.ts': "export * from './db'",
      },
      "import * as db from '../barrel'",
      '[db.own, db.role]',
      [1, 2],
    ],
  }))
