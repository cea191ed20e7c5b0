// The installed binary under other versions of Node, under limits, and under Yarn's Plug'n'Play.

import fs from 'node:fs'
import {delimiter, dirname, join} from 'node:path'

import {expect} from 'chai'

import {folderWith, ROOT} from '../support/folders.js'
import {installedBin, installGlobally, nodeOfVersion, npm, pack, tarball} from '../support/installed.js'
import {commandFile, Project, saying} from '../support/project.js'

const projectOf = (files, options) => new Project(files, {bin: installedBin(), ...options})
const describeOnLinux = process.platform === 'linux' ? describe : describe.skip

describeOnLinux('an older Node', function () {
  this.timeout(600_000)

  for (const version of ['22.18.0', '24.4.1']) {
    it(`gives a CommonJS package its whole require on ${version}`, () => {
      const project = projectOf({
        'package.json': {type: 'module'},
        'node_modules/old/index.js': 'module.exports = [typeof require.cache, typeof require.extensions].join()',
        'node_modules/new/package.json': {type: 'module', exports: './index.js'},
        'node_modules/new/index.js': "export {default} from 'old'",
        'plugins/go.ts': commandFile('run: () => kinds', "import kinds from 'new'\nawait 0"),
      })
      const result = project.exec(nodeOfVersion(version), [project.bin, 'go'])
      expect(result).to.eql({status: 0, stdout: 'object,object\n', stderr: ''})
    })
  }

  it('gets one line if it is not supported', () => {
    const library = join(dirname(installedBin()), '../lib/node_modules/sayer')
    const start = "new Sayer().loadCommandsFrom('plugins').run(['hi'])"
    const project = projectOf({
      'plugins/hi.ts': saying('hi'),
      'app.mjs': `import {Sayer} from 'sayer'\n${start}`,
      'app.cjs': `const {Sayer} = require('sayer')\n${start}`,
      'node_modules/.keep': '',
    })
    fs.symlinkSync(library, project.path('node_modules/sayer'))
    const stderr = 'Error: This program needs Node 20.19, or 22.12 or later, but this is Node 21.7.3.\n'
    for (const args of [[project.bin, '--version'], ['app.mjs'], ['app.cjs']])
      expect(project.exec(nodeOfVersion('21.7.3'), args), args[0]).to.eql({status: 1, stdout: '', stderr})
  })
})

describeOnLinux('without WebAssembly', function () {
  this.timeout(600_000)
  const ways = {'--jitless': 'NODE_OPTIONS=--jitless', 'ulimit -v': 'ulimit -v 8000000;'}
  for (const [title, prefix] of Object.entries(ways)) {
    it(`commands load and are listed under ${title}`, () => {
      const project = projectOf({
        'package.json': {type: 'module'},
        'node_modules/new/package.json': {type: 'module', exports: './index.js'},
        'node_modules/new/index.js': "export const word = 'hi'",
        'plugins/hi.ts': commandFile("help: 'Greets.', run: (): string => word", "import {word} from 'new'"),
      })
      const run = (line) => project.exec('bash', ['-c', `${prefix} "$0" "$1" ${line}`, process.execPath, project.bin])
      expect(run('hi')).to.include({status: 0, stdout: 'hi\n'})
      fs.rmSync(project.env.SAYER_CACHE_DIR, {recursive: true})
      expect(run('--help').stdout).to.include('Greets.')
    })
  }
})

