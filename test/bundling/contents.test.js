import fs from 'node:fs'
import {join} from 'node:path'

import {Client} from '@modelcontextprotocol/client'
import {StdioClientTransport} from '@modelcontextprotocol/client/stdio'
import {expect} from 'chai'
import * as sayer from 'sayer'
import {Sayer} from 'sayer'
import * as host from 'sayer/host'

import {App, entryWith} from '../support/apps.js'
import {folderWith, ROOT} from '../support/folders.js'
import {commandFile, Project, saying} from '../support/project.js'

describe('a bundle', () => {
  it('evaluates only the command that runs, and none for help and TAB', () => {
    // A file that read the name of the log from an environment variable would not have its description stored.
    const log = join(folderWith(), 'log')
    const logging = (name) => `process.getBuiltinModule('fs').appendFileSync(${JSON.stringify(log)}, '${name} ');`
    const app = new App({
      'commands/one.ts': saying('one', logging('one')),
      'commands/db/two.ts': commandFile("params: {home: Option({default: '.'})}, run() {}", logging('two')),
      'commands/old-script.js': logging('script'),
    })
    const user = app.ship()
    expect(fs.readFileSync(log, 'utf8').trim().split(' ')).to.have.members(['one', 'two'])
    fs.rmSync(log)
    expect(user.output('one')).to.equal('one')
    expect(user.output('--help')).to.include('Says one.').and.not.include('old-script')
    expect(user.output('db --help')).to.include('two')
    expect(user.output('__complete fish db two --ho')).to.equal('words\n--home')
    expect(fs.readFileSync(log, 'utf8')).to.equal('one ')
  })

  it('evaluates what commands share once, and in the order of their imports', () => {
    const app = new App({
      'count.ts': 'export let count = await Number(process.env.START ?? 0)\nexport const add = () => count++',
      'setup.ts': "process.env.START = '10'\nexport const text = `\n// commands/two.ts\n// virtual`",
      'commands/one.ts': commandFile(
        "run: async (_, ctx) => [await ctx.call('two'), await ctx.call('three'), count, text]",
        "import {text} from '../setup'\nimport {count} from '../count'",
      ),
      'commands/two.ts': commandFile('run: () => add()', "import {add} from '../count'"),
      'commands/three.ts': commandFile('run: (_, ctx) => ctx.invoke(two)', "import two from './two'"),
    })
    expect(JSON.parse(app.ship().output('one'))).to.eql([10, 11, 12, '\n// commands/two.ts\n// virtual'])
  })

  it('has the same bytes wherever it is built, and nothing of that machine', () => {
    const files = {
      'cli.ts': entryWith("builtins: ['docs']"),
      'commands/token.ts': commandFile(
        'params: {token: Option({default: process.env.TOKEN})}, run: ({token}) => token',
      ),
      'commands/who.ts': commandFile("help: `For ${process.env.TOKEN?.toUpperCase() ?? 'all'}.`, run() {}"),
      'commands/where.ts': commandFile('help: `In ${import.meta.dirname}.`, run() {}'),
    }
    const app = new App(files)
    const user = app.ship('cli.ts --external commands', 'acme.cjs', {env: {TOKEN: 'hunter2'}})
    expect(user.code).not.to.match(/hunter2/i)
    for (const path of [process.env.TEST_FOLDER, ROOT]) expect(user.code.includes(path), path).to.equal(false)
    expect(new App(files).ship('../cli.ts --external .', 'other.cjs', {cwd: 'commands'}).code === user.code).to.equal(
      true,
    )

    const env = {TOKEN: 'mine'}
    expect([user.output('token', {env}), user.run('token').status]).to.eql(['mine', 2])
    expect(user.output('--help', {env})).to.include('For MINE.')
    expect(user.output('docs schema token', {env})).to.include('"default": "mine"')
    user.output('docs generate', {env})
    expect(user.read('docs/commands/token.md')).to.include('default: mine')
  })

  it('holds nothing of a .env file, however it is read', () => {
    const app = new App({
      '.env': 'API=https://hunter2.invalid',
      'cli.ts': `import 'load-env'\nimport './settings.js'\n${entryWith()}`,
      'node_modules/load-env/index.js':
        "if (require('fs').existsSync('.env')) process.env.API = require('fs').readFileSync('.env', 'utf8').slice(4)",
      'commands/api.ts': commandFile('help: `Talks to ${process.env.API}.`, run() {}'),
      'commands/url.ts': commandFile('help: `At ${new URL(process.env.API ?? "a://b").host}.`, run() {}'),
      'settings.js':
        "import fs from 'node:fs'\nexport const text = fs.existsSync('.env') && fs.readFileSync('.env', 'utf8')",
      'commands/text.js': commandFile('help: `Has ${text}.`, run() {}', "import {text} from '../settings.js'"),
    })
    const user = app.ship()
    expect(user.code).not.to.match(/hunter2/)
    expect(user.output('--help', {env: {API: 'x://mine'}}))
      .to.include('Talks to x://mine.')
      .and.include('At mine.')
  })

  it('follows an import of a pattern and a UMD module, and is strict unless a file cannot be', () => {
    const app = new App({
      'words/en.ts': "export default 'yes'",
      'commands/all.ts': commandFile('run: () => word', "import word from '../words/en.ts'"),
      'commands/say.ts': commandFile(
        'params: {in: Argument()}, run: async (params) => (await import(`../words/${params.in}.ts`)).default',
      ),
      'commands/strict.ts': commandFile('run: () => typeof (function () { return this })()'),
      'commands/umd.ts': commandFile('run: () => parse("[1,]")', "import {parse} from 'jsonc-parser'"),
    })
    fs.cpSync(join(ROOT, 'node_modules/jsonc-parser'), app.path('node_modules/jsonc-parser'), {recursive: true})
    const user = app.ship()
    expect(['say en', 'all', 'strict', 'umd'].map((line) => user.output(line))).to.eql([
      'yes',
      'yes',
      'undefined',
      '[\n  1\n]',
    ])

    app.write({
      'old.cjs': 'leak = 5\nmodule.exports = leak',
      'commands/old.ts': commandFile(
        "run: async () => (await import('node:os')).EOL && old",
        "import old from '../old.cjs'",
      ),
    })
    expect(app.ship('cli.ts', 'acme.mjs').output('old')).to.equal('5')
  })

  it('follows a pattern as the loader would, and fails as Node does for what is not there', () => {
    const loading = (call) =>
      commandFile(
        `params: {name: Argument()}, async run({name}) { try { return (await ${call}).default } catch (error) { return error.code } }`,
        "import {createRequire} from 'node:module'\nconst require = createRequire(import.meta.url)",
      )
    const app = new App({
      'tsconfig.json': {compilerOptions: {paths: {'@/*': ['./src/*']}}},
      'src/words/en.ts': "export default 'yes'",
      'src/words/de/index.ts': "export default 'ja'",
      'src/words/no.json': {default: 'nei'},
      'node_modules/dates/package.json': {name: 'dates'},
      'node_modules/dates/index.js': "module.exports = (name) => ({default: require('./locale/' + name)})",
      'node_modules/dates/locale/fr.js': "module.exports = 'oui'",
      'commands/ending.ts': loading('import(`../src/words/${name}.js`)'),
      'commands/bare.ts': loading("import('../src/words/' + name)"),
      'commands/paths.ts': loading('import(`@/words/${name}.js`)'),
      'commands/package.ts': loading('import(`dates/locale/${name}.js`)'),
      'commands/within.ts': loading("require('dates')(name)"),
      'commands/required.ts': loading('require(`../src/words/${name}`)'),
    })
    const user = app.ship()
    const expected = {
      'ending en': 'yes',
      'ending xx': 'ERR_MODULE_NOT_FOUND',
      'bare de': 'ja',
      'paths en': 'yes',
      'package fr': 'oui',
      'within fr': 'oui',
      'required no': 'nei',
      'required xx': 'MODULE_NOT_FOUND',
    }
    for (const [line, output] of Object.entries(expected)) expect(user.output(line), line).to.equal(output)
  })

  it('is built with an empty environment, so that no code acts on a variable', () => {
    const marker = join(folderWith(), 'reset')
    const reset = `if (process.env.RESET_DB) process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(marker)}, '');`
    const app = new App({'cli.ts': reset + entryWith(), 'commands/db.ts': saying('db', reset)})
    app.ship()
    app.ship('cli.ts', 'acme.cjs', {env: {RESET_DB: '1'}})
    expect(fs.existsSync(marker)).to.equal(false)
  })

  it('is built for an entry that needs a variable, and then stores no description', () => {
    const app = new App({
      'cli.ts': `globalThis.host = new URL(process.env.API).host\n${entryWith()}`,
      'commands/api.ts': commandFile('help: `At ${globalThis.host}.`, run() {}'),
    })
    expect(app.refusal()).to.include('fails before its app runs')
    const user = app.ship('cli.ts', 'acme.cjs', {env: {API: 'https://build.invalid'}})
    expect(user.code).not.to.include('build.invalid')
    expect(user.output('--help', {env: {API: 'https://user.invalid'}})).to.include('At user.invalid.')
  })

  it('holds no value that its entry has handed to a command', () => {
    const app = new App({
      '.env': 'API=hunter2',
      'cli.ts': `process.loadEnvFile()\nglobalThis.api = process.env.API\n${entryWith()}`,
      'commands/api.ts': commandFile('help: `At ${globalThis.api}.`, run() {}'),
    })
    expect(app.ship().code).not.to.include('hunter2')
  })

  it('finds the folder of a group that needs a variable, and takes a command that needs the home folder', () => {
    const app = new App({
      'commands/db.ts': `import {Sayer} from 'sayer'
        new URL(process.env.API)
        export default new Sayer().loadCommandsFrom(new URL('../db', import.meta.url))`,
      'db/dump.ts': saying('dump'),
      'commands/rc.ts': saying('rc', "import fs from 'fs'; import os from 'os'; fs.statSync(os.homedir() + '/.rc');"),
    })
    const env = {API: 'a://b', HOME: folderWith({'.rc': ''})}
    const user = app.ship('cli.ts', 'acme.cjs', {env})
    expect([user.output('db dump', {env}), user.output('rc', {env})]).to.eql(['dump', 'rc'])
  })

  it('is made without a warning from an entry that keeps its app in a variable', () => {
    const app = new App({
      'cli.ts': `import {realpathSync} from 'node:fs'
        import {main, Sayer} from 'sayer'
        const app = new Sayer({name: 'acme'}).loadCommandsFrom(new URL('commands', import.meta.url))
        const isMain = realpathSync(process.argv[1]) === import.meta.filename
        if (isMain) await main(app)`,
      'commands/hi.ts': saying('hi'),
    })
    expect(app.run('bundle cli.ts --output acme.cjs')).to.include({status: 0, stderr: ''})
    expect(app.exec(app.path('acme.cjs'), ['hi']).stdout).to.equal('hi\n')
  })

  it('runs an entry that is CommonJS by its ending', () => {
    const entry = `const {main, Sayer} = require('sayer')
      main(new Sayer({name: 'acme'}).loadCommandsFrom(require('node:path').join(__dirname, 'commands')))`
    const app = new App({'cli.cjs': entry, 'cli.cts': entry, 'commands/hi.ts': commandFile("run: () => 'hi'")})
    expect([app.ship('cli.cjs').output('hi'), app.ship('cli.cts', 'acme.mjs').output('hi')]).to.eql(['hi', 'hi'])
  })

  it('is built for an app that cannot load without our variables', () => {
    const app = new App({'commands/api.ts': saying('api', 'new URL(process.env.API)')})
    const user = app.ship('cli.ts', 'acme.cjs', {env: {API: 'https://build.invalid'}})
    expect(user.code).not.to.include('build.invalid')
    expect(user.output('api', {env: {API: 'https://user.invalid'}})).to.equal('api')
    expect(user.run('api')).to.include({status: 1, stderr: "Error: Cannot load 'api': Invalid URL\n"})
  })

  it('reads files as the loader does, and keeps the licences of their packages', () => {
    const app = new App({
      'package.json': {name: 'acme', version: '3.1.0', type: 'module'},
      'tsconfig.json': {compilerOptions: {paths: {'@/*': ['./src/*']}, experimentalDecorators: true}},
      'src/size.ts': Buffer.from('\ufeffexport const size: number = await 2\nexport type Size = number', 'utf16le'),
      'src/size.js': 'export const size = "stale"',
      'src/index.ts': "export {size, Size} from './size.js'",
      'node_modules/pad/package.json': {name: 'pad', version: '1.0.0'},
      'node_modules/pad/LICENSE': 'Copyright (c) 2020 The pad authors\n\nKeep this */ notice.',
      'node_modules/pad/index.js':
        "/*! An inline notice. */\nexports.pad = (text) => require('util').format('[%s]', text)",
      'commands/probe.ts': commandFile(
        "run: () => pad([size, Marked.name, marked, createRequire(import.meta.url)('../package.json').version].join())",
        `import {createRequire} from 'node:module'
        import {size} from '@/index'
        import {pad} from 'pad'
        let marked
        class Marked { @((_, key) => { marked = key }) field = 1 }`,
      ),
    })
    const user = app.ship()
    expect(user.output('probe')).to.equal('[2,Marked,field,3.1.0]')
    expect(user.code).to.match(/pad 1\.0\.0\n {2}Copyright \(c\) 2020 The pad authors\n\nKeep this \* \/ notice\./)
    expect(user.code).to.include('An inline notice.')
    expect(user.code)
      .to.match(/^sayer \d/m)
      .and.match(/^string-width \d/m)
  })

  it('takes a CommonJS entry that looks whether it is the main file, with apps within the app', () => {
    const app = new App({
      'package.json': {name: 'acme', version: '2.0.0'},
      'cli.js': `#!/usr/bin/env node
        const {Sayer, SayerBaseCommand, versionOption} = require('sayer')
        class CleanUp extends SayerBaseCommand { run() { return 'clean' } }
        const app = new Sayer({name: 'acme', params: {version: versionOption()}}).addCommand(CleanUp)
        if (require.main === module) app.loadCommandsFrom('commands').run().then(() => process.exit())`,
      'commands/db.ts':
        "import {Sayer} from 'sayer'\nexport default new Sayer().loadCommandsFrom(__dirname + '/../db/commands')",
      'db/commands/dump.ts': saying('dump'),
    })
    const user = app.ship('cli.js', 'acme.mjs')
    expect(['clean-up', 'db dump', '--version'].map((line) => user.output(line))).to.eql([
      'clean',
      'dump',
      'acme 2.0.0',
    ])
    expect(user.code.length).to.be.below(200_000)
  })

  it('can hold every export, and oclif for a class that needs it', () => {
    const app = new App({
      'commands/names.ts': commandFile(
        'run: () => [sayer, host].flatMap((all) => Object.keys(all).filter((name) => all[name] && name !== "default")).sort()',
        "import * as sayer from 'sayer'\nimport * as host from 'sayer/host'",
      ),
      'commands/data.ts': `import {SayerBaseCommand} from 'sayer'
        export default class extends SayerBaseCommand { async run() { this.logJson([1]); await this.config.runCommand('plain', ['--n', '2']) } }`,
      'commands/plain.ts': `import {Command, Flags} from '@oclif/core'
        export default class Plain extends Command {
          static flags = {n: Flags.integer()}
          async run() { this.log('n is', (await this.parse(Plain)).flags.n) }
        }`,
      'node_modules/@oclif/.keep': '',
    })
    fs.symlinkSync(join(ROOT, 'node_modules/@oclif/core'), app.path('node_modules/@oclif/core'))
    const user = app.ship('cli.ts', 'acme.mjs')
    expect(JSON.parse(user.output('names'))).to.eql([...Object.keys(sayer), ...Object.keys(host)].sort())
    expect(user.output('data')).to.equal('[\n  1\n]\nn is 2')
    expect(user.code.includes(ROOT)).to.equal(false)
  })

  it('serves its commands as tools, as an executable too', async () => {
    const app = new App({
      'cli.ts': entryWith("builtins: ['mcp']"),
      'commands/add.ts': commandFile(
        'params: {n: Option({default: 1})}, run: async ({n}) => n + (await import("left-out")).default',
      ),
      'commands/load.ts': commandFile('params: {url: Argument()}, run: async ({url}) => (await import(url)).default'),
      'mine.mjs': "export default await 'mine'",
      'node_modules/left-out/index.js': 'module.exports = 10',
    })
    const {bin, env} = app.ship('cli.ts --executable --external left-out', 'acme')
    fs.cpSync(app.path('node_modules'), join(bin, '../node_modules'), {recursive: true})
    expect(app.exec(bin, ['load', `file://${app.path('mine.mjs')}`])).to.eql({status: 0, stdout: 'mine\n', stderr: ''})
    const client = new Client({name: 'test', version: '1'})
    await client.connect(new StdioClientTransport({command: bin, args: ['mcp'], env: {...env, PATH: ''}}))
    try {
      expect((await client.listTools()).tools[0].inputSchema.properties.n).to.include({default: 1})
      expect((await client.callTool({name: 'add', arguments: {n: 2}})).structuredContent).to.eql({result: 12})
    } finally {
      await client.close()
    }
  })

  it('is made by the sayer binary alone, unless the user has a use for that name', () => {
    expect(() => new Sayer({builtins: ['bundle']})).to.throw("There is no built-in command 'bundle'.")
    expect(new Project({'plugins/hi.ts': saying('hi')}, {config: 'aliases: {bundle: hi}'}).output('bundle')).to.equal(
      'hi',
    )
    expect(new Project({'plugins/build.ts': saying('build')}, {config: 'abbreviations: true'}).output('bu')).to.equal(
      'build',
    )
  })
})
