import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {folderWith, ROOT} from '../support/folders.js'
import {gitUrlOf, installedBin, installGlobally, npm, pack} from '../support/installed.js'
import {Project, saying} from '../support/project.js'

describe('scaffolding', function () {
  this.timeout(600_000)
  const emptyFolder = (files) => new Project(files, {config: null, bin: installedBin()})
  const typeErrors = (project, folder) =>
    project.exec(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', folder]).stdout

  it('init makes a project whose types work without a local install', () => {
    const project = emptyFolder()
    project.output('init')
    expect(project.output('hello --name Ada')).to.equal('Hello, Ada!')
    project.write({
      'plugins/wrong.ts':
        "import 'node:fs'\nimport {command, Option} from 'sayer'\nexport default command({params: {n: Option({default: 1})}, run: ({n}) => n.length})",
    })
    expect(typeErrors(project, '.')).to.match(
      /^plugins\/wrong\.ts\(3,\d+\): error TS2339: Property 'length' does not exist on type 'number'\.\n$/,
    )
  })

  const TSCONFIG = {compilerOptions: {strict: true, module: 'nodenext', noEmit: true, paths: {'@/*': ['./src/*']}}}
  const usingPaths =
    "import {command} from 'sayer'\nimport {size} from '@/size.js'\nexport default command({run: () => size.toFixed(1)})"
  const hook = (member) => `import type {Context} from 'sayer'\nexport default (ctx: Context) => ctx.${member}`

  it('init leaves a tsc that takes in all files passing, and gives hooks their types', () => {
    const project = emptyFolder({
      'package.json': {type: 'module'},
      'tsconfig.json': TSCONFIG,
      'src/size.ts': 'export const size = 2',
    })
    expect(project.output('init')).to.include('"exclude"')
    project.write({'plugins/size.ts': usingPaths, 'hooks/before.ts': hook('infoName')})
    expect([typeErrors(project, '.'), project.output('size')]).to.eql(['', '2.0'])
    project.write({'hooks/before.ts': hook('infoNmae')})
    expect(typeErrors(project, 'plugins')).to.match(
      /^hooks\/before\.ts.*'infoNmae' does not exist on type 'Context'.*\n$/,
    )
  })

  it("init writes a tsconfig that holds in a clone, with the project's own copy", () => {
    const files = {
      'package.json': {type: 'module'},
      'tsconfig.json': {...TSCONFIG, include: ['src']},
      'src/size.ts': 'export const size = 2',
    }
    const project = emptyFolder(files)
    project.output('init')
    project.write({'plugins/size.ts': usingPaths, 'node_modules/.keep': ''})
    for (const args of ['init --quiet', 'add --all', 'clean -dXf']) project.exec('git', args.split(' '))
    expect(fs.existsSync(project.path('plugins/_sayer-types'))).to.equal(false)
    fs.symlinkSync(ROOT, project.path('node_modules/sayer'))
    expect(typeErrors(project, 'plugins')).to.equal('')
  })

  it('init gives types that hold under the older resolution of CommonJS', () => {
    const compilerOptions = {
      target: 'es2022',
      module: 'commonjs',
      moduleResolution: 'node10',
      ignoreDeprecations: '6.0',
    }
    const project = emptyFolder({'package.json': {}, 'tsconfig.json': {compilerOptions, include: ['src']}})
    project.output('init')
    expect(typeErrors(project, 'plugins')).to.equal('')
  })

  it('init still serves a tsconfig from an earlier release', () => {
    const tsconfig = {
      extends: './.sayer/typings.json',
      compilerOptions: {module: 'preserve', noEmit: true, skipLibCheck: true},
    }
    const project = emptyFolder({'.sayerrc.yaml': '', 'tsconfig.json': tsconfig, 'hooks/before.ts': hook('infoName')})
    project.output('init')
    expect(typeErrors(project, '.')).to.equal('')
  })

  it('init keeps both compilers passing beside a stock tsconfig in CommonJS', () => {
    const project = emptyFolder({'package.json': {}, 'main.ts': 'console.log(1)'})
    project.exec(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '--init'])
    project.output('init')
    project.write({'plugins/more.ts': "import {command} from 'sayer'\nexport default command({run: () => 'more'})"})
    expect([project.output('more'), typeErrors(project, 'plugins'), typeErrors(project, '.')]).to.eql(['more', '', ''])
  })

  for (const more of [{include: ['src']}, {}]) {
    it(`init does so beside composite and isolatedDeclarations, with ${JSON.stringify(more)}`, () => {
      const compilerOptions = {composite: true, isolatedDeclarations: true, module: 'nodenext', declarationDir: 'types'}
      const project = emptyFolder({
        'package.json': {type: 'module'},
        'base.json': {compilerOptions},
        'tsconfig.json': {extends: './base.json', ...more},
        'src/size.ts': 'export const size: number = 2',
      })
      project.output('init')
      expect([project.output('hello'), typeErrors(project, 'plugins'), typeErrors(project, '.')]).to.eql([
        'Hello, world!',
        '',
        '',
      ])
    })
  }

  it('init follows a root tsconfig that only has references, and takes in ambient declarations', () => {
    const compilerOptions = {...TSCONFIG.compilerOptions, composite: true}
    const project = emptyFolder({
      'package.json': {type: 'module'},
      'tsconfig.json': {files: [], references: [{path: './tsconfig.node.json'}, {path: './tsconfig.app.json'}]},
      'tsconfig.node.json': {include: ['build.ts']},
      'tsconfig.app.json': {compilerOptions, include: ['src']},
      'src/globals.d.ts': 'declare var extra: number | undefined',
      'src/size.ts': 'export const size = globalThis.extra ?? 2',
    })
    project.output('init')
    project.write({'plugins/size.ts': usingPaths})
    expect([project.output('size'), typeErrors(project, 'plugins')]).to.eql(['2.0', ''])
  })

  it("init advises an exclude that keeps the project's own output out too", () => {
    const project = emptyFolder({'package.json': {}, 'tsconfig.json': {compilerOptions: {outDir: './dist'}}})
    expect(project.output('init')).to.include('"exclude": ["plugins","dist"]')
  })

  it('init and new leave nothing behind when no file can be written', () => {
    const project = emptyFolder()
    for (const line of ['init', 'new tool']) {
      const {status, stderr} = project.exec('bash', ['-c', `ulimit -f 0; "$0" ${line}`, project.bin])
      expect([status, fs.readdirSync(project.folder)], stderr).to.eql([1, []])
    }
  })

  it('init and new overwrite nothing', () => {
    const files = {'tsconfig.json': '{}', 'plugins/hello.ts': '// mine', 'taken/file': ''}
    const project = emptyFolder(files)
    project.output('init')
    project.write({'.sayerrc.yaml': '# edited'})
    project.output('init')
    expect(project.run('new taken').stderr).to.include('taken already exists')
    expect(project.run('new ../up').status).to.equal(2)
    for (const [name, text] of Object.entries({...files, '.sayerrc.yaml': '# edited'}))
      expect(project.read(name)).to.equal(text)
    expect(fs.readdirSync(project.path('taken'))).to.eql(['file'])
  })

  it('new --plugin gives a package that is tested, packed, installed, run and removed', () => {
    const project = emptyFolder()
    project.run('new x --plugin')
    npm(project.path('x'), 'install')
    expect(npm(project.path('x'), 'test')).to.match(/pass 1\b/)
    expect(typeErrors(project, 'x')).to.equal('')
    expect(project.run('plugins link .', {cwd: 'x'})).to.include({status: 0, stderr: ''})
    project.output('plugins remove x')
    expect(project.run(['plugins', 'install', pack(project.path('x'))]).stdout).to.equal('Installed x 0.1.0.\n')
    const elsewhere = {cwd: folderWith()}
    expect(project.output('x --name Ada', elsewhere)).to.equal('Hello, Ada!')
    project.output('plugins remove x')
    expect(project.run('x', elsewhere).status).to.equal(2)
  })

  it('new gives a program that installs from git as it is', () => {
    const project = emptyFolder()
    project.run('new fresh')
    const bin = installGlobally('fresh', '--install-links', gitUrlOf(project.path('fresh')))
    expect(project.exec(bin, ['hello'])).to.eql({status: 0, stdout: 'Hello, world!\n', stderr: ''})
  })

  it('new gives a program that is tested, packed, installed and run', () => {
    const project = emptyFolder()
    project.run('new my-tool')
    npm(project.path('my-tool'), 'install')
    expect(npm(project.path('my-tool'), 'test')).to.match(/pass 1\b/)
    const failing = "import {test} from 'node:test'\ntest('a', (): void => { throw new Error('It failed.') })"
    for (const [text, report] of [
      [failing, 'It failed.'],
      ["export const a: number = ''", 'TS2322'],
    ]) {
      project.write({'my-tool/test/db/a.test.ts': text})
      const {status, stdout} = project.exec('npm', ['test'], {cwd: 'my-tool'})
      expect([status > 0, stdout.includes(report)], stdout).to.eql([true, true])
    }
    project.write({'my-tool/commands/later.ts': saying('later')})
    expect(npm(project.path('my-tool'), 'start', '--silent', '--', 'later')).to.equal('later\n')
    const tarball = pack(project.path('my-tool'))
    fs.rmSync(project.path('my-tool'), {recursive: true})
    const packed = project.exec('tar', ['-tzf', tarball]).stdout.trim().split('\n')
    expect(packed).to.have.members(['package/package.json', 'package/README.md', 'package/dist/my-tool.cjs'])
    const manifest = JSON.parse(project.exec('tar', ['-xzOf', tarball, 'package/package.json']).stdout)
    expect(manifest).not.to.have.any.keys('dependencies', 'bundleDependencies')
    const bin = installGlobally('my-tool', tarball)
    expect(project.exec(bin, ['hello', '--name', 'Ada'])).to.eql({status: 0, stdout: 'Hello, Ada!\n', stderr: ''})
    expect(project.exec(bin, ['--help']).stdout).to.match(/hello +Greet someone\.[^]*completion +Print/)
  })
})
