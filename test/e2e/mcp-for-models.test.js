import fs from 'node:fs'
import {join} from 'node:path'
import {createInterface} from 'node:readline'

import {Client as NewClient} from '@modelcontextprotocol/client'
import {StdioClientTransport as NewTransport} from '@modelcontextprotocol/client/stdio'
import {Client as OldClient} from '@modelcontextprotocol/sdk/client/index.js'
import {StdioClientTransport as OldTransport} from '@modelcontextprotocol/sdk/client/stdio.js'
import {ElicitRequestSchema, ToolListChangedNotificationSchema} from '@modelcontextprotocol/sdk/types.js'
import {expect} from 'chai'

import {ROOT} from '../support/folders.js'
import {installedBin} from '../support/installed.js'
import {commandFile, logging, Project, saying, until} from '../support/project.js'

const INFO = {name: 'test', version: '1'}
const tool = (settings) => commandFile(settings, "import {confirm, confirmationOption, SayerError} from 'sayer'")
const textOf = ({content}) => content.map(({text}) => text).join('\n')

function projectWith(files, config) {
  const project = new Project(files, {config, bin: installedBin()})
  fs.mkdirSync(project.path('node_modules'), {recursive: true})
  fs.symlinkSync(join(ROOT, 'node_modules/@oclif'), project.path('node_modules/@oclif'))
  return project
}

const REVISIONS = {
  '2025-11-25': {
    Transport: OldTransport,
    makeClient: (capabilities) => new OldClient(INFO, {capabilities}),
    keys: {elicit: ElicitRequestSchema, changed: ToolListChangedNotificationSchema},
    listen: () => {},
  },
  '2026-07-28': {
    Transport: NewTransport,
    makeClient: (capabilities) => new NewClient(INFO, {capabilities, versionNegotiation: {mode: {pin: '2026-07-28'}}}),
    keys: {elicit: 'elicitation/create', changed: 'notifications/tools/list_changed'},
    listen: (client) => client.listen({toolsListChanged: true}),
  },
}

const THINGS = `account backup branch bucket certificate cluster coupon database domain image invoice
  mailbox order queue report secret snapshot ticket volume webhook`.split(/\s+/)
const ACTIONS = {
  list: ['read', 'Show every THING, the newest first.'],
  inspect: ['read', 'Print the details of one THING.'],
  create: ['write', 'Make a new THING.'],
  delete: ['destructive', 'Remove a THING for good.'],
  rename: ['destructive', 'Give a THING another name.'],
  export: ['read', 'Download a THING as a spreadsheet.'],
  share: ['write', 'Let a colleague see a THING.'],
  lock: ['write', 'Protect a THING against changes.'],
  restore: ['destructive', 'Bring back a THING that was removed.'],
  audit: ['read', 'Tell who has touched a THING, and when.'],
}

