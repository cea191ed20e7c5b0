import fs from 'node:fs'
import {join} from 'node:path'
import {setTimeout as sleep} from 'node:timers/promises'

import {Client} from '@modelcontextprotocol/client'
import {StdioClientTransport} from '@modelcontextprotocol/client/stdio'

import {App} from '../support/apps.js'
import {folderWith, ROOT, writeFiles} from '../support/folders.js'
import {installedBin, npm, tarball} from '../support/installed.js'
import {Project} from '../support/project.js'

const names = (count) => ['greet', ...Array.from({length: count - 1}, (_, index) => `task-${index}`)]
const GREET = {args: ['greet', '--name', 'Ada'], expected: 'Hello, Ada!'}

const sayerCommand = (name) => `import {command, Option} from 'sayer'

export default command({
  help: 'Run ${name}.',
  params: {name: Option({help: 'Who to greet.'}), loud: Option({default: false})},
  run: ({name}): string => \`Hello, \${name}!\`,
})
`

/** TypeScript command files, a YAML config, one alias and one hook. */
function sayerProject(count, {packages = 0, type = 'module'} = {}) {
  const project = new Project(
    {
      'package.json': {type},
      ...Object.fromEntries(names(count).map((name) => [`plugins/${name}.ts`, sayerCommand(name)])),
      'hooks/audit.ts':
        "import type {Context} from 'sayer'\nexport default (ctx: Context): void => void (ctx.obj = Date.now())",
    },
    {config: 'aliases:\n  hi: greet --name "Ada"\nhooks:\n  before: [./hooks/audit.ts]\n', bin: installedBin()},
  )
  for (let index = 0; index < packages; index++) {
    const folder = folderWith({
      'package.json': {name: `sayer-plugin-${index}`, version: '1.0.0', sayer: {}},
      [`plugins/tool-${index}.ts`]: sayerCommand(`tool-${index}`),
    })
    project.run(['plugins', 'install', folder])
    project.output([`tool-${index}`, '--name', 'Ada'])
  }
  return project
}

const USING_ZOD = "import {z} from 'zod'\nz.string().parse('text')\n"

function withZod(project) {
  fs.cpSync(join(ROOT, 'node_modules/zod'), project.path('node_modules/zod'), {recursive: true})
  return project
}

function stockOclif() {
  const command = `const {Command, Flags} = require('@oclif/core')
    module.exports = class Greet extends Command {
      static flags = {name: Flags.string({required: true}), loud: Flags.boolean()}
      async run() { this.log('Hello, ' + (await this.parse(Greet)).flags.name + '!') }
    }`
  const entry = (id) => [
    id,
    {id, aliases: [], hiddenAliases: [], args: {}, flags: {}, isESM: false, relativePath: ['commands', `${id}.js`]},
  ]
  return {
    'oclif/package.json': {name: 'stock', version: '1.0.0', oclif: {commands: './commands'}},
    'oclif/oclif.manifest.json': {version: '1.0.0', commands: Object.fromEntries(names(10).map(entry))},
    'oclif/run.js': "require('@oclif/core').execute({dir: __dirname})",
    ...Object.fromEntries(names(10).map((name) => [`oclif/commands/${name}.js`, command])),
  }
}

