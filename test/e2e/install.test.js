import {execFileSync} from 'node:child_process'
import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {filesUnder, folderWith, ROOT} from '../support/folders.js'
import {gitUrlOf, installedBin, installGlobally, npm, tarball} from '../support/installed.js'
import {commandFile, Project, saying} from '../support/project.js'

describe('the installed package', function () {
  this.timeout(600_000)

  it('runs both forms of a command, from every kind of file and from a subfolder', () => {
    const forms = {
      short: "command({params: {name: Option()}, run: ({name}) => 'Hello, ' + name})",
      class:
        "class extends SayerBaseCommand { static params = {name: Option()}; run() { return 'Hello, ' + this.params.name } }",
    }
    const names = '{command, Option, SayerBaseCommand}'
    const files = Object.entries(forms).flatMap(([form, code]) =>
      ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((ending) => [
        `plugins/${form}-${ending}.${ending}`,
        ending === 'cjs'
          ? `const ${names} = require('sayer')\nmodule.exports = ${code}`
          : `import ${names} from 'sayer'\nexport default ${code}`,
      ]),
    )
    const project = new Project({...Object.fromEntries(files), 'sub/.keep': ''}, {bin: installedBin()})
    for (const [file] of files) {
      const name = /\/(.*)\./.exec(file)[1]
      expect(project.exec(installedBin(), [name, '--name', 'Ada'], {cwd: 'sub'}), name).to.eql({
        status: 0,
        stdout: 'Hello, Ada\n',
        stderr: '',
      })
    }
  })

  it('holds no path of the machine that built it', () => {
    const files = filesUnder(join(fs.realpathSync(installedBin()), '../../dist'))
    expect(files).not.to.be.empty
    expect(files.filter((file) => fs.readFileSync(file, 'latin1').includes(join(ROOT, 'dist')))).to.eql([])
  })

  it('passes publint and attw', () => {
    for (const [tool, ...args] of [
      ['publint', 'run', '--strict'],
      ['attw', '--no-definitely-typed'],
    ]) {
      const {status, stdout, stderr} = new Project().exec(join(ROOT, 'node_modules/.bin', tool), [...args, tarball()])
      expect(status, stdout + stderr).to.equal(0)
    }
  })

  describe('as a dependency', () => {
    let folder
    before(() => {
      folder = folderWith({
        'package.json': {name: 'acme', version: '1.0.0', oclif: {bin: 'stock', commands: './stock'}},
      })
      npm(folder, 'install', tarball())
    })
    const projectFor = (script, files) => new Project(files, {folder, config: null, bin: join(folder, script)})

    it('gives import and require the same exports', () => {
      const script = `import * as esm from 'sayer'
        import {createRequire} from 'node:module'
        const cjs = createRequire(import.meta.url)('sayer')
        console.log(Object.keys(cjs).length > 10 && Object.keys(cjs).every((name) => esm[name] === cjs[name]))`
      expect(projectFor('both.mjs', {'both.mjs': script}).output('')).to.equal('true')
    })

    it('makes an app a host under its own name', () => {
      const app = projectFor('acme.mjs', {
        'acme.mjs': "import {Sayer} from 'sayer'\nawait new Sayer({name: 'acme', host: true}).run()",
      })
      const files = {'.acmerc.yaml': 'aliases: {h: hi}', '.sayerrc.yaml': '{broken', 'plugins/hi.ts': saying('hi')}
      const project = new Project(files, {config: null, bin: app.bin})
      expect(project.output('h')).to.equal('hi')
      expect(project.output('--help'))
        .to.match(/^Usage: acme /)
        .and.include('Says hi.')
    })

    it("loads an app's folder lazily, sharing the app's modules", () => {
      const project = projectFor('lazy.mjs', {
        'lazy.mjs': `import {Sayer} from 'sayer'
          import {notes} from './notes.mjs'
          notes.push('from the app')
          await new Sayer({name: 'lazy'}).loadCommandsFrom(new URL('commands', import.meta.url)).run()`,
        'notes.mjs': 'export const notes = []',
        'commands/notes.mjs':
          "import {command} from 'sayer'\nimport {notes} from '../notes.mjs'\nexport default command({run: () => notes.join()})",
        'commands/typed.ts': commandFile(
          "help: 'Says typed.', run: (): string => 'typed ' + notes",
          "import {notes} from '../notes.mjs'",
        ),
      })
      expect([project.output('notes'), project.output('typed')]).to.eql(['from the app', 'typed from the app'])
      expect(project.output('--help')).to.include('Commands:\n  notes\n  typed  Says typed.')
    })

    it('lets a stock oclif CLI run a Sayer command and show its help', () => {
      const project = projectFor('stock.cjs', {
        'stock.cjs': "require('@oclif/core').execute({dir: __dirname})",
        'stock/upload.js': `const {Argument, Env, Option, SayerBaseCommand, silentParam} = require('sayer')
          module.exports = class Upload extends SayerBaseCommand {
            static help = 'Upload a file. It may hold <% or <%= tags %>.'
            static examples = ['<%= config.bin %> upload a.csv', 'echo "<%"']
            static middleware = [{before: () => console.log('before')}]
            static params = {
              file: Argument({help: 'What to send.'}),
              retry: Option({default: 3, short: 'r', help: 'Attempts.'}),
              open: Option({default: '<%', help: 'Such as <%.'}),
              token: Env('TOKEN', {default: 'hunter2'}),
              backdoor: silentParam(Option({default: ''})),
            }
            run() { return this.config.bin + ' ' + this.params.file + ' ' + (this.params.retry + 1) }
          }`,
      })
      expect(project.output('upload a.csv -r 1 -r5')).to.equal('before\nstock a.csv 6')
      expect(project.output('upload --help'))
        .to.match(/FILE +What to send\./)
        .and.match(/-r, --retry=<value> +\[default: 3] Attempts\./)
        .and.not.match(/hunter2|backdoor/)
      expect(project.output('upload --help').replaceAll('\u200b', ''))
        .to.include('It may hold <% or <%= tags %>.')
        .and.include('[default: <%] Such as <%.')
        .and.include('stock upload a.csv')
      expect(project.output('--help')).to.match(/upload +Upload a file\./)
      const {status, stderr} = project.run('upload a -r x')
      expect([status, stderr.match(/Error:/g).length]).to.eql([2, 1])
    })
  })

  describe('from a git URL', () => {
    let url
    before(() => {
      const repository = folderWith()
      const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
        cwd: ROOT,
        encoding: 'utf8',
      })
      for (const file of listing.split('\0'))
        if (file && fs.existsSync(join(ROOT, file))) fs.cpSync(join(ROOT, file), join(repository, file))
      url = gitUrlOf(repository)
    })
    const greets = (bin) => new Project({'plugins/hi.ts': saying('hi')}, {bin}).output('hi')

    it('installs as a dependency', () => {
      const folder = folderWith({'package.json': {}})
      npm(folder, 'install', url)
      expect(greets(join(folder, 'node_modules/.bin/sayer'))).to.equal('hi')
    })

    it('installs globally', () => expect(greets(installGlobally('sayer', '--install-links', url))).to.equal('hi'))
  })
})