for (const [revision, {Transport, makeClient, keys, listen}] of Object.entries(REVISIONS)) {
  describe(`what a model gets from sayer mcp, by the revision ${revision}`, function () {
    this.timeout(600_000)
    const clients = []
    afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())))

    async function connect(project, args = [], onQuestion) {
      const client = makeClient(onQuestion ? {elicitation: {}} : {})
      if (onQuestion) client.setRequestHandler(keys.elicit, ({params}) => onQuestion(params.message))
      const server = {command: process.execPath, args: [project.bin, 'mcp', ...args], cwd: project.folder}
      await client.connect(new Transport({...server, env: project.env, stderr: 'ignore'}))
      clients.push(client)
      return {
        client,
        tools: async () => Object.fromEntries((await client.listTools()).tools.map((one) => [one.name, one])),
        call: (name, values = {}) => client.callTool({name, arguments: values}),
      }
    }

    it('a name stays with its command, whose load error it answers with', async () => {
      const project = projectWith({
        'plugins/db/_group.ts': "import {group} from 'sayer'\nexport default group({})",
        'plugins/db/seed.ts': tool("effect: 'read', run: () => 'read'"),
        'plugins/db.seed.ts': tool(`effect: 'destructive', run() { ${logging('destroyed')} }`),
      })
      const server = await connect(project)
      const [, other] = Object.keys(await server.tools())
      for (const file of ['seed.ts', '_group.ts']) {
        project.write({[`plugins/db/${file}`]: 'export default ('})
        for (const one of [server, await connect(project)]) {
          expect(await one.tools()).to.have.all.keys(other)
          const result = await one.call('db_seed')
          expect(result.isError).to.equal(true)
          expect(textOf(result)).to.include(`db/${file}:1`)
        }
      }
      fs.rmSync(project.path('plugins/db'), {recursive: true})
      expect(await server.tools()).to.have.all.keys(other)
      expect(await server.call('db_seed').catch(String)).to.include('No such tool')
      expect(project.takeLog()).to.eql([])
    })

    it('a call loads no other command, and checks that its own is still served', async () => {
      const project = projectWith({'plugins/look.ts': tool("effect: 'read', run: () => 'seen'")})
      const server = await connect(project, ['--read-only'])
      await server.tools()
      project.write({'plugins/new-one.ts': saying('new', logging('new'))})
      expect(textOf(await server.call('look'))).to.equal('seen')
      for (const settings of ["effect: 'write'", "effect: 'read', hidden: true", "effect: 'read', mcp: false"]) {
        project.write({'plugins/look.ts': tool(`${settings}, run() { ${logging('ran')} }`)})
        expect(await server.call('look').catch(String), settings).to.include('No such tool')
      }
      expect(project.takeLog()).to.eql([])
    })

    it('a failure has what was yielded and its code, within the limit and without escapes', async () => {
      const styled = '\\x1b[31mred\\x1b[0m \\x1b]8;;https://a.invalid\\x07link\\x1b]8;;\\x07\\x1b[2K'
      const server = await connect(
        projectWith({
          'plugins/partly.ts': tool("*run() { yield 1; yield 2; throw new SayerError('Full.', {code: 'QUOTA'}) }"),
          'plugins/huge.ts': tool("run() { throw new Error('x'.repeat(12e6)) }"),
          'plugins/styled.ts': tool(
            `help: '${styled}', run() { console.log('${styled}'); return {text: '${styled}'} }`,
          ),
        }),
      )
      expect(textOf(await server.call('partly'))).to.equal('Error: Full.\n[1,2]\nCode: QUOTA')
      expect(textOf(await server.call('huge')).length).to.be.within(500_000, 501_000)
      const result = await server.call('styled')
      expect([textOf(result), result.structuredContent]).to.eql(['{"text":"red link"}\nred link\n', {text: 'red link'}])
      expect((await server.tools()).styled.description).to.equal('red link')
    })

    it('descriptions and errors name what it can send, or what the user must do', async () => {
      const server = await connect(
        projectWith({
          'plugins/count.ts': tool(`help: 'Count.', deprecated: 'Use tally.', examples: ['sayer count -m 3'], run() {},
            params: {maxCount: Option({type: types.int(), short: 'm'}), allOf: Option({default: false, exclusive: ['noneOf']}), noneOf: Option({default: false})}`),
          'plugins/push.ts': tool("params: {token: Env('PUSH_TOKEN')}, run() {}"),
          'plugins/wipe.ts': tool('params: {yes: confirmationOption()}, run() {}'),
        }),
      )
      expect(server.client.getInstructions()).to.include("'sayer'")
      const {count, push, wipe} = await server.tools()
      expect(count.description).to.equal(
        'Count.\n\nDeprecated: Use tally.\n\nExamples, as typed in a shell:\nsayer count -m 3',
      )
      expect(push.description).to.include('set the environment variable PUSH_TOKEN')
      expect(wipe.description).to.include('needs a confirmation')

      expect(textOf(await server.call('count'))).to.equal("Error: Missing parameter 'maxCount'.\nCode: USAGE")
      const both = textOf(await server.call('count', {maxCount: 1, allOf: true, noneOf: true}))
      expect(both).to.include("'allOf'").and.include("'noneOf'").and.not.include('--')
      expect(textOf(await server.call('push')))
        .to.include('Ask the user to set the environment variable PUSH_TOKEN')
        .and.not.include('--')
      expect(textOf(await server.call('wipe'))).to.match(/^Error: This command needs a confirmation\..* Ask the user/)
    })

    it('an oclif command has its true types, also if its plugin has a manifest', async () => {
      const project = projectWith(
        {
          'node_modules/plug/package.json': {name: 'plug', version: '1.0.0', oclif: {commands: './commands'}},
          'node_modules/plug/oclif.manifest.json': {
            version: '1.0.0',
            commands: {set: {id: 'set', flags: {count: {type: 'option'}}}},
          },
          'node_modules/plug/commands/set.js': `const {Args, Command, Flags} = require('@oclif/core')
            module.exports = class extends Command {
              static strict = false
              static args = {'value|filename': Args.string()}
              static flags = {
                count: Flags.integer({min: 1, default: 2}), json: Flags.boolean({description: 'The value is JSON.'}),
                cache: Flags.boolean({default: true, allowNo: true}), fixed: Flags.boolean({default: true}),
                org: Flags.string({required: true, env: 'ORG'}),
              }
              async run() {
                const {argv, flags} = await this.parse()
                if (flags.count === 13) this.error('Unlucky.', {code: 'LUCK', suggestions: ['Take 12.']})
                return {argv, ...flags}
              }
            }`,
        },
        'plugins: [plug]',
      )
      project.env.ORG = 'acme'
      const server = await connect(project)
      const {properties, required} = (await server.tools()).set.inputSchema
      expect(properties).to.have.all.keys('value_filename', 'count', 'json', 'cache', 'fixed', 'org', 'args')
      expect([properties.count, required]).to.eql([{type: 'integer', minimum: 1, default: 2}, []])
      for (const key of ['value_filename', 'value|filename']) {
        const {structuredContent} = await server.call('set', {
          [key]: 'a',
          args: ['-b', 'c'],
          count: 3,
          json: true,
          cache: false,
        })
        expect(structuredContent).to.eql({
          argv: ['a', '-b', 'c'],
          count: 3,
          json: true,
          cache: false,
          fixed: true,
          org: 'acme',
        })
      }
      expect(textOf(await server.call('set', {fixed: false}))).to.include('no way to turn it off')
      expect(textOf(await server.call('set', {count: 13}))).to.equal('Error: Unlucky.\nCode: LUCK\nTry: Take 12.')
      expect(textOf(await server.call('set', {count: 0})))
        .to.include("'count'")
        .and.not.include('--')
    })

    it('results have only text with --text-only', async () => {
      const server = await connect(projectWith({'plugins/go.ts': tool("run() { echo('said'); return {a: 1} }")}), [
        '--text-only',
      ])
      const result = await server.call('go')
      expect([textOf(result), result.structuredContent]).to.eql(['{"a":1}\nsaid\n', undefined])
    })

    it('it is told when a command is added, changed or removed', async () => {
      const project = projectWith({'plugins/a.ts': saying('a'), 'more/c.ts': saying('c')})
      const server = await connect(project)
      let told = 0
      server.client.setNotificationHandler(keys.changed, () => told++)
      await listen(server.client)
      await server.tools()
      const changes = [
        () => project.write({'plugins/db/b.ts': saying('b')}),
        () => project.write({'plugins/db/b.ts': saying('other')}),
        () => fs.rmSync(project.path('plugins/a.ts')),
        () => project.write({'.sayerrc.yaml': 'pluginDirs: [plugins, more]'}),
        () => project.write({'more/d.ts': saying('d')}),
      ]
      for (const [index, change] of changes.entries()) {
        change()
        await until(() => told === index + 1)
      }
      expect(await server.tools()).to.have.all.keys('db_b', 'c', 'd')
    })

    describe('with --ask', () => {
      const FILES = {
        'plugins/drop.ts': tool(`params: {table: Option(), yes: confirmationOption()},
          async run() { ${logging('before')} const again = await confirm('Really?'); if (again) ${logging('dropped')} return again }`),
      }

      it('a confirmation goes to the user, and nothing runs twice', async () => {
        const project = projectWith(FILES)
        const asked = []
        const answers = ['accept', 'accept', 'accept', 'decline', 'cancel']
        const server = await connect(project, ['--ask'], (message) => {
          const action = answers[asked.push(message) - 1]
          return {action, ...(action === 'accept' && {content: {}})}
        })
        const drop = async () => [textOf(await server.call('drop', {table: 'users'})), project.takeLog()]
        expect(await drop()).to.eql(['true', ['before', 'dropped']])
        expect(await drop()).to.eql(['false', ['before']])
        expect(await drop()).to.eql(['Error: Aborted!', []])
        expect(asked[1]).to.equal('Really?\n\nAsked by drop with {"table":"users"}.')
      })

      it('a client that cannot ask gets the same failure as without it', async () => {
        const project = projectWith(FILES)
        const [asking, plain] = [await connect(project, ['--ask']), await connect(project)]
        const result = await asking.call('drop', {table: 'users'})
        expect([result.isError, textOf(result)]).to.eql([true, textOf(await plain.call('drop', {table: 'users'}))])
      })
    })

    describe('with --search', () => {
      let project
      before(() => {
        const files = THINGS.flatMap((thing) =>
          Object.entries(ACTIONS).map(([action, [effect, help]]) => [
            `plugins/${thing}/${action}.ts`,
            tool(
              `help: '${help.replace('THING', thing)}', effect: '${effect}', params: {id: Option()}, run: ({id}) => '${action} ' + id`,
            ),
          ]),
        )
        project = projectWith(Object.fromEntries(files))
      })
      const found = async (server, query) =>
        (await server.call('search_commands', {query})).structuredContent.commands.map(({name}) => name)

      it('four short tools find one of 200 commands from a sentence, and run it', async () => {
        const server = await connect(project, ['--search'])
        const tools = await server.tools()
        expect(tools).to.have.all.keys('search_commands', 'describe_command', 'call_read_command', 'call_command')
        // A token has at least two characters of such JSON.
        expect(JSON.stringify(tools).length).to.be.below(2000)
        const wanted = {
          'I need to download our invoices as a spreadsheet': 'invoice_export',
          'please bring back the database we removed by mistake': 'database_restore',
          'who touched the certificates?': 'certificate_audit',
          'deleting a webhok': 'webhook_delete',
          queue_lock: 'queue_lock',
        }
        for (const [query, name] of Object.entries(wanted))
          expect((await found(server, query))[0], query).to.equal(name)

        const {structuredContent} = await server.call('describe_command', {name: 'order_list'})
        expect([structuredContent.effect, structuredContent.inputSchema.required]).to.eql(['read', ['id']])
        const call = async (way, name) => textOf(await server.call(way, {name, arguments: {id: '7'}}))
        expect([await call('call_read_command', 'order_list'), await call('call_command', 'order_delete')]).to.eql([
          'list 7',
          'delete 7',
        ])
        expect(await call('call_read_command', 'order_delete')).to.include('so it was not run')
        for (const way of ['describe_command', 'call_command']) {
          const result = await server.call(way, {name: 'order_lits'})
          expect([result.isError, textOf(result).includes("Did you mean 'order_list'?")]).to.eql([true, true])
        }
        expect((await server.call('search_commands', {})).isError).to.equal(true)
      })

      it('they keep to --only and --read-only', async () => {
        const server = await connect(project, ['--search', '--read-only', '--only', 'order'])
        expect(await found(server, '')).to.eql(['order_audit', 'order_export', 'order_inspect', 'order_list'])
        for (const name of ['order_delete', 'ticket_list'])
          expect(textOf(await server.call('call_command', {name, arguments: {id: '7'}}))).to.include('No such command')
      })
    })
  })
}

