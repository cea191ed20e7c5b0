import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {ROOT, writeFiles} from '../support/folders.js'
import {commandFile, logging, Project, saying} from '../support/project.js'

const ZOD = `import {z} from ${JSON.stringify(join(ROOT, 'node_modules/zod/index.js'))}`
const calling = (line) => commandFile(`run: async (_, ctx) => 'got ' + await ctx.call(${JSON.stringify(line)})`)

describe('ctx.call', () => {
  let project
  before(() => {
    const files = {
      'plugins/build.ts': commandFile(
        "params: {target: Option({default: 'dev'}), jobs: Option({default: 1, envvar: 'JOBS'})}, run: (p) => Object.values(p).join()",
      ),
      'plugins/all.ts': commandFile(
        'params: {words: Argument({type: types.list()})}, run: async ({words}, ctx) => `got ${await ctx.call(words)}`',
      ),
      'plugins/quoted.ts': calling('b --target "a b"'),
      'plugins/ping.ts': calling('pong'),
      'plugins/pong.ts': calling('p'),
      'plugins/down.ts': commandFile(
        "params: {n: Argument({default: 0})}, run: async ({n}, ctx) => n === 0 ? 'end' : n + ' ' + await ctx.call(`down ${n - 1}`)",
      ),
      'plugins/quit.ts': commandFile('params: {code: Argument({default: 0})}, run: ({code}, ctx) => ctx.exit(code)'),
      'plugins/put.ts': commandFile(
        "params: {file: Argument({type: types.file({mode: 'w'})})}, run: ({file}) => void file.write('new')",
      ),
      'plugins/both.ts': commandFile(
        "async run(_, ctx) { await ctx.call('put f.txt'); return readFileSync('f.txt', 'utf8') }",
        "import {readFileSync} from 'node:fs'",
      ),
      'hook.ts': "export default (ctx) => { if (process.env.TRACE) console.log('before ' + ctx.commandPath) }",
    }
    project = new Project(files, {
      config: 'aliases: {b: build, p: ping}\ndefaults: {build: {target: prod}}\nhooks: {before: ./hook.ts}',
    })
  })

  it('runs a line as if it were typed, and prints nothing for it', () => {
    expect(project.output('all b', {env: {JOBS: '4', TRACE: '1'}})).to.equal(
      'before sayer all\nbefore sayer build\ngot prod,4',
    )
    expect(project.output('quoted')).to.equal('got a b,1')
    expect(project.output('both')).to.equal('new')
  })

  it('refuses a loop, but not a recursion that ends', () => {
    expect(project.run('ping').stderr).to.equal(
      'Error: The commands call each other in a loop: ping -> pong -> ping.\n',
    )
    expect(project.output('down 2')).to.equal('2 1 end')
    expect(project.run('down -1').stderr).to.include('seem to be a loop')
  })

  it('fails as the callee does, and goes on after its success', () => {
    expect(project.output('all quit')).to.equal('got undefined')
    expect(project.run('all quit 3')).to.include({status: 3, stdout: ''})
    expect(project.run('all -- build --jobs x').stderr).to.match(/^Usage: sayer build[^]*'--jobs'/)
  })
})

