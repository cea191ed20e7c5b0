// Programs that ran on an earlier release, run by the installed binary.

import fs from 'node:fs'
import {dirname, join} from 'node:path'

import {expect} from 'chai'
import * as sayer from 'sayer'

import {App} from '../support/apps.js'
import {ROOT} from '../support/folders.js'
import {installedBin} from '../support/installed.js'
import {commandFile, namesIn, Project, saying} from '../support/project.js'

const projectOf = (files, config) => new Project(files, {config, bin: installedBin()})

function withPackages(project) {
  fs.symlinkSync(join(ROOT, 'node_modules'), project.path('node_modules'))
  return project
}

describe('a program of the first release', function () {
  this.timeout(600_000)

  it('gives -h to an oclif command that declares it', () => {
    const declaring = (flags) => `const {Command, Flags} = require('@oclif/core')
      module.exports = class Some extends Command {
        static flags = {${flags}}
        async run() { this.log(JSON.stringify((await this.parse(Some)).flags)) }
      }`
    const files = {
      'disk/package.json': {name: 'disk', oclif: {commands: './lib'}},
      'disk/lib/size.js': declaring("human: Flags.boolean({char: 'h'}), all: Flags.boolean({char: 'a'})"),
      'disk/lib/ping.js': declaring("host: Flags.string({char: 'h'})"),
      'disk/lib/old.js': declaring("help: Flags.help({char: 'h'})"),
    }
    const project = withPackages(projectOf(files, 'plugins: [./disk]'))
    expect(['size -h', 'size -ah', 'ping -h db'].map((line) => JSON.parse(project.output(line)))).to.eql([
      {human: true},
      {all: true, human: true},
      {host: 'db'},
    ])
    for (const line of ['size --help', 'old -h', 'old --help']) expect(project.output(line)).to.match(/^Usage: sayer/)
  })

  describe('in a chain', () => {
    const project = projectOf({
      'plugins/io.ts': `import {Argument, group, types} from 'sayer'
        import {Readable} from 'node:stream'
        import {pipeline} from 'node:stream/promises'
        const io = group({chain: true, run: (_, ctx) => void (ctx.obj = {})})
        const file = (mode) => ({file: Argument({type: types.file({mode})})})
        io.command('from', {params: file('r'), run: ({file}, {obj}) => void (obj.input = file)})
        io.command('to', {params: file('w'), run: ({file}, {obj}) => void (obj.output = file)})
        io.command('start', {params: file('w'), run: ({file}, {obj}) => void (obj.output = file).write('head ')})
        io.command('log', {params: file('a'), run: ({file}, {obj}) => void (obj.output = file).write('head ')})
        io.command('show', {run: async (_, {obj}) => String(await obj.input.toArray())})
        io.command('write', {run: (_, {obj}) => void obj.output.write('body')})
        io.command('end', {run: (_, {obj}) => void obj.output.end('body')})
        io.command('pipe', {run: (_, {obj}) => pipeline(Readable.from(['body']), obj.output)})
        export default io`,
      'in.txt': 'data',
    })

    it('hands a reader or an unused writer to the next command', () => {
      expect(project.output('io from in.txt show')).to.equal('data')
      project.output('io to out.txt write')
      expect(project.read('out.txt')).to.equal('body')
    })

    it('hands on stdout and a file that is appended to, also after a write', () => {
      expect(project.output('io start - write')).to.equal('head body')
      project.output('io log log.txt write')
      expect(project.read('log.txt')).to.equal('head body')
    })

    for (const next of ['write', 'end', 'pipe']) {
      it(`fails on ${next}() into a file that was saved for the next command`, () => {
        const {status, stderr} = project.run(`io start ${next}.txt ${next}`)
        expect(stderr).to.match(/^Error: Cannot write .*\.txt: it was closed after 'sayer io start' had written to it/)
        expect([status, project.read(`${next}.txt`)]).to.eql([1, 'head '])
      })
    }
  })

  it('imports a compiled package without a default export as a whole, also in a bundle', () => {
    const app = new App(
      {
        'package.json': {},
        'node_modules/lib/index.js': "Object.defineProperty(exports, '__esModule', {value: true}); exports.n = 1",
        'node_modules/own/index.js': "exports.__esModule = true; exports.default = 'own'",
        'barrel.ts': "export {default as passed} from 'lib'",
        'commands/go.ts': commandFile(
          'run: () => [lib.n, n, passed.n, own].join()',
          "import lib, {n} from 'lib'\nimport own from 'own'\nimport {passed} from '../barrel'",
        ),
      },
      {config: 'pluginDirs: [commands]', bin: installedBin()},
    )
    expect([app.output('go'), app.output('go'), app.ship().output('go')]).to.eql(Array(3).fill('1,1,1,own'))
  })

  describe('with JSX files among its commands', () => {
    const component = 'export default function View() { return <b /> }'
    const project = projectOf({
      'plugins/t.js': saying('js'),
      'plugins/t.tsx': component,
      'plugins/both.js': saying('js'),
      'plugins/both.tsx': saying('tsx'),
      'plugins/view.js': 'export const helper = 1',
      'plugins/view.tsx': saying('tsx'),
      'plugins/config.tsx': `import {style} from 'sayer'\nexport const bold = style\n${component}`,
      'plugins/styled.jsx': `import './styled.css'\nimport 'react'\n${component}`,
      'plugins/completion/Badge.tsx': component,
      'plugins/doctor/parts/Badge.tsx': component,
      'plugins/db/_group.tsx': component,
      'plugins/db/seed.ts': saying('seed'),
      'plugins/_make.ts': "export {command as make} from 'sayer'",
      'plugins/made.tsx': "import {make} from './_make'\nexport default make({run: () => 'made'})",
    })

    it('runs the other file of the same name, unless that is no command', () => {
      expect(['t', 'both', 'view', 'made', 'db seed'].map((line) => project.output(line))).to.eql([
        ...['js', 'js', 'tsx', 'made', 'seed'],
      ])
    })

    it('lists no component, and lets none hide a built-in', () => {
      expect(namesIn(project.output('--help'), 'Custom')).to.eql(['both', 'db', 'made', 't', 'view'])
      expect(project.output('config show')).to.include('pluginDirs')
      expect(project.run('doctor').stdout).to.include("'sayer both' clashes")
    })

    it('still warns of a JSX command that is broken', () => {
      const broken = projectOf({'plugins/bad.tsx': commandFile('run() {', '')})
      expect(broken.run('--help').stderr).to.match(/^Warning: Cannot load .*bad\.tsx:\d/)
    })
  })

  it('has statics of its own under the names of later settings', () => {
    const statics = {
      effect: "'sepia'",
      render: "'html'",
      flags: '{fast: true}',
      args: "['x']",
      json: '{indent: 2}',
      mcp: "'server'",
      helpFlags: "'none'",
    }
    const project = projectOf(
      {
        'hooks/package.json': {name: 'hooks', oclif: {hooks: {prerun: './prerun'}}},
        'hooks/prerun.js': 'module.exports = () => {}',
        'plugins/photo.ts': `import {Argument, SayerBaseCommand} from 'sayer'
          export default class Photo extends SayerBaseCommand {
            static params = {name: Argument()}
            ${Object.entries(statics)
              .map(([name, value]) => `static ${name} = ${value}`)
              .join('\n')}
            run() { return [this.params.name, Photo.effect, Photo.render, Photo.flags.fast, Photo.args[0]].join() }
          }`,
      },
      'plugins: [./hooks]\njson: true',
    )
    expect(project.output('photo cat')).to.equal('cat,sepia,html,true,x')
    expect(project.output('photo --help')).to.include('--json').and.not.include('--fast')
    expect(project.run('doctor')).to.satisfy(({status, stdout}) => status === 0 && stdout.includes("static 'effect'"))
  })

  it('has members of its own in subclasses of Sayer and its errors', () => {
    const library = join(dirname(installedBin()), '../lib/node_modules/sayer')
    const project = projectOf({
      'cli.cjs': `const {BadParameter, main, Option, Sayer, SayerError} = require(${JSON.stringify(library)})
        class Acme extends Sayer { app = 'web'; folders = 3; nameFor = 1; findsCommands = 1; ownBuiltIns = 'no' }
        class Missing extends SayerError { get code() { return 'E_MISSING' } }
        class Http extends SayerError { code = 404 }
        class Wrong extends BadParameter { get param() { return 7 } }
        const acme = new Acme({name: 'acme', json: true})
        acme.command('app', {run: () => acme.app})
        for (const Kind of [Missing, Http, Wrong]) acme.command(Kind.name, {run() { throw new Kind('No.') }})
        process.env.BY_MAIN ? main(acme) : acme.run()`,
    })
    const run = (line, env) => project.exec(process.execPath, ['cli.cjs', ...line.split(' ')], {env})
    expect([run('app').stdout, run('app', {BY_MAIN: '1'}).stdout]).to.eql(['web\n', 'web\n'])
    expect(run('Missing')).to.eql({status: 1, stdout: '', stderr: 'Error: No.\n'})
    const codes = ['Missing', 'Http', 'Wrong'].map((name) => JSON.parse(run(`${name} --json`).stdout).error.code)
    expect(codes).to.eql(['E_MISSING', 404, 'USAGE'])
  })

  it('meets no new member in a group or app that it subclasses', () => {
    const names = []
    for (let level = new sayer.Sayer(); level !== Object.prototype; level = Object.getPrototypeOf(level))
      names.push(...Object.getOwnPropertyNames(level))
    expect([...new Set(names)]).to.have.members([
      ...['constructor', 'name', 'version', 'run', 'loadCommandsFrom', 'command', 'group', 'addCommand'],
      ...['addCustomCommand', 'listCommands', 'getCommand', 'settings', 'customNames', 'isHost', 'builtins'],
      ...['hasOwnCommands', 'isSingleCommand', 'impliedParams'],
    ])
  })

  const decorated = commandFile(
    'run: () => [ms, seen].join()',
    `import ms from 'ms'
    let seen
    const note = (_: unknown, key: string) => void (seen = key)
    class Box { @note size: number = 1 }`,
  )
  const flaws = {
    'emitDecoratorMetadata without typescript': [
      {'tsconfig.json': {compilerOptions: {experimentalDecorators: true, emitDecoratorMetadata: true}}},
      /tsconfig\.json sets 'emitDecoratorMetadata', which needs the package 'typescript'/,
    ],
    'a tsconfig that does not parse': [{'tsconfig.json': '{\n"a": ,}'}, /tsconfig\.json:2: it is not valid JSON/],
    'a tsconfig that extends itself': [{'tsconfig.json': {extends: './tsconfig.json'}}, /tsconfig\.json: Circular/],
    'a tsconfig that is no text': [{'tsconfig.json': Buffer.from([0x7b, 0xe9, 0x7d])}, /tsconfig\.json: line 1 is not/],
    'a package.json that does not parse': [{'plugins/package.json': '{"type":'}, /package\.json:1: it is not valid/],
  }
  for (const [title, [files, message]] of Object.entries(flaws)) {
    for (const type of ['module', 'commonjs']) {
      it(`runs with one warning beside ${title}, in a ${type} package`, () => {
        const ms = {'node_modules/ms/index.js': 'module.exports = 5'}
        const project = projectOf({'package.json': {type}, ...ms, ...files, 'plugins/go.ts': decorated})
        for (const {status, stdout, stderr} of [project.run('go'), project.run('go')]) {
          expect(stderr)
            .to.match(/^Warning: .*\n$/)
            .and.match(message)
          expect([status, stdout]).to.eql([0, '5,size\n'])
        }
      })
    }
  }

  it("leaves a letter to the option that has it, and warns of the 'short' beside switches", () => {
    const params =
      "case: Option({switches: {'--upper': 'up'}, short: 'u', default: 'as is'}), user: Option({short: 'u'})"
    const project = projectOf({'plugins/go.ts': commandFile(`params: {${params}}, run: (all) => all.case + all.user`)})
    expect(project.run('go --upper -u ada')).to.eql({
      status: 0,
      stdout: 'upada\n',
      stderr: "Warning: 'sayer go': 'short' of 'case' has no effect, as 'user' also has '-u'.\n",
    })
  })
})