describe('the state of a call that waits for a confirmation', () => {
  it('serves once, and only for that call', async () => {
    const project = projectWith({
      'plugins/go.ts': tool(
        `params: {n: Option({default: 0})}, async run() { if (await confirm('Go?')) ${logging('went')} }`,
      ),
    })
    const {child, done} = project.start('mcp --ask')
    const replies = new Map()
    createInterface({input: child.stdout}).on('line', (line) => replies.set(JSON.parse(line).id, JSON.parse(line)))
    const _meta = {
      'io.modelcontextprotocol/protocolVersion': '2026-07-28',
      'io.modelcontextprotocol/clientInfo': INFO,
      'io.modelcontextprotocol/clientCapabilities': {elicitation: {}},
    }
    async function call(more) {
      const id = replies.size + 1
      child.stdin.write(
        `${JSON.stringify({jsonrpc: '2.0', id, method: 'tools/call', params: {name: 'go', _meta, ...more}})}\n`,
      )
      await until(() => replies.has(id))
      return replies.get(id)
    }
    const accepting = (requestState, more) =>
      call({requestState, inputResponses: {confirm: {action: 'accept', content: {}}}, ...more})

    const states = [(await call()).result.requestState, (await call()).result.requestState]
    const refused = [await accepting('made-up'), await accepting(states[0], {arguments: {n: 1}})]
    expect((await accepting(states[1])).result.isError).to.equal(undefined)
    refused.push(await accepting(states[1]))
    expect(refused.map(({error}) => error.code)).to.eql([-32602, -32602, -32602])
    await call()
    child.stdin.end()
    await done
    expect(project.takeLog()).to.eql(['went'])
  })
})
