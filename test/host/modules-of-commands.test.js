import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {App} from '../support/apps.js'
import {ROOT} from '../support/folders.js'
import {commandFile, logging, namesIn, Project, saying, sectionOf} from '../support/project.js'

const TOOLS = `import {command, group, SayerBaseCommand} from 'sayer'
  export const limit: number = 3
  export const dropAll = command({help: 'Drops.', run: () => 'dropped'})
  export const other = command('seed', {run: () => 'seeded'})
  export const users = group()
  users.command('add', {run: () => 'added'})
  export abstract class Base extends SayerBaseCommand {}
  export class Migrate extends Base { run() { return 'migrated' } }`
const NAMES = ['drop-all', 'migrate', 'seed', 'users']
const OUTPUTS = {'drop-all': 'dropped', seed: 'seeded', 'users add': 'added', migrate: 'migrated'}

const entry = (file) => `import {main, Sayer} from 'sayer'
  const app = new Sayer({name: 'acme'})
  app.command('own', {run: () => 'own'})
  main(app.loadCommandsFrom(new URL('${file}', import.meta.url)))`

function withSayer(files, bin) {
  const project = new Project({'package.json': {type: 'module'}, 'node_modules/.keep': '', ...files}, {config: null})
  fs.symlinkSync(ROOT, project.path('node_modules/sayer'))
  return Object.assign(project, {bin: project.path(bin)})
}

describe('loadCommandsFrom with one module', () => {
  it('mounts its commands and groups, and loads it only when they are needed', () => {
    const app = withSayer({'cli.js': entry('tools.js'), 'tools.ts': logging('tools') + TOOLS}, 'cli.js')
    expect([app.output('own'), app.takeLog()]).to.eql(['own', []])
    for (const [line, text] of Object.entries(OUTPUTS)) expect(app.output(line)).to.equal(text)
    expect(namesIn(app.output('--help'), 'Commands')).to.have.members([...NAMES, 'own'])
  })

  it('names a default export after the file, and reads CommonJS', () => {
    const common = "exports.hi = require('sayer').command({run: () => 'hi'})"
    const app = withSayer(
      {'a.js': entry('sole.ts'), 'sole.ts': saying('sole'), 'b.js': entry('c.cjs'), 'c.cjs': common},
      'a.js',
    )
    expect([app.output('sole'), app.exec(process.execPath, ['b.js', 'hi']).stdout]).to.eql(['sole', 'hi\n'])
  })

  it('says what is wrong with the file', () => {
    const app = withSayer({'cli.js': entry('tools.ts'), 'tools.ts': 'export const a = 1'}, 'cli.js')
    expect(app.run('x').stderr).to.include('tools.ts: it exports no command and no group.')
    fs.rmSync(app.path('tools.ts'))
    expect(app.run('x').stderr).to.include('tools.ts: there is no such folder or file.')
  })

  it('goes into a bundle', () => {
    const shipped = new App({'cli.ts': entry('tools.js'), 'tools.ts': TOOLS}).ship()
    for (const [line, text] of Object.entries(OUTPUTS)) expect(shipped.output(line)).to.equal(text)
  })
})

describe("a config's commands entry for a module with only named exports", () => {
  const project = new Project({'tools.ts': TOOLS}, {config: 'commands: {db: ./tools.ts, one: ./tools.ts#other}'})

  it('is a group of them', () => {
    for (const [line, text] of Object.entries(OUTPUTS)) expect(project.output(`db ${line}`)).to.equal(text)
    expect(namesIn(project.output('db --help'), 'Custom')).to.eql(NAMES)
    expect(sectionOf(project.output('--help'), 'Custom')).to.match(/^ {2}db +drop-all, migrate, seed, users\n {2}one/)
    expect([project.output('one'), project.output('doctor')]).to.eql(['seeded', 'No faults found.'])
  })
})

describe('a folder without help', () => {
  it('is listed by the names of its visible commands', () => {
    const project = new Project({
      'plugins/db/seed.ts': saying('seed'),
      'plugins/db/wipe.ts': commandFile('hidden: true, run() {}'),
    })
    expect(sectionOf(project.output('--help'), 'Custom')).to.equal('  db  seed')
  })
})

describe('sayer/register', () => {
  const project = withSayer(
    {
      'tsconfig.json': {compilerOptions: {paths: {'@/*': ['./src/*']}}},
      'src/size.ts': 'export enum Size { Big = 7 }',
      'main.ts': "import {Size} from '@/size.js'\nconsole.log(Size.Big as number)",
      'common.cts': "import {Size} from './src/size.js'\nconsole.log(Size.Big as number)",
    },
    'main.ts',
  )

  it('lets Node run TypeScript', () => {
    for (const file of ['main.ts', 'common.cts', join(project.folder, 'main.ts')])
      expect(project.exec(process.execPath, ['--import', 'sayer/register', file]), file).to.eql({
        status: 0,
        stdout: '7\n',
        stderr: '',
      })
  })
})
