import {expect} from 'chai'
import {Argument, command, getGroups, group, Option, Sayer, SayerGroup} from 'sayer'

import {folderWith} from '../support/folders.js'
import {invoke} from '../support/invoke.js'

describe('groups', () => {
  let log
  let app
  beforeEach(() => {
    log = []
    const noted = (name) => (values, ctx) => (log.push([name, values, ctx.invokedSubcommand]), name)
    app = new Sayer({
      name: 'acme',
      params: {debug: Option({default: false}), jobs: Option({default: 1})},
      run: noted('acme'),
    })
    app
      .group('db', {params: {url: Option()}, run: noted('db')})
      .command('migrate', {params: {step: Option({default: 1})}, run: noted('migrate')})
  })

  it('take their own parameters, run in order, and print only the last result', async () => {
    expect((await invoke(app, '--debug db --url x migrate --step 2')).stdout).to.equal('migrate\n')
    expect(log).to.eql([
      ['acme', {debug: true, jobs: 1}, 'db'],
      ['db', {url: 'x'}, 'migrate'],
      ['migrate', {step: 2}, undefined],
    ])
    expect((await invoke(app, 'db --url x migrate --debug')).stderr).to.include(
      "No such option '--debug' here. It goes right after 'acme'.",
    )
  })

  for (const [line, usage] of Object.entries({
    '--debug db --url x migrate --help': 'acme db migrate [OPTIONS]',
    'db migrate --help': 'acme db migrate [OPTIONS]',
    'help db migrate': 'acme db migrate [OPTIONS]',
    'db help migrate': 'acme db migrate [OPTIONS]',
    'db -h migrate': 'acme db [OPTIONS] COMMAND [ARGS]...',
    db: 'acme db [OPTIONS] COMMAND [ARGS]...',
    '': 'acme [OPTIONS] COMMAND [ARGS]...',
  })) {
    it(`print help for '${line}' and run nothing`, async () => {
      const {stdout, exitCode} = await invoke(app, line)
      expect([stdout.split('\n')[0], exitCode, log]).to.eql([`Usage: ${usage}`, 0, []])
    })
  }

  for (const [line, message] of Object.entries({
    '--debug': 'Missing command.',
    '--jobs x db': "Invalid value for '--jobs'",
    '--jobs x nope': "Invalid value for '--jobs'",
    'db migrate': "Missing option '--url'.",
    'db --url x migrat': "No such command 'migrat'. Did you mean 'migrate'?",
    'help nope': "No such command 'nope'.",
  })) {
    it(`refuse '${line}'`, async () => {
      const {stderr, exitCode} = await invoke(app, line)
      expect(stderr).to.include(`Error: ${message}`)
      expect(exitCode).to.equal(2)
    })
  }

  it('keep a mounted app whole', async () => {
    const root = new Sayer({name: 'root'}).addCommand(app)
    expect((await invoke(root, 'acme --help')).stdout)
      .to.include('Usage: root acme [OPTIONS] COMMAND')
      .and.include('--debug')
      .and.include('\n  db')
    expect((await invoke(root, 'acme db --url x migrate')).returnValue).to.equal('migrate')
  })

  it('run alone with invokeWithoutCommand', async () => {
    app
      .group('status', {invokeWithoutCommand: true, run: (_, ctx) => `then ${ctx.invokedSubcommand}`})
      .command('all', {run: () => 'all'})
    expect((await invoke(app, 'status')).stdout).to.equal('then undefined\n')
    expect((await invoke(app, 'status all')).stdout).to.equal('all\n')
  })

  it('find hidden, deprecated and aliased commands', async () => {
    app.command('remove', {aliases: ['rm'], hidden: true, deprecated: 'Use drop.', run: (_, ctx) => ctx.infoName})
    expect(await invoke(app, 'rm')).to.include({
      stdout: 'remove\n',
      stderr: "Warning: The command 'remove' is deprecated. Use drop.\n",
    })
    expect((await invoke(app, 'remov')).stderr).not.to.include('Did you mean')
  })

  it('take a unique prefix when abbreviations are on', async () => {
    const git = (abbreviations) => {
      const made = new Sayer({name: 'git', abbreviations})
      for (const name of ['push', 'pop']) made.command(name, {run: (_, ctx) => ctx.commandPath})
      return made
    }
    expect((await invoke(git(true), 'pus')).stdout).to.equal('git push\n')
    expect((await invoke(git(true), 'p')).stderr).to.include("Command 'p' is ambiguous: it could be 'pop', 'push'.")
    expect((await invoke(git(undefined), 'pus')).exitCode).to.equal(2)
  })

  it('are the same for the same name, and scoped to their parent', () => {
    expect(group('shared', {help: 'One.'})).to.equal(group('shared'))
    expect(app.group('db')).to.equal(app.group('db')).and.not.equal(group('db'))
    expect(getGroups()).to.include(group('shared')).and.not.include(app.group('db'))
  })

  it('can make their commands up', async () => {
    class Planets extends SayerGroup {
      listCommands = () => ['mars']
      getCommand = async (name) => (name === 'mars' ? command({help: 'Red.', run: () => name}) : undefined)
    }
    app.addCommand(new Planets('planets'))
    expect((await invoke(app, 'planets mars')).stdout).to.equal('mars\n')
    expect((await invoke(app, 'planets')).stdout).to.include('mars  Red.')
  })

  describe('in a chain', () => {
    function chain(settings) {
      const made = new Sayer({name: 'calc', chain: true, params: {start: Option({default: 0})}, ...settings})
      made.command('add', {
        params: {n: Argument({default: 1}), twice: Option({default: false})},
        run: ({n, twice}) => (log.push(n), twice ? 2 * n : n),
      })
      return made
    }

    it('print each result, or hand them all to the callback', async () => {
      expect((await invoke(chain(), 'add 1 add --twice 2')).stdout).to.equal('1\n4\n')
      const resultCallback = (results, {start}) => results.reduce((sum, n) => sum + n, start)
      expect((await invoke(chain({resultCallback}), '--start 10 add 1 add 2')).stdout).to.equal('13\n')
      expect((await invoke(chain({resultCallback, invokeWithoutCommand: true}), '--start 10')).stdout).to.equal('10\n')
    })

    it('take an alias twice, but not one that leads back to itself', async () => {
      const cwd = folderWith({'.calcrc.yaml': 'aliases: {two: add 2, ever: add 1 ever}'})
      expect((await invoke(chain({host: true}), 'two two', {cwd})).stdout).to.equal('2\n2\n')
      expect((await invoke(chain({host: true}), 'ever', {cwd})).stderr).to.include('loop: ever -> ever')
    })

    it('run no command while a later one is wrong or asks for help', async () => {
      const results = await Promise.all(
        ['add 1 add x', 'add 1 nope', 'add 1 add --help'].map((line) => invoke(chain(), line)),
      )
      expect([results.map(({exitCode}) => exitCode), log]).to.eql([[2, 2, 0], []])
    })
  })
})