/** Programs with ten commands in code. */
function programs() {
  const folder = folderWith({'package.json': {}})
  npm(folder, 'install', tarball())
  for (const name of ['commander', '@stricli/core']) {
    fs.cpSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), {recursive: true})
  }
  const each = `for (const name of ${JSON.stringify(names(10))})`
  const libraries = {
    commander: [
      'program',
      'commander',
      `${each} program.command(name).requiredOption('--name <name>').option('--loud').action(({name}) => console.log('Hello, ' + name + '!'))
      program.parse()`,
    ],
    stricli: [
      'buildApplication, buildCommand, buildRouteMap, run',
      '@stricli/core',
      `const routes = {}
      ${each} routes[name] = buildCommand({
        func: ({name}) => console.log('Hello, ' + name + '!'),
        parameters: {flags: {name: {kind: 'parsed', parse: String, brief: ''}, loud: {kind: 'boolean', brief: ''}}},
        docs: {brief: ''},
      })
      run(buildApplication(buildRouteMap({routes, docs: {brief: ''}}), {name: 'app'}), process.argv.slice(2), {process})`,
    ],
    sayer: [
      'Option, Sayer',
      'sayer',
      `const app = new Sayer({name: 'app'})
      ${each} app.command(name, {params: {name: Option(), loud: Option({default: false})}, run: ({name}) => 'Hello, ' + name + '!'})
      app.run()`,
    ],
  }
  const scripts = Object.entries(libraries).flatMap(([name, [imports, from, body]]) => [
    [`${name}.cjs`, `const {${imports}} = require('${from}')\n${body}`],
    [`${name}.mjs`, `import {${imports}} from '${from}'\n${body}`],
  ])
  const files = {
    ...Object.fromEntries(scripts),
    'commander-zod.mjs': USING_ZOD + Object.fromEntries(scripts)['commander.mjs'],
    'commander.mts': Object.fromEntries(scripts)['commander.mjs'],
    'empty.cjs': '',
    'scaling.mjs': `import {mkdirSync, writeFileSync} from 'node:fs'
      import {Argument, Option, Sayer, types} from 'sayer'
      import {SayerTestClient} from 'sayer/testing'
      const params = {tag: Option({type: types.list(types.int())}), rest: Argument({type: types.list(types.int())})}
      const single = new Sayer({name: 'app', params, run() {}})
      const chain = new Sayer({name: 'app', chain: true})
      chain.command('step', {params: {size: Argument({type: types.int()})}, run() {}})
      const host = new Sayer({name: 'sayer', host: true, builtins: true})
      const list = (count, make) => Array.from({length: count}, (_, index) => make(index))
      async function time(rounds, app, argv, options) {
        const samples = []
        for (let round = 0; round < rounds; round++) {
          const start = performance.now()
          const {exitCode, output} = await new SayerTestClient(app).invoke(argv, options)
          samples.push(performance.now() - start)
          if (exitCode !== 0) throw new Error(output)
        }
        return samples.sort((a, b) => a - b)[rounds >> 1]
      }
      function doctor(count) {
        const cwd = 'aliases-' + count
        mkdirSync(cwd, {recursive: true})
        const aliases = Object.fromEntries(list(count, (index) => ['a' + index, 'config show']))
        writeFileSync(cwd + '/.sayerrc.json', JSON.stringify({aliases}))
        return time(5, host, ['doctor'], {cwd})
      }
      const rows = []
      for (const [title, count, measure] of [
        ['arguments', 10_000, (count) => time(15, single, list(count, String))],
        ['repeated options', 10_000, (count) => time(15, single, list(count, (index) => '--tag=' + index))],
        ['steps of a chain', 1000, (count) => time(5, chain, list(count, (index) => ['step', String(index)]).flat())],
        ['aliases in doctor', 1000, doctor],
      ]) rows.push([count.toLocaleString('en') + ' ' + title, await measure(count), await measure(count * 10)])
      console.log(JSON.stringify(rows))`,
  }
  return withZod(new Project({...files, ...stockOclif()}, {folder, config: null}))
}

/** An app with its commands in a folder, bundled in both formats. */
function bundled(count) {
  const commands = names(count).map((name) => [`commands/${name}.ts`, sayerCommand(name)])
  const app = new App(Object.fromEntries(commands), {bin: installedBin()})
  for (const format of ['cjs', 'mjs']) app.output(`bundle cli.ts --output acme.${format}`)
  console.log(`A bundle of ${count} commands has ${Math.round(fs.statSync(app.path('acme.cjs')).size / 1000)} kB.`)
  return app
}

/** Sixty classes with decorator metadata, each of which is given the two before it, as services of NestJS are. */
function decoratedProject() {
  const service = (number, edit = 0) => {
    const needed = [number - 1, number - 2].filter((other) => other >= 0)
    return `import {Injectable} from './injectable'
      ${needed.map((other) => `import {Service${other}} from './service-${other}'`).join('\n')}
      @Injectable() export class Service${number} {
        constructor(${needed.map((other) => `readonly s${other}: Service${other}`)}) {}
        size(): number { return ${edit} }
      }`
  }
  const project = sayerProject(1, {type: 'commonjs'})
  project.write({
    'tsconfig.json': {compilerOptions: {target: 'es2022', experimentalDecorators: true, emitDecoratorMetadata: true}},
    'src/injectable.ts': 'export const Injectable = () => (_: unknown) => {}',
    ...Object.fromEntries(Array.from({length: 60}, (_, number) => [`src/service-${number}.ts`, service(number)])),
    'plugins/greet.ts': `import '../src/service-59'\n${sayerCommand('greet')}`,
  })
  fs.mkdirSync(project.path('node_modules'))
  fs.symlinkSync(join(ROOT, 'node_modules/typescript'), project.path('node_modules/typescript'))
  let edits = 0
  return {project, editLeaf: () => project.write({'src/service-0.ts': service(0, ++edits)})}
}

/** The times of a command that is typed, and of the same as a tool of a running MCP server, taken in turn. */
export async function timesOfToolCalls(node, rounds) {
  const project = sayerProject(200)
  await sleep(2100)
  const client = new Client({name: 'bench', version: '1'})
  const server = {command: node, args: [project.bin, 'mcp'], cwd: project.folder, env: project.env}
  await client.connect(new StdioClientTransport(server))
  await client.listTools()
  const ways = [
    () => project.exec(node, [project.bin, 'greet', '--name', 'Ada']).stdout,
    async () => (await client.callTool({name: 'greet', arguments: {name: 'Ada'}})).content[0].text,
  ]
  const times = ways.map(() => [])
  // The first two rounds fill the caches.
  for (let round = -2; round < rounds; round++) {
    for (const [index, way] of ways.entries()) {
      const start = performance.now()
      const printed = await way()
      if (round >= 0) times[index].push(performance.now() - start)
      if (!printed.includes(GREET.expected)) throw new Error(`A tool call went wrong: ${printed}`)
    }
  }
  await client.close()
  return times
}

