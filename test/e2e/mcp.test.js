import fs from 'node:fs'
import {join} from 'node:path'

import {Client as NewClient} from '@modelcontextprotocol/client'
import {StdioClientTransport as NewTransport} from '@modelcontextprotocol/client/stdio'
import {Client as OldClient} from '@modelcontextprotocol/sdk/client/index.js'
import {StdioClientTransport as OldTransport} from '@modelcontextprotocol/sdk/client/stdio.js'
import {AjvJsonSchemaValidator} from '@modelcontextprotocol/server/validators/ajv'
import {expect} from 'chai'
import fc from 'fast-check'
import {Sayer} from 'sayer'

import {ROOT} from '../support/folders.js'
import {installedBin} from '../support/installed.js'
import {invoke} from '../support/invoke.js'
import {commandFile, logging, Project, saying, until} from '../support/project.js'

const MORE = "import {confirm, confirmationOption, exec, JsonParam, progress, silentParam} from 'sayer'"
const tool = (settings, before = '') => commandFile(settings, `${MORE}\n${before}`)
const LONG = 'x'.repeat(70)

const FILES = {
  '.env': 'REGION=eu',
  'guard.ts': "export default (ctx) => { if (ctx.params.steps === 13) throw new Error('unlucky') }",
  'plugins/_group.ts':
    "import {group, Option} from 'sayer'\nexport default group({params: {verbose: Option({default: false, global: true})}})",
  'plugins/db/_group.ts':
    "import {group, Option} from 'sayer'\nexport default group({params: {url: Option(), steps: Option({default: 0})}, run(p, ctx) { ctx.obj = p }})",
  'plugins/db/migrate.ts': tool(`help: 'Migrate.', effect: 'write',
    params: {steps: Argument({type: types.int({min: 1, max: 20}), help: 'How many.'}), region: Option({envvar: 'REGION'}), token: Env('TOKEN', {default: ''}),
      inner: Option({hidden: true, default: ''}), quiet: silentParam(Option({default: ''}))},
    run: ({steps, region}, ctx) => ({steps, region, ...ctx.obj && {group: ctx.obj}})`),
  'plugins/values.ts': tool(
    `effect: 'read', run: (values) => ({...values}), params: {
      text: Argument(), words: Argument({type: types.list()}), tags: Option({type: types.set(), delimiter: ','}), count: Option({count: true}),
      whole: Option({default: 1}), real: Option({type: types.float({min: 0, minOpen: true}), default: 1}), on: Option({default: true}),
      level: Option({type: types.choice([1, 2]), default: 1}), mode: Option({switches: {'--a': 'a', '--b': 'b'}, default: 'a'}),
      pair: Option({type: types.tuple(types.string(), types.int()), default: ['a', 1]}), map: Option({type: types.dict(types.string(), types.int())}),
      color: Option({default: 'no', flagValue: 'yes'}), path: Option({type: types.path(), default: '.'}), any: JsonParam({default: 0}),
      tree: JsonParam({schema: Tree, default: {kids: []}})}`,
    "import {z} from 'zod'\nconst Tree = z.object({get kids() { return z.array(Tree) }})",
  ),
  'plugins/noisy.ts': tool(
    "async run() { console.log('x'.repeat(100_000)); await exec('sh', ['-c', 'cat; echo child']); setInterval(() => {}, 1000); return 'done' }",
    "console.log('loading')",
  ),
  'plugins/quit.ts': tool('run: () => process.exit(3)'),
  'plugins/wipe.ts': tool(
    "effect: 'destructive', params: {yes: confirmationOption()}, run: async () => confirm('Really?')",
  ),
  'plugins/save.ts': tool(
    "params: {to: Option({type: types.file({mode: 'w'})})}, run: ({to}) => void to.write('saved')",
  ),
  'plugins/slow.ts': tool(
    `async run(_, ctx) { ctx.onClose(() => { ${logging('cleaned')} }); ${logging('started')} await exec('sleep', ['60']) }`,
  ),
  'plugins/steps.ts': tool(
    "async *run() { for (const n of progress([1, 2], {label: 'Counting'})) yield n; await new Promise((done) => setTimeout(done, 100)) }",
  ),
  'plugins/plain.ts': `import {Args, Command, Flags} from '@oclif/core'
    export default class extends Command {
      static args = {word: Args.string({required: true})}
      static flags = {note: Flags.string(), loud: Flags.boolean()}
      async run() { const {args, flags} = await this.parse(); this.log('plain'); return {...args, ...flags} }
    }`,
  'plugins/db-migrate.ts': saying('other'),
  'plugins/db.migrate.ts': saying('third'),
  [`plugins/${LONG}.ts`]: saying('long'),
  'plugins/secret.ts': tool('hidden: true, run() {}'),
  'plugins/human.ts': tool('mcp: false, run() {}'),
}