describe("under Yarn's Plug'n'Play", function () {
  this.timeout(600_000)
  const YARN = join(ROOT, 'node_modules/@yarnpkg/cli-dist/bin/yarn.js')
  const packed = (manifest, files) =>
    `file:${pack(folderWith({'package.json': {version: '1.0.0', ...manifest}, ...files}))}`
  let dependencies
  before(() => {
    const old = packed({name: 'old'}, {'index.js': "module.exports = 'old'"})
    dependencies = {
      old,
      new: packed({name: 'new', type: 'module', dependencies: {old}}, {'index.js': "export {default} from 'old'"}),
      tools: packed({name: 'tools', sayer: {}}, {'plugins/tool.ts': saying('tool')}),
    }
  })

  function installed(type, more) {
    const files = {
      'package.json': {name: 'shop', type, dependencies: {...dependencies, ...more}},
      'yarn.lock': '',
      'src/own.ts': "export const own: string = 'own'",
      'plugins/later.ts': commandFile("run: async () => (await import('old')).default"),
      'plugins/hello.ts': commandFile(
        "help: 'Greets.', run: () => [old, passed, own].join()",
        "import old from 'old'\nimport passed from 'new'\nimport {own} from '../src/own'",
      ),
    }
    const project = projectOf(files, {config: 'plugins: [tools]'})
    Object.assign(project.env, {
      PATH: dirname(project.bin) + delimiter + project.env.PATH,
      YARN_GLOBAL_FOLDER: join(ROOT, 'node_modules/.cache/test-yarn'),
      YARN_NPM_REGISTRY_SERVER: npm(ROOT, 'config', 'get', 'registry').trim(),
      YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
      YARN_ENABLE_TELEMETRY: 'false',
    })
    const yarn = (line, env) => project.exec(process.execPath, [YARN, ...line.split(' ')], {env})
    const {status, stdout} = yarn('install', {NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS})
    expect(status, stdout).to.equal(0)
    return {project, yarn}
  }

  for (const type of ['module', 'commonjs']) {
    for (const start of ['sayer', 'exec sayer']) {
      it(`'yarn ${start}' runs the commands of a ${type} package`, () => {
        const {yarn} = installed(type, start === 'sayer' && {sayer: `file:${tarball()}`})
        const outputs = {hello: 'old,old,own\n', later: 'old\n', tool: 'tool\n'}
        for (const [name, stdout] of Object.entries(outputs))
          expect(yarn(`${start} ${name}`), name).to.eql({status: 0, stdout, stderr: ''})
        expect(yarn(`${start} --help`)).to.satisfy(({stdout, stderr}) => stdout.includes('Greets.') && stderr === '')
      })
    }

    it(`says to use Yarn when it is started outside it, in a ${type} package`, () => {
      const {project} = installed(type)
      project.write({'.sayerrc.yaml': ''})
      for (const line of ['hello', 'later', '--help']) expect(project.run(line).stderr, line).to.include("'yarn sayer'")
    })
  }
})

describe('an app that has Sayer in its bundleDependencies', function () {
  this.timeout(600_000)

  it("runs on a platform for which esbuild's binary was not packed", () => {
    const project = projectOf({
      'plugins/vendor.ts': commandFile("run: () => packSayer('app/vendor')", "import {packSayer} from 'sayer/host'"),
      'app/commands/hi.ts': saying('hi'),
      'app/cli.js': `#!/usr/bin/env node
        import {Sayer} from 'sayer'
        await new Sayer({name: 'acme'}).loadCommandsFrom(new URL('commands', import.meta.url)).run()`,
    })
    const dependencies = {sayer: `file:vendor/${project.run('vendor').stdout.trim()}`}
    const manifest = {name: 'acme', version: '1.0.0', type: 'module', bin: {acme: 'cli.js'}}
    project.write({'app/package.json': {...manifest, dependencies, bundleDependencies: ['sayer']}})
    npm(project.path('app'), 'install', '--ignore-scripts')
    const bin = installGlobally('acme', '--ignore-scripts', pack(project.path('app')))
    fs.rmSync(join(bin, '../../lib/node_modules/acme/node_modules/@esbuild'), {recursive: true})
    expect(project.exec(bin, ['hi'])).to.eql({status: 0, stdout: 'hi\n', stderr: ''})
    expect(project.exec(bin, ['--help']).stdout).to.include('Says hi.')
  })
})