const COMMANDER = 'commander, as an ES module'

/** What the benchmark runs. Each workload is compared with the one that `against` names. */
export function workloads(node) {
  const project = programs()
  const program = (title, script, against = COMMANDER) => {
    return {title, project, args: [script, GREET.args].flat(), expected: GREET.expected, against}
  }
  const sayer = (title, project, args = ['hi'], expected = GREET.expected) => {
    return {title: `sayer: ${title}`, project, args: [project.bin, ...args], expected, against: COMMANDER}
  }
  const [large, edited, uncached] = [sayerProject(1000), sayerProject(10), sayerProject(1000)]
  const importing = withZod(sayerProject(1000))
  importing.write({'plugins/greet.ts': USING_ZOD + sayerCommand('greet')})
  const [small, big] = [bundled(10), bundled(1000)]
  small.exec(node, [small.bin, 'bundle', 'cli.ts', '--output', 'acme', '--executable'])
  const bundle = (title, project, file, {args, expected} = GREET) => {
    const against = file.endsWith('.mjs') ? COMMANDER : 'commander, as CommonJS'
    return {title: `bundle: ${title}`, project, args: [file, ...args], expected, against}
  }
  const scripts = sayerProject(10)
  scripts.write({
    'package.json': {type: 'module', scripts: {nothing: 'exit 0'}},
    '.sayerrc.yaml': `${scripts.read('.sayerrc.yaml')}\nscripts: true`,
  })
  const npmCli = fs.realpathSync(scripts.exec('sh', ['-c', 'command -v npm']).stdout.trim())
  const decorated = decoratedProject()
  const withoutCache = (workload) => {
    return {...workload, prepare: () => fs.rmSync(workload.project.env.SAYER_CACHE_DIR, {recursive: true, force: true})}
  }
  let edits = 0
  return {
    warm: [
      {...program('empty script', 'empty.cjs'), expected: ''},
      program(COMMANDER, 'commander.mjs'),
      program('commander, as CommonJS', 'commander.cjs'),
      program('commander, importing zod', 'commander-zod.mjs'),
      program('commander under tsx', [join(ROOT, 'node_modules/.bin/tsx'), 'commander.mts']),
      program('stricli, as an ES module', 'stricli.mjs'),
      program('stock oclif, with a manifest', 'oclif/run.js'),
      program('Sayer app in code, as an ES module', 'sayer.mjs'),
      program('Sayer app in code, as CommonJS', 'sayer.cjs', 'commander, as CommonJS'),
      bundle('10 commands, as an ES module', small, 'acme.mjs'),
      bundle('10 commands, as CommonJS', small, 'acme.cjs'),
      {...bundle('10 commands, as an executable', small, 'acme'), isExecutable: true},
      bundle('1,000, as an ES module', big, 'acme.mjs'),
      bundle('1,000, as CommonJS', big, 'acme.cjs'),
      bundle('--help among 1,000, as an ES module', big, 'acme.mjs', {args: ['--help'], expected: 'Run task-998.'}),
      bundle('--help among 1,000, as CommonJS', big, 'acme.cjs', {args: ['--help'], expected: 'Run task-998.'}),
      sayer('one command among 10', sayerProject(10)),
      sayer('among 1,000', large),
      sayer('among 1,000, in a CommonJS package', sayerProject(1000, {type: 'commonjs'})),
      {...sayer('among 1,000, importing zod', importing), against: 'commander, importing zod'},
      {
        title: 'npm run, of an empty script',
        project: scripts,
        args: [npmCli, 'run', 'nothing'],
        expected: '> nothing',
        against: COMMANDER,
      },
      {...sayer('the same package script', scripts, ['nothing'], '> nothing'), against: 'npm run, of an empty script'},
      sayer('among 10,000', sayerProject(10_000)),
      sayer('among 10, with 20 plugins installed', sayerProject(10, {packages: 20})),
      sayer('--help among 1,000', large, ['--help'], 'Run task-998.'),
      sayer('one TAB among 1,000', large, ['__complete', 'fish', 'task-'], 'Run task-998.'),
      {
        ...sayer('first run after editing the command', edited),
        prepare: () => writeFiles(edited.folder, {'plugins/greet.ts': sayerCommand(`edit ${++edits}`)}),
      },
    ],
    cold: [
      withoutCache(sayer('first --help among 1,000, empty cache', uncached, ['--help'], 'Run task-998.')),
      withoutCache(
        sayer('the same in a CommonJS package', sayerProject(1000, {type: 'commonjs'}), ['--help'], 'Run task-998.'),
      ),
      withoutCache(sayer('60 decorated classes, empty cache', decorated.project)),
      {...sayer('the same after editing the innermost', decorated.project), prepare: decorated.editLeaf},
    ],
    scaling: {title: 'scaling', project, args: ['scaling.mjs'], expected: 'arguments'},
  }
}