function makeProject() {
  const project = new Project(FILES, {
    config: 'envFiles: .env\nhooks: {before: ./guard.ts}\ndefaults: {db: {url: local}}',
    bin: installedBin(),
  })
  fs.mkdirSync(project.path('node_modules'))
  for (const name of ['zod', '@oclif'])
    fs.symlinkSync(join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`))
  return project
}

const INFO = {name: 'test', version: '1'}
const CLIENTS = {
  '2025-11-25': () => [
    new OldClient(INFO),
    OldTransport,
    (client, request, options) => client.callTool(request, undefined, options),
  ],
  '2026-07-28': () => [
    new NewClient(INFO, {versionNegotiation: {mode: {pin: '2026-07-28'}}}),
    NewTransport,
    (client, ...args) => client.callTool(...args),
  ],
}

for (const [revision, makeClient] of Object.entries(CLIENTS)) {
  describe(`sayer mcp, by the revision ${revision}`, function () {
    this.timeout(600_000)
    let project
    let server
    async function connect(...args) {
      const [client, Transport, callTool] = makeClient()
      const command = {command: process.execPath, args: [project.bin, 'mcp', '--cwd', project.folder, ...args]}
      await client.connect(new Transport({...command, cwd: '/', env: project.env, stderr: 'ignore'}))
      return {
        close: () => client.close(),
        tools: async () => Object.fromEntries((await client.listTools()).tools.map((one) => [one.name, one])),
        call: (name, values = {}, options) => callTool(client, {name, arguments: values}, options),
      }
    }
    const errorOf = async (...args) => {
      const {isError, content} = await server.call(...args)
      expect(isError).to.equal(true)
      return content[0].text
    }
    before(async () => {
      project = makeProject()
      server = await connect()
    })
    after(() => server.close())

    it('lists what is offered, under names that every client takes', async () => {
      const tools = await server.tools()
      const names = Object.keys(tools)
      expect(names.map((name) => name.replace(/-[\da-f]{8}$/, '-#'))).to.have.members(
        `db_migrate db_migrate-# db-migrate ${LONG.slice(0, 55)}-# noisy plain quit save slow steps values wipe`.split(
          ' ',
        ),
      )
      expect(tools.db_migrate).to.deep.include({
        description: 'Migrate.',
        annotations: {readOnlyHint: false, destructiveHint: false},
      })
      expect(tools.db_migrate.inputSchema).to.eql({
        type: 'object',
        properties: {
          steps: {type: 'integer', minimum: 1, maximum: 20, description: 'How many.'},
          region: {type: 'string'},
          url: {type: 'string'},
          db_steps: {type: 'integer', minimum: -(2 ** 53 - 1), maximum: 2 ** 53 - 1, default: 0},
          verbose: {type: 'boolean', default: false},
        },
        required: ['steps'],
        additionalProperties: false,
      })
      expect(tools.wipe.inputSchema.properties).to.have.all.keys('verbose')
    })

    it('runs a call through groups, config, variables and hooks, and tells its failures', async () => {
      const {structuredContent, content} = await server.call('db_migrate', {steps: 2, db_steps: 5})
      expect(structuredContent).to.eql({steps: 2, region: 'eu', group: {url: 'local', steps: 5}})
      expect(JSON.parse(content[0].text)).to.eql(structuredContent)
      const calls = [{steps: 13}, {steps: 21}, {}, {steps: 1, token: 'x'}, {steps: 1, region: 5}]
      expect(await Promise.all(calls.map((values) => errorOf('db_migrate', values)))).to.eql([
        'Error: unlucky',
        "Error: Invalid value for 'steps': '21' is not in the range 1 to 20.",
        "Error: Missing parameter 'steps'.",
        "Error: No such parameter 'token'.",
        "Error: Invalid value for 'region': it takes text.",
      ])
      for (const name of ['secret', 'human', 'doctor'])
        expect(await server.call(name).catch(String)).to.include('No such tool')
    })

    it('is not harmed by a command that prints, reads, lingers or exits', async () => {
      const {content} = await server.call('noisy')
      expect(content[0].text).to.equal('done')
      expect(content[1].text).to.match(
        /^loading\nx+\n\[\d+ characters were cut here: the limit is 30000\.\]\nx+\nchild\n$/,
      )
      expect(await errorOf('quit')).to.include('code 3')
      expect(await errorOf('wipe')).to.include("'--yes'")
    })

    it('never takes a file for a stream, and runs plain oclif commands', async () => {
      await server.call('save', {to: '-'})
      expect(project.read('-')).to.equal('saved')
      expect(await errorOf('save', {to: '/dev/stdout'})).to.include('is a stream')
      const {structuredContent, content} = await server.call('plain', {word: '--loud', note: 'a b'})
      expect([structuredContent, content[1].text]).to.eql([{word: '--loud', note: 'a b'}, 'plain\n'])
    })

    it("tells of progress, gives a generator's values, and sees an edit at once", async () => {
      const steps = []
      const {structuredContent} = await server.call('steps', {}, {onprogress: (step) => steps.push(step)})
      expect(structuredContent.result).to.eql([1, 2])
      expect(steps.at(-1)).to.include({progress: 2, total: 2, message: 'Counting'})
      project.write({'plugins/db-migrate.ts': saying('edited')})
      expect((await server.call('db-migrate')).content).to.eql([{type: 'text', text: 'edited'}])
    })

    it('cleans up after a call that is cancelled, or whose client leaves', async () => {
      const logged = (text) =>
        until(() => fs.existsSync(project.env.TEST_LOG) && fs.readFileSync(project.env.TEST_LOG, 'utf8') === text)
      const cancelling = new AbortController()
      const other = await connect()
      other.call('slow', {}, {signal: cancelling.signal}).catch(() => {})
      await logged('started\n')
      expect((await other.call('values', {text: 'meanwhile'})).structuredContent.text).to.equal('meanwhile')
      cancelling.abort()
      await logged('started\ncleaned\n')
      other.call('slow').catch(() => {})
      await logged('started\ncleaned\nstarted\n')
      await other.close()
      await logged('started\ncleaned\nstarted\ncleaned\n')
    })

    it('serves less with --only and --read-only, and confirms with --yes', async () => {
      const [some, reading] = await Promise.all([
        connect('--only', 'db', '--only', 'wipe', '--yes'),
        connect('--read-only'),
      ])
      try {
        expect(await some.tools()).to.have.all.keys('db_migrate', 'wipe')
        expect((await some.call('wipe')).structuredContent).to.eql({result: true})
        expect(await reading.tools()).to.have.all.keys('values')
        expect(await reading.call('save', {to: 'x'}).catch(String)).to.include('No such tool')
      } finally {
        await Promise.all([some.close(), reading.close()])
      }
    })

    it('hands any valid input to run as it is', async () => {
      const text = fc.oneof(
        fc.constantFrom('--force', '-', '--', '@notes.txt', '', 'a,b', 'k=v', '--help', '~', '\n'),
        fc.string({unit: 'grapheme'}),
      )
      const whole = fc.maxSafeInteger()
      const input = fc.record(
        {
          text,
          words: fc.array(text),
          tags: fc.uniqueArray(text),
          count: fc.nat(),
          whole,
          real: fc.double({min: Number.MIN_VALUE, noNaN: true, noDefaultInfinity: true}),
          on: fc.boolean(),
          level: fc.constantFrom(1, 2),
          mode: fc.constantFrom('a', 'b'),
          pair: fc.tuple(text, whole),
          map: fc.dictionary(text, whole),
          color: text,
          path: text,
          any: fc.oneof(text, fc.jsonValue()),
          tree: fc.constant({kids: [{kids: []}]}),
        },
        {requiredKeys: ['text']},
      )
      const validate = new AjvJsonSchemaValidator().getValidator((await server.tools()).values.inputSchema)
      expect(validate({text: '', tree: {kids: [{}]}}).valid).to.equal(false)
      const property = fc.asyncProperty(input, async (generated) => {
        const values = JSON.parse(JSON.stringify(generated))
        expect(validate(values).valid).to.equal(true)
        expect((await server.call('values', values)).structuredContent).to.deep.include(values)
      })
      await fc.assert(property, {seed: Number.parseInt(revision), numRuns: 12})
    })
  })
}

