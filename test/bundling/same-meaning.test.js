import fs from 'node:fs'

import {expect} from 'chai'

import {App, entryWith} from '../support/apps.js'
import {commandFile, saying} from '../support/project.js'

const MAKE = "import {createRequire as make} from 'node:module'"
const MODE = "(function () { return this })() ? 'sloppy' : 'strict'"

/** What a build that succeeds warns of. */
function warningsOf(app, line = 'cli.ts -o dist/acme.cjs') {
  const {status, stderr} = app.run(`bundle ${line}`)
  expect(status, stderr).to.equal(0)
  return stderr.replaceAll(`${app.folder}/`, '')
}

describe('a bundle means what its source means', () => {
  it('where a string, a template or a comment looks like code', () => {
    const texts = [
      'await import("./_p/" + name)',
      'r("x")',
      'require.main === module',
      'import.meta.url, __dirname',
      'function (require, exports) { factory(require, exports) }',
      'SAYER_STRICT_MODE_BEGINS SAYER_BUNDLE.index.nothing',
    ]
    const app = new App({
      'commands/_p/a.js': '',
      'commands/texts.ts': commandFile(
        `run: () => [${texts.map((text) => `'${text}', \`\${1}${text}\` /* ${text} */`)}, ((r) => r('y'))(String)]`,
        "import {createRequire} from 'node:module'\nconst r = createRequire(import.meta.url)\nr('node:os');",
      ),
    })
    expect(JSON.parse(app.ship().output('texts'))).to.eql([...texts.flatMap((text) => [text, `1${text}`]), 'y'])
  })

  it('where the name of an import is computed by any expression', () => {
    const calls = [
      "import('./_p/' + name.toLowerCase() + '.js')",
      'import(`./_p/${[name].map((one) => `${one}`.toLowerCase())[0]}.js`)',
      "import('./' + '_p/' + (name ? 'a' : 'b'))",
      "make(import.meta.url)('./_p/' + name.toLowerCase())",
    ]
    const app = new App({
      'commands/_p/a.ts': "export default 'a' as string",
      'commands/load.ts': commandFile(
        `params: {name: Argument()}, run: async ({name}) => (await Promise.all([${calls}])).map((one) => one.default).join('')`,
        "import {createRequire as make} from 'node:module'",
      ),
    })
    expect(app.ship().output('load A')).to.equal('aaaa')
  })

  it('where CommonJS imports a compiled package, and where a package has no package.json', () => {
    const app = new App({
      'node_modules/marked/index.js': "exports.__esModule = true; exports.default = 'inner'; exports.more = 1",
      'node_modules/user/package.json': {name: 'user'},
      'node_modules/user/index.js':
        "exports.go = async () => { const all = await import('marked'); return all.default.default + all.more }",
      'commands/go.ts': commandFile('run: () => go()', "import {go} from 'user'"),
    })
    expect(app.ship().output('go')).to.equal('inner1')
  })

  describe('in strict and sloppy mode', () => {
    const files = {
      'node_modules/old/index.js': `function inner() { 'use strict' }
        leak = require('modern')
        module.exports = [${MODE}, leak]`,
      'node_modules/modern/index.js': `'use strict'\nmodule.exports = ${MODE}`,
      'commands/modes.ts': commandFile(
        'run: () => [...old, mode()].join()',
        `import old from 'old'\nfunction mode() { return ${MODE} }`,
      ),
    }

    it('each file has its own as CommonJS and as an executable', () => {
      const app = new App(files)
      expect(app.ship().output('modes')).to.equal('sloppy,strict,strict')
      expect(app.exec(app.ship('cli.ts --executable', 'acme').bin, ['modes']).stdout).to.equal('sloppy,strict,strict\n')
    })

    it('an undeclared variable works in an ES module too', () => {
      const app = new App({
        'old.cjs': 'function other() { if (1) { var i } }\nfor (i = 0; i < 2; i++);\nmodule.exports = i',
        'commands/count.ts': commandFile('run: () => count', "import count from '../old.cjs'"),
      })
      expect(app.ship('cli.ts', 'acme.mjs').output('count')).to.equal('2')
    })

    it('or else the build says so', () => {
      const app = new App(files)
      expect(warningsOf(app, 'cli.ts -o acme.mjs')).to.match(
        /^Warning: node_modules\/old\/index.js seems to need sloppy mode.*\n$/,
      )
      app.write({
        'own.ts': 'export const one = 1',
        'commands/old.cjs': "require('../own.ts')\nmodule.exports = require('sayer').command({run() {}})",
      })
      expect(warningsOf(app)).to.include('own.ts loses strict mode')
    })
  })

  describe('or the build warns', () => {
    const imports = "import {existsSync} from 'node:fs'\nimport {dirname, join} from 'node:path'\n"
    const cases = {
      'of a path with a computed part': ["existsSync(join(import.meta.dirname, '..', process.title))", ''],
      'of a path with a computed end': ['existsSync(`${import.meta.dirname}/../data/part-${process.pid}`)', ''],
      'of a folder that is re-exported': ["existsSync(join(ROOT, 'data'))", "import {ROOT} from '../again'"],
      'of a folder in a namespace': ["existsSync(join(paths.ROOT, 'data'))", "import * as paths from '../paths'"],
      'of a folder in an object': ["existsSync(join(at.here, '../data'))", 'const at = {here: import.meta.dirname}'],
      'of a roundabout path': ["existsSync(join(dirname(import.meta.dirname), 'data'))", ''],
      'of a require that is exported': [
        "require('../paths.ts')",
        `${MAKE}\nexport const require = make(import.meta.url)`,
      ],
      'of a require from a variable': ["make(url)('../paths.ts')", `${MAKE}\nconst url = import.meta.url`],
      'of a cycle that awaits': ["import('../paths-a')", ''],
      'of an import of a variable': ['import(name)', "const name = '../paths.ts'"],
      'of a name that Node does not export': ["import('../typo')", ''],
    }
    for (const [title, [value, before]] of Object.entries(cases)) {
      it(title, () => {
        const app = new App({
          'data/part-1': '',
          'paths.ts': 'export const ROOT = import.meta.dirname',
          'paths-a.ts': "import './paths-b'\nawait 1",
          'paths-b.ts': "import './paths-a'",
          'again.ts': "export {ROOT} from './paths'",
          'typo.ts': "export {existSync as found}\nimport {existSync} from 'node:fs'",
          'commands/look.ts': commandFile(`run: () => ${value}`, imports + before),
        })
        expect(warningsOf(app)).to.match(/^Warning: (?:commands\/look|paths|paths-a|typo)\.ts\b.*\n$/)
      })
    }
  })
})

describe('a bundle', () => {
  it('makes no code from strings', () => {
    const app = new App({'commands/hi.ts': saying('hi')})
    for (const name of ['acme.cjs', 'acme.mjs']) {
      const user = app.ship('cli.ts', name)
      expect(user.code).not.to.match(/\beval\(|\bFunction\(|\b_compile\b|node:vm/)
      expect(user.output('hi', {env: {NODE_OPTIONS: '--disallow-code-generation-from-strings'}})).to.equal('hi')
    }
  })

  it('says how to install an external package, however it is loaded', () => {
    const app = new App({
      'node_modules/@far/away/package.json': {name: '@far/away', type: 'module'},
      'node_modules/@far/away/part.js': "export default 1\nexport * from './more.js'\nexport const two = 2",
      'node_modules/@far/away/more.js': 'export const two = 2',
      'commands/statement.ts': commandFile('run: () => one', "import one from '@far/away/part.js'"),
      'commands/call.ts': commandFile("run: () => import('@far/away/part.js')"),
      'commands/required.cjs': "module.exports = require('sayer').command({run: () => require('@far/away/part.js')})",
    })
    const user = app.ship('cli.ts --external @far/away')
    for (const name of ['statement', 'call', 'required'])
      expect(user.run(name).stderr, name).to.match(/Install it with: npm install --prefix \S+ @far\/away\b/)
  })

  describe('with --sourcemap', () => {
    const files = {
      'node_modules/old/index.js': '\n\nmodule.exports = (call) => call()',
      'commands/fail #1.ts': saying('odd'),
      'commands/fail.ts': `import {command} from 'sayer'
interface Unused {
  a: 1
}
import old from 'old'
function boom(): never {
  throw new Error(import.meta.url.slice(0, 0) + 'Boom.')
}
export default command({run: () => old(boom)})`,
    }
    const env = {NODE_OPTIONS: '--enable-source-maps', SAYER_DEBUG: '1'}

    for (const name of ['acme.cjs', 'acme.mjs']) {
      it(`shows the lines of the sources in ${name}`, () => {
        const app = new App(files)
        expect(warningsOf(app, `cli.ts -o dist/${name} --sourcemap --external commands`)).to.equal('')
        const {stderr} = app.exec(app.path(`dist/${name}`), ['fail'], {env})
        expect(stderr)
          .to.include(`${app.path('commands/fail.ts')}:7:9`)
          .and.include('node_modules/old/index.js:3:')
      })
    }

    it('names no folder of the build machine, and is the same each time', () => {
      const maps = [1, 2].map(() => `${new App(files).ship('cli.ts --sourcemap --external commands').bin}.map`)
      const [first, second] = maps.map((file) => fs.readFileSync(file, 'utf8'))
      expect(first === second).to.equal(true)
      expect(first.includes(process.env.TEST_FOLDER)).to.equal(false)
      expect(JSON.parse(first).sources).to.include.members(['cli.ts', 'commands/fail %231.ts'])
    })

    it('is refused for an executable', () => {
      const app = new App({'cli.ts': entryWith(), 'commands/hi.ts': saying('hi')})
      expect(app.run('bundle cli.ts -o acme --executable --sourcemap').stderr).to.include('reads no source map')
    })
  })
})
