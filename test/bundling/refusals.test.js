import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {App, entryWith} from '../support/apps.js'
import {writeFiles} from '../support/folders.js'
import {commandFile, saying} from '../support/project.js'

describe('bundling refuses, with the way out,', () => {
  it('a host, and an entry that runs no app', () => {
    const app = new App({'cli.ts': entryWith('host: true'), 'none.ts': '', 'commands/hi.ts': saying('hi')})
    expect(app.refusal()).to.include("has 'host: true'").and.include('ship the app as a package')
    expect(app.refusal('none.ts')).to.include('none.ts runs no app.')
  })

  it('a command that is broken, or imports what is not there', () => {
    const app = new App({'commands/bad.ts': 'export default (\n\n;'})
    expect(app.refusal()).to.include('Cannot load commands/bad.ts:3')
    app.write({'commands/bad.ts': commandFile("run: () => import('left-pad')")})
    expect(app.refusal()).to.match(/commands\/bad\.ts: it imports 'left-pad'.* pass --external left-pad\./)
  })

  it('a command that throws as it loads, unless it may lack an environment variable', () => {
    const app = new App({
      'commands/bad.ts': saying('bad', "throw new Error('No.');"),
      'node_modules/client/index.js': 'exports.connect = () => new URL(process.env.API)',
    })
    expect(app.refusal()).to.match(/Cannot load commands\/bad\.ts.*No\./)
    app.write({'commands/bad.ts': saying('bad', "import {connect} from 'client'\nconnect();")})
    const {status, stderr} = app.run('bundle cli.ts -o acme.cjs')
    expect(status).to.equal(0)
    expect(stderr).to.include('may need an environment variable')
  })

  it('an import of a file that is no code', () => {
    const app = new App({'query.sql': '', 'commands/ask.ts': commandFile("run: () => import('../query.sql')")})
    expect(app.refusal()).to.include(
      'commands/ask.ts: it imports query.sql, which is neither code nor JSON. Read it with node:fs instead',
    )
  })

  it("a question of where a package is, but not one of Node's own modules", () => {
    const app = new App({'commands/where.ts': commandFile("run: () => import.meta.resolve('left-pad')")})
    expect(app.refusal()).to.match(/asks where 'left-pad' is, .* Pass --external left-pad,/)
    app.write({
      'commands/where.ts': commandFile("run: () => `${import.meta.resolve('node:fs')} ${import.meta.resolve('os')}`"),
    })
    expect(app.ship().output('where')).to.equal('node:fs node:os')
  })

  it('an output that is no bundle, or is a source', () => {
    const app = new App({'cli.mjs': entryWith(), 'commands/hi.ts': saying('hi')})
    expect(app.run('bundle cli.mjs -o acme.js').stderr).to.include('end it in .cjs or .mjs.')
    expect(app.run('bundle cli.mjs -o cli.mjs').stderr).to.include('cli.mjs is a source of the app')
    expect(app.read('cli.mjs')).to.equal(entryWith())
  })

  it('a native addon, until its package is left out', () => {
    const packages = {
      'node_modules/direct/package.json': {name: 'direct'},
      'node_modules/direct/index.js': "exports.load = () => require('@direct/linux')",
      'node_modules/@direct/linux/package.json': {name: '@direct/linux', main: 'addon.node'},
      'node_modules/@direct/linux/addon.node': '',
      'node_modules/searching/package.json': {name: 'searching', type: 'module', exports: {import: './index.js'}},
      'node_modules/searching/index.js': "export default 'found'",
      'node_modules/searching/prebuilds/linux/addon.node': '',
    }
    const app = new App({
      ...packages,
      'commands/use.ts': commandFile(
        'run: () => typeof load + found',
        "import {load} from 'direct'\nimport found from 'searching'",
      ),
      'commands/hi.ts': saying('hi'),
    })
    expect(app.refusal())
      .to.include("The package 'direct' has a native addon, which cannot go into one file. Pass --external direct,")
      .and.include('Pass --external searching,')
    const user = app.ship('cli.ts --external direct --external searching')
    expect(user.output('hi')).to.equal('hi')
    expect(user.run('use').stderr).to.match(
      /^Error: Cannot load 'use': Cannot find module 'direct'. Install it with: npm install .* direct\n/,
    )
    writeFiles(join(user.bin, '..'), packages)
    expect(user.output('use')).to.equal('functionfound')
  })

  it('a file in each usual spelling, and warns of a path that it cannot follow', () => {
    const spellings = [
      "path.join(fileURLToPath(new URL('.', import.meta.url)), '_a.txt')",
      "path.join(root(), '/commands/_b.txt')",
      "__dirname + '/_c.txt'",
      "path.resolve(path.dirname(fileURLToPath(import.meta.url)), '..', 'commands', '_d.txt')",
    ]
    const imports =
      "import path from 'node:path'\nimport {fileURLToPath} from 'node:url'\nconst root = () => path.resolve(import.meta.dirname, '..')"
    const app = new App(
      Object.fromEntries(
        spellings.flatMap((spelling, at) => [
          [`commands/_${'abcd'[at]}.txt`, ''],
          [`commands/c${at}.ts`, commandFile(`run: () => ${spelling}`, imports)],
        ]),
      ),
    )
    expect(app.refusal().match(/(?<=uses commands\/_)\w/g)).to.eql(['a', 'b', 'c', 'd'])

    const unclear = new App({
      'commands/read.ts': commandFile(
        "params: {name: Argument()}, run: ({name}) => path.join(root(), name + '.txt')",
        imports,
      ),
    })
    expect(unclear.run('bundle cli.ts -o acme.cjs').stderr).to.match(
      /^Warning: .*read\.ts builds a path from its own place\.[^\n]*\n$/,
    )
  })

  it('the files that code finds from its own place, until they are said to be shipped', () => {
    const app = new App({
      'data/a.txt': 'text',
      'templates/b.txt': '',
      'paths.ts':
        "import {dirname} from 'path'\nimport {fileURLToPath} from 'url'\nexport const ROOT = dirname(fileURLToPath(import.meta.url))",
      'node_modules/fonts/package.json': {name: 'fonts'},
      'node_modules/fonts/index.js': "exports.font = (name) => require('path').join(__dirname, 'all', name)",
      'node_modules/fonts/all/serif': '',
      'commands/read.ts': commandFile(
        "run: () => fs.readFileSync(new URL('../data/a.txt', import.meta.url), 'utf8')",
        "import fs from 'node:fs'",
      ),
      'commands/list.ts': commandFile(
        "run: () => [`${ROOT}/templates/${font('x')}`]",
        "import {ROOT} from '../paths'\nimport {font} from 'fonts'",
      ),
    })
    expect(app.refusal())
      .to.include('commands/read.ts:3 uses data/a.txt, which cannot go into one file. Pass --external ./data/a.txt,')
      .and.include('commands/list.ts:4 uses templates,')
      .and.include('If it works without, pass --external fonts/all.')
    const user = app.ship('cli.ts --external data --external ./templates --external fonts/all')
    fs.cpSync(app.path('data'), join(user.bin, '../data'), {recursive: true})
    expect(user.output('read')).to.equal('text')
  })
})