describe('the commands, for programs', () => {
  it('docs schema reads them from the index', () => {
    const project = new Project({
      'plugins/db/seed.ts': commandFile(
        "help: 'Seed.', effect: 'write', params: {name: Option()}, run() {}",
        logging('seed'),
      ),
      'plugins/hi.ts': saying('hi'),
    })
    const schema = (words = '') => JSON.parse(project.output(`docs schema ${words}`)).commands
    expect(schema().map(({path}) => path)).to.eql([['db', 'seed'], ['hi']])
    project.takeLog()
    const inputSchema = {
      type: 'object',
      properties: {name: {type: 'string'}},
      required: ['name'],
      additionalProperties: false,
    }
    expect([schema('db'), project.takeLog()]).to.eql([
      [{path: ['db', 'seed'], help: 'Seed.', effect: 'write', inputSchema}],
      [],
    ])
    expect(project.run('docs schema db sede').stderr).to.include("Did you mean 'seed'?")
    expect(project.run('mcp --only hii').stderr).to.include("Did you mean 'hi'?")
  })

  it('the name mcp is taken from no one, and an app must ask for it', async () => {
    const project = new Project({'plugins/migrate.ts': saying('mine')}, {config: 'abbreviations: true'})
    expect(project.output('m')).to.equal('mine')
    project.output('alias set mcp migrate')
    expect([project.output('mcp'), project.run('doctor').status]).to.eql(['mine', 0])
    expect(new Project({'plugins/mcp.ts': saying('own')}).run('doctor').status).to.equal(0)
    const helpWith = async (builtins) =>
      (await invoke(new Sayer({name: 'acme', host: true, builtins}), '--help')).stdout
    expect(await helpWith(true)).not.to.include('mcp')
    expect(await helpWith(['mcp'])).to.include('mcp')
  })

  it('an app in code serves its own', async () => {
    const project = new Project({
      'app.cjs': `const {Option, Sayer} = require(${JSON.stringify(ROOT)})
        const app = new Sayer({name: 'acme', builtins: ['mcp'], params: {stage: Option({default: 'dev'})}})
        app.command('where', {run: (_, ctx) => ctx.paramsOf(app).stage})
        app.run()`,
    })
    const client = new OldClient(INFO)
    await client.connect(
      new OldTransport({
        command: process.execPath,
        args: [project.path('app.cjs'), '--stage', 'qa', 'mcp'],
        env: project.env,
      }),
    )
    const {structuredContent} = await client.callTool({name: 'where'}).finally(() => client.close())
    expect(structuredContent).to.eql({result: 'qa'})
  })
})
