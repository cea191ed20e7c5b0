import {execSync} from 'node:child_process'
import fs from 'node:fs'
import {env as importedEnv} from 'node:process'
import {Readable} from 'node:stream'
import {pipeline} from 'node:stream/promises'

import {expect} from 'chai'
import fc from 'fast-check'
import {
  addBeforeGlobal,
  Argument,
  command,
  echo,
  getCurrentContext,
  getGroups,
  group,
  Inject,
  Sayer,
  State,
} from 'sayer'
import {SayerTestClient} from 'sayer/testing'
import {split} from 'shlex'

import {folderWith, ROOT} from '../support/folders.js'
import {invoke} from '../support/invoke.js'
import {saying} from '../support/project.js'

describe('SayerTestClient', () => {
  it('captures echo, the console and the streams', async () => {
    async function run() {
      echo('echo')
      console.error('console')
      process.stdout.write(Buffer.from('bytes\n'))
      await pipeline(Readable.from(['piped\n']), process.stdout)
      console.log(1)
    }
    expect(await invoke({run})).to.include({
      stdout: 'echo\nbytes\npiped\n1\n',
      stderr: 'console\n',
      output: 'echo\nconsole\nbytes\npiped\n1\n',
    })
  })

  it('takes a bare command or group, under its own name', async () => {
    const greet = command('greet', {params: {name: Argument()}, run: ({name}) => name})
    expect((await new SayerTestClient(greet).invoke('Ada')).stdout).to.equal('Ada\n')
    expect((await new SayerTestClient(greet).invoke()).stderr).to.include('Usage: greet [OPTIONS] NAME')
    const {stdout} = await new SayerTestClient(group({}).addCommand(greet)).invoke('--help')
    expect(stdout).to.match(/^Usage: cli .*[^]*greet/)
  })

  it('gives the error, and never exits the process', async () => {
    const error = new Error('no')
    expect(await invoke({run: () => Promise.reject(error)})).to.include({exitCode: 1, error})
    expect(await invoke({run: () => process.exit(4)})).to.include({exitCode: 4, error: undefined})
    expect(await invoke({run: () => void (process.exitCode = 5)})).to.include({exitCode: 5})
    expect(await invoke({run: () => ((process.exitCode = 6), process.exit())})).to.include({exitCode: 6})
    expect(
      await invoke({
        run: () =>
          Promise.resolve(7)
            .then(process.exit)
            .catch(() => {}),
      }),
    ).to.include({exitCode: 7})
    expect(process.exitCode).to.equal(undefined)
  })

  it('takes stray errors, exit codes and the imported env for the right invocation', async () => {
    const pause = (time) => new Promise((resolve) => setTimeout(resolve, time))
    const runs = [
      () => ((process.exitCode = 3), pause(20)),
      () => pause(5),
      () => void Promise.reject(new Error('stray')),
      () => (setTimeout(() => process.exit(4)), pause(50)),
      () => new Promise((resolve) => process.stdout.end(importedEnv.GIVEN, resolve)),
    ]
    const results = await Promise.all(runs.map((run) => invoke({run}, [], {env: {GIVEN: 'given'}})))
    expect(results.map(({exitCode, output}) => `${exitCode} ${output}`)).to.eql([
      '3 ',
      '0 ',
      '1 Error: stray\n',
      '4 ',
      '0 given',
    ])
  })

  it('keeps pipelines to stdout apart, and passes the environment to child processes', async () => {
    async function* slowly(word) {
      for (const letter of word) yield new Promise((resolve) => setTimeout(resolve, 2, letter))
    }
    const run = () => pipeline(slowly(execSync('echo $WORD').toString()), process.stdout)
    const results = await Promise.all(['a', 'longer'].map((WORD) => invoke({run}, [], {env: {WORD}})))
    expect(results.map(({stdout}) => stdout)).to.eql(['a\n', 'longer\n'])
  })

  it('keeps what a module that Node evaluates once has registered', async () => {
    const source = `import {command, registerMiddleware} from 'sayer'
      registerMiddleware('once', {before: () => console.log('guarded')})
      export default command({middleware: ['once'], run() {}})`
    const folder = folderWith({'commands/go.mjs': source, 'node_modules/.keep': ''})
    fs.symlinkSync(ROOT, `${folder}/node_modules/sayer`)
    const client = new SayerTestClient(new Sayer({name: 'app'}).loadCommandsFrom(`${folder}/commands`))
    expect([(await client.invoke('go')).output, (await client.invoke('go')).output]).to.eql(['guarded\n', 'guarded\n'])
  })

  it('leaves no environment, folder, hook or group behind', async () => {
    const snapshot = () => [
      process.cwd(),
      process.env,
      {...process.env},
      process.stdout.write,
      process.exit,
      getGroups(),
    ]
    const before = snapshot()
    function run() {
      process.env.LEFT = 'over'
      process.chdir('..')
      group('stray')
      addBeforeGlobal(() => echo('stray hook'))
    }
    await invoke({run}, [], {cwd: folderWith(), env: {GIVEN: '1'}})
    expect(snapshot()).to.eql(before)
    expect((await invoke({run() {}})).output).to.equal('')
  })

  it('keeps twenty invocations apart while they all run at once', async () => {
    class Notes extends State {
      items = []
    }
    let arrived = 0
    let open
    const allHere = new Promise((resolve) => (open = resolve))
    async function run({id, notes}) {
      notes.items.push(id)
      if (++arrived === 20) open()
      await allHere
      console.log(getCurrentContext().params.id, process.env.ID, notes.items.join())
    }
    const client = new SayerTestClient(new Sayer({params: {id: Argument(), notes: Inject(Notes)}, run}))
    const ids = Array.from({length: 20}, (_, index) => String(index))
    const results = await Promise.all(ids.map((id) => client.invoke([id], {env: {ID: id}})))
    expect(results.map(({output}) => output)).to.eql(ids.map((id) => `${id} ${id} ${id}\n`))
  })

  it('splits any line into the words that shlex gives, or refuses it as that does', async () => {
    const client = new SayerTestClient(command({allowExtraArgs: true, run: (_, ctx) => ctx.args}))
    const pieces = fc.constantFrom(
      'a',
      'é',
      ' ',
      '\t',
      '\n',
      '\u00a0',
      "'",
      '"',
      "'b c'",
      '"d e"',
      '""',
      '$',
      '$1',
      '\\',
    )
    const outcome = (promise) => promise.catch(() => 'refused')
    const ours = async (line) => (await client.invoke(line)).returnValue
    const theirs = async (line) => split(line)
    for (const parts of fc.sample(fc.array(pieces, {maxLength: 7}), {seed: 1, numRuns: 1000})) {
      const line = parts.join('')
      expect(await outcome(ours(line)), line).to.eql(await outcome(theirs(line)))
    }
  })

  it('gives each invocation its own folder, and offers an isolated one', async () => {
    const client = new SayerTestClient(new Sayer({run: () => fs.promises.realpath('.')}))
    const folders = [folderWith(), folderWith()]
    const results = await Promise.all(folders.map((cwd) => client.invoke([], {cwd})))
    expect(results.map(({returnValue}) => returnValue)).to.eql(folders)
    const [folder, seen] = await client.isolatedFilesystem(async (path) => [path, (await client.invoke()).returnValue])
    expect([seen, fs.existsSync(folder)]).to.eql([folder, false])
  })

  it('drives a host app against a project, with fresh modules each time', async () => {
    const counter = "import {command} from 'sayer'\nlet runs = 0\nexport default command({run: () => ++runs})"
    const cwd = folderWith({
      '.sayerrc.yaml': 'aliases: {h: hi}',
      'plugins/hi.ts': saying('hi'),
      'plugins/count.ts': counter,
    })
    const client = new SayerTestClient(new Sayer({name: 'sayer', host: true}))
    expect((await client.invoke('h', {cwd})).output).to.equal('hi\n')
    expect((await client.invoke('--help', {cwd})).stdout).to.include('hi     Says hi.')
    expect([
      (await client.invoke('count', {cwd})).returnValue,
      (await client.invoke('count', {cwd})).returnValue,
    ]).to.eql([1, 1])
  })
})
