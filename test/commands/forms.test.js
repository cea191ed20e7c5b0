import {Args, Command, Flags} from '@oclif/core'
import {expect} from 'chai'
import {Argument, command, Option, Sayer, SayerBaseCommand} from 'sayer'

import {invoke} from '../support/invoke.js'

describe('the forms of a command', () => {
  class Base extends SayerBaseCommand {
    static params = {verbose: Option({short: 'v', count: true})}
  }
  class SendHTTPReport extends Base {
    static summary = 'Send it.'
    static description = 'Sends the report, at length.'
    static params = {to: Argument()}
    run() {
      this.log('%s of %s', this.ctx.commandPath, this.config.bin)
      return this.params
    }
  }

  it("names a class in kebab-case, inherits its base's parameters, and honours oclif's statics", async () => {
    const app = new Sayer({name: 'app'}).addCommand(SendHTTPReport)
    const {returnValue, stdout} = await invoke(app, 'send-http-report -vv ada')
    expect(returnValue).to.eql({verbose: 2, to: 'ada'})
    expect(stdout).to.match(/^app send-http-report of app\n/)
    expect((await invoke(app, '--help')).stdout).to.include('send-http-report  Send it.')
    expect((await invoke(app, 'send-http-report -h')).stdout).to.include('Sends the report, at length.')
  })

  it('names the short form by its own name, its function, or its mounting', async () => {
    const app = new Sayer({name: 'app'})
      .addCommand(command('named', {run: () => 1}))
      .addCommand(
        command({
          run: function byFunction() {
            return 2
          },
        }),
      )
      .addCommand(command('ignored', {run: () => 3}), 'mounted')
    const results = await Promise.all(['named', 'by-function', 'mounted', 'ignored'].map((name) => invoke(app, name)))
    expect(results.map(({returnValue}) => returnValue)).to.eql([1, 2, 3, undefined])
    expect(() => app.addCommand(command({run() {}}))).to.throw('This command has no name')
  })

  it("extends oclif's own class, with its statics, fields and methods", async () => {
    class Plain extends SayerBaseCommand {
      run() {
        return [this instanceof Command, typeof this.debug, this.parsed, this.ctor === Plain, this.jsonEnabled()]
      }
    }
    for (const [key, value] of Object.entries(Command)) expect(Plain[key], key).to.eql(key === 'flags' ? {} : value)
    const {returnValue} = await invoke(new Sayer({name: 'app'}).addCommand(Plain), 'plain')
    expect(returnValue).to.eql([true, 'function', false, true, false])
    expect([Sayer.name, SayerBaseCommand.name]).to.eql(['Sayer', 'SayerBaseCommand'])
  })

  it('derives oclif flags and args', () => {
    const Upload = command({
      params: {file: Argument(), maxTries: Option({default: 3, short: 'm'}), cache: Option({default: true})},
      run() {},
    })
    expect(Upload.prototype).to.be.instanceOf(SayerBaseCommand)
    expect(Object.getPrototypeOf(SayerBaseCommand).name).to.equal('Command')
    expect(Upload.args.file).to.include({name: 'file', required: true})
    expect(Upload.flags['max-tries']).to.include({type: 'option', char: 'm', default: 3})
    expect(Upload.flags.cache).to.include({type: 'boolean', allowNo: true})
  })

  it('runs a plain oclif command', async () => {
    class Plain extends Command {
      static flags = {name: Flags.string({description: 'Who.'})}
      async run() {
        this.log(`hi ${(await this.parse(Plain)).flags.name}`)
        this.exit(3)
      }
    }
    const app = new Sayer({name: 'app'}).addCommand(Plain)
    expect(await invoke(app, 'plain --name ada')).to.include({output: 'hi ada\n', exitCode: 3})
    expect((await invoke(app, 'plain --help')).stdout).to.include('--name VALUE  Who.')
  })

  it("keeps what oclif's declarations mean when only the base class changes", async () => {
    class Moved extends SayerBaseCommand {
      static hiddenAliases = ['old']
      static args = {name: Args.string()}
      static flags = {
        name: Flags.string({char: 'n', aliases: ['x'], summary: 'For <%= config.bin %>.'}),
        dryRun: Flags.boolean({allowNo: true, aliases: ['dry']}),
        tag: Flags.string({deprecated: {to: 'name', version: 2}}),
      }
      async run() {
        const {args, flags} = await this.parse({flags: {extra: Flags.string({default: 'z'})}})
        return [args.name, flags.name, flags.dryRun, flags.extra].join()
      }
    }
    class Raw extends SayerBaseCommand {
      static strict = false
      run() {
        return this.argv.join()
      }
    }
    const app = new Sayer({name: 'app'}).addCommand(Moved).addCommand(Raw)
    expect((await invoke(app, 'moved a -n=b --no-dry')).output).to.equal('a,b,false,z\n')
    expect((await invoke(app, 'old --x b')).output).to.equal(',b,,z\n')
    expect((await invoke(app, 'moved --tag t')).stderr).to.include("in version 2. Use 'name' instead.")
    expect((await invoke(app, 'moved --help')).stdout).to.include('For app.')
    expect((await invoke(app, 'raw ls -la --color')).output).to.equal('ls,-la,--color\n')
  })

  it("takes oclif's exit(0) for success", async () => {
    class Plain extends Command {
      run = async () => this.exit(0)
    }
    class Ours extends SayerBaseCommand {
      static middleware = [{after: () => console.log('after')}]
      run() {
        this.exit(0)
      }
    }
    const app = new Sayer({name: 'app'}).addCommand(Plain).addCommand(Ours)
    expect(await invoke(app, 'plain')).to.include({exitCode: 0})
    expect(await invoke(app, 'ours')).to.include({exitCode: 0, output: 'after\n'})
  })

  it('prints a string as it is, nothing for undefined, and the rest as JSON', async () => {
    const printed = async (result) => (await invoke({run: async () => result})).stdout
    expect(await printed('100% "%s"')).to.equal('100% "%s"\n')
    expect(await printed(undefined)).to.equal('')
    expect(await printed(null)).to.equal('null\n')
    const data = {set: new Set([1]), map: new Map([['__proto__', 2n ** 64n]]), date: new Date(0)}
    expect(JSON.stringify(JSON.parse(await printed(data)))).to.equal(
      '{"set":[1],"map":{"__proto__":"18446744073709551616"},"date":"1970-01-01T00:00:00.000Z"}',
    )
  })
})