describe('envFiles', () => {
  const show = commandFile(
    "params: {a: Option({envvar: 'A'})}, run: async ({a}) => [a, B, (await exec('sh', ['-c', 'printf %s \"$C\"'], {capture: true})).stdout].join('|')",
    "import {exec} from 'sayer'\nconst {B} = process.env",
  )
  const text = '# notes\nexport A=é # why\nB="two\nlines"\nC=\'a#b\'\n'

  it('reach parameters, modules and programs, however they were saved', () => {
    const project = new Project({'plugins/show.ts': show}, {config: 'envFiles: [.env, missing]'})
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`
    for (const content of [text, windows, Buffer.from(windows, 'utf16le')]) {
      fs.writeFileSync(project.path('.env'), content)
      expect(project.output('show')).to.equal('é|two\nlines|a#b')
    }
  })

  it('give way to the environment and to a later file, and stay out of the cache', () => {
    const files = {
      '.config/sayerrc.yaml': 'envFiles: [.env, ../.env.local]\npluginDirs: ../plugins',
      'plugins/show.ts': show,
      '.env': text,
      '.env.local': 'A=no\nB=hunter2',
    }
    const project = new Project(files, {config: null})
    expect(project.output('show', {env: {A: 'real'}, cwd: 'plugins'})).to.equal('real|hunter2|a#b')
    project.output('--help')
    expect(project.exec('grep', ['-r', 'hunter2', project.env.SAYER_CACHE_DIR]).status).to.equal(1)
  })

  it('name a line that is not understood, without showing it', () => {
    const project = new Project(
      {'plugins/hi.ts': saying('hi'), '.env': 'A=1\nTOKEN hunter2\n'},
      {config: 'envFiles: .env'},
    )
    expect(project.run('hi').stderr).to.include('.env:2: ').and.not.include('hunter2')
  })
})

describe('ctx.settings', () => {
  const schema = 'z.object({host: z.string(), db: z.object({port: z.number(), name: z.string().default("main")})})'
  const files = {
    'plugins/show.ts': commandFile(`run: async (_, ctx) => JSON.stringify(await ctx.settings('web', ${schema}))`, ZOD),
    'plugins/other.ts': commandFile(
      "run: async (_, ctx) => (await ctx.settings('none', z.object({n: z.number().default(3)}))).n",
      ZOD,
    ),
  }

  it('merges the files, and names the one with a wrong value', () => {
    const project = new Project(files, {config: 'settings: {web: {host: here, apiToken: hunter2}}'})
    const user = (port) =>
      writeFiles(project.env.SAYER_CONFIG_DIR, {'config.yaml': `settings: {web: {host: there, db: {port: ${port}}}}`})
    expect(project.run('show').stderr).to.include(".sayerrc.yaml: 'settings.web.db': ")
    user(5)
    expect(project.output('show')).to.equal('{"host":"here","db":{"port":5,"name":"main"}}')
    expect(project.output('other')).to.equal('3')
    expect(project.output('config show'))
      .to.match(/settings\.web\.host +here/)
      .and.not.include('hunter2')
    user('five')
    expect(project.run('show').stderr).to.include("config.yaml: 'settings.web.db.port': ")
  })
})

describe('inherit', () => {
  it('merges a project over the one above, whose commands it may override', () => {
    const where = commandFile(
      "params: {a: Option(), b: Option({envvar: 'B'})}, run: ({a, b}, ctx) => [a, b, ctx.projectRoot].join()",
    )
    const project = new Project(
      {
        'plugins/where.ts': where,
        'plugins/lint.ts': commandFile("params: {fix: Option({default: false})}, run: () => 'outer'"),
        '.env': 'B=root',
        'web/.config/sayerrc.yaml': 'inherit: true\ndefaults: {where: {a: web}}',
        'web/.config/plugins/lint.ts': saying('inner'),
        'apart/.sayerrc.yaml': '',
      },
      {config: 'envFiles: .env\naliases: {w: where}\ndefaults: {where: {a: root}, lint: {fix: true}}'},
    )
    expect(project.output('w', {cwd: 'web'})).to.equal(`web,root,${project.path('web')}`)
    expect(project.output('lint', {cwd: 'web'})).to.equal('inner')
    expect(project.run('doctor', {cwd: 'web'}).status).to.equal(0)
    expect(project.run('w', {cwd: 'apart'}).status).to.equal(2)
  })
})

describe('a plugins folder', () => {
  it('that a config in .config does not read gets a hint', () => {
    const project = new Project({'.config/sayerrc.yaml': '', 'plugins/hi.ts': saying('hi')}, {config: null})
    expect(project.run('hi').stderr).to.include("'pluginDirs: [../plugins]'")
    expect(project.run('doctor').stdout).to.include("'pluginDirs: [../plugins]'")
  })

  it("of the user's own needs no config file", () => {
    const project = new Project({}, {config: null})
    writeFiles(project.env.SAYER_CONFIG_DIR, {'plugins/hi.ts': saying('hi')})
    expect(project.output('hi')).to.equal('hi')
  })
})

describe("a project's own Sayer", () => {
  function pinning(manifest = {devDependencies: {sayer: '*'}}) {
    const which = commandFile('run: () => sayerRoot', "import {sayerRoot} from 'sayer/host'")
    const project = new Project(
      {'package.json': manifest, 'web/.sayerrc.yaml': '', 'web/plugins/which.ts': which},
      {config: null},
    )
    const copy = project.path('node_modules/sayer')
    for (const name of ['bin', 'dist', 'package.json']) fs.cpSync(join(ROOT, name), join(copy, name), {recursive: true})
    fs.symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'))
    fs.appendFileSync(join(copy, 'bin/sayer.cjs'), `;${logging('pinned')}`)
    return {project, copy}
  }
  const cwd = 'web'

  it('takes the run, but only where the project would be run anyway', () => {
    const {project, copy} = pinning()
    for (const line of ['--version', 'completion bash', '--no-plugins alias list', '__complete fish wh'])
      project.output(line, {cwd})
    project.output('--help')
    expect(project.takeLog()).to.eql([])
    expect(project.output('which', {cwd})).to.equal(copy)
    expect(project.output('__complete fish wh', {cwd})).to.equal('words\nwhich')
    expect(project.takeLog()).to.eql(['pinned', 'pinned'])
    expect(project.output('doctor', {cwd})).to.include(`in ${copy} runs here`).and.include(`in ${ROOT}.`)
    fs.rmSync(copy, {recursive: true})
    expect(project.output('doctor', {cwd})).to.include('names sayer, which is not installed')
  })

  it('must be named in package.json', () => {
    expect(pinning({}).project.output('which', {cwd})).to.equal(ROOT)
  })

  it('doctor tells of what a plugin needs and does not get', () => {
    const needs = {
      engines: {node: '<10', npm: '>=99'},
      peerDependencies: {sayer: '>=9', absent: '1', spare: '1'},
      peerDependenciesMeta: {spare: {optional: true}},
    }
    const project = new Project(
      {'tools/package.json': {name: 'tools', sayer: {}, ...needs}},
      {config: 'plugins: [./tools]'},
    )
    expect(project.output('doctor').match(/(?<=wants )\S+ \S+/g)).to.eql(['node <10', 'sayer >=9', 'absent 1'])
  })
})
