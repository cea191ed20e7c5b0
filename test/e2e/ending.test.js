import fs from 'node:fs'
import {PassThrough} from 'node:stream'

import {expect} from 'chai'
import {Argument, confirmationOption, Option, Sayer, types} from 'sayer'

import {folderWith, ROOT} from '../support/folders.js'
import {invoke} from '../support/invoke.js'
import {commandFile, Project, until} from '../support/project.js'
import {describeWith, Terminal} from '../support/terminal.js'

const IMPORTS = `import {confirm, confirmationOption, getChar, select} from 'sayer'
  const forever = () => setInterval(() => {}, 1000)
  const wait = () => (echo('ready'), new Promise(forever))`
const OUT = "out: Argument({type: types.file({mode: 'w'})})"

describe('the end of a run', () => {
  /** A project with one command for each body. */
  const projectOf = (bodies, params = '') =>
    new Project(
      Object.fromEntries(
        Object.entries(bodies).map(([name, body]) => [
          `plugins/${name}.ts`,
          commandFile(`params: {${params}}, async run(params, ctx) { ${body} }`, IMPORTS),
        ]),
      ),
    )

  it('is the end of the process after a failure, an exit or help, with all output written', () => {
    const project = projectOf({
      throws: "forever(); console.log('x'.repeat(3e6)); throw new Error('x')",
      exits: 'forever(); ctx.exit(3)',
      quits: 'forever(); ctx.exit(0)',
    })
    project.write({
      'plugins/held.ts': commandFile('run() {}', 'setInterval(() => {}, 1000)'),
      'plugins/refuses.ts': `import {SayerBaseCommand} from 'sayer'
        export default class extends SayerBaseCommand { run() { setInterval(() => {}, 1000); this.error('No.') } }`,
    })
    const runs = ['throws', 'exits', 'quits', 'refuses', 'held --help'].map((line) =>
      project.run(line, {timeout: 30_000}),
    )
    expect(runs.map(({status}) => status)).to.eql([1, 3, 0, 2, 0])
    expect(runs[0].stdout).to.have.lengthOf(3e6 + 1)
  })

  it('leaves what a command that succeeds has started', () => {
    expect(projectOf({later: "setTimeout(() => echo('later'), 50)"}).output('later')).to.equal('later')
  })

  it('is the same through main(), for a command, a group or an app', () => {
    const fails = "{run() { setInterval(() => {}, 1000); throw new Error('x') }}"
    const scripts = {
      'one.cjs': [`main(command(${fails}))`],
      'two.cjs': [`main(group({}).addCommand(command(${fails}), 'go'))`, 'go'],
      'three.cjs': [`main(new Sayer(${fails}))`],
    }
    for (const [name, [code, ...args]] of Object.entries(scripts)) {
      const project = new Project({
        [name]: `const {command, group, main, Sayer} = require(${JSON.stringify(ROOT)})\n${code}`,
      })
      const run = (...words) => project.exec(process.execPath, [name, ...words], {timeout: 30_000})
      expect(run(...args)).to.eql({status: 1, stdout: '', stderr: 'Error: x\n'})
      expect(run('--help').stdout).to.include(`Usage: ${name.replace('.cjs', '')} [OPTIONS]`)
    }
  })

  it("is left to a program's own listener, but not to one that only looks on", async () => {
    const own = "process.once('SIGINT', () => setTimeout(() => done('own'), 50))"
    const project = projectOf({
      before: `const end = new Promise((done) => ${own}); ctx.onClose(() => echo('closed')); return Promise.race([end, wait()]).then(() => ctx.exit(5))`,
      after: `ctx.onClose(() => echo('closed')); const end = new Promise((done) => ${own}); return Promise.race([end, wait()]).then(() => ctx.exit(5))`,
      looks: `require(${JSON.stringify(`${ROOT}/node_modules/signal-exit`)}).onExit(() => echo('seen'))
        ctx.onClose(() => new Promise((done) => setTimeout(done, 50)).then(() => echo('closed'))); await wait()`,
    })
    const results = ['before', 'after', 'looks'].map(async (name) => {
      const {child, done, printed} = project.start(name)
      await printed('ready')
      child.kill('SIGINT')
      const {status, signal, stdout} = await done
      return [status ?? signal, stdout]
    })
    expect(await Promise.all(results)).to.eql([
      [5, 'ready\nclosed\n'],
      [5, 'ready\nclosed\n'],
      ['SIGINT', 'ready\nclosed\nseen\n'],
    ])
  })

  it('leaves no draft after SIGHUP', async () => {
    const project = projectOf({write: "params.out.write('new'); await wait()"}, OUT)
    const {child, done, printed} = project.start('write out.txt')
    await printed('ready')
    child.kill('SIGHUP')
    await done
    expect(fs.readdirSync(project.folder)).to.eql(['.sayerrc.yaml', 'plugins'])
  })

  it('keeps its exit code when the pipe closes, and tells of a file that is lost by that', () => {
    const flood = "for (;;) echo('line')"
    const project = projectOf(
      {
        set: `process.exitCode = 4; ${flood}`,
        logs: "process.exitCode = 4; for (;;) { console.log('line'); await new Promise(setImmediate) }",
        plain: flood,
        write: `params.out.write('new'); ${flood}`,
      },
      "out: Argument({type: types.file({mode: 'w'}), required: false})",
    )
    const piped = (line) => project.exec('bash', ['-c', `set -o pipefail; "$0" ${line} | head -1`, project.bin])
    expect(['set', 'logs', 'plain'].map((name) => piped(name))).to.eql(
      [4, 4, 0].map((status) => ({status, stdout: 'line\n', stderr: ''})),
    )
    expect(piped('write out.txt')).to.include({
      status: 141,
      stderr: 'Error: out.txt was not saved: stdout was closed before the command had ended.\n',
    })
  })

  it("stops the index's helper, even when it is killed and the helper is busy", async () => {
    const spin = "process.getBuiltinModule('fs').writeFileSync('pid', String(process.pid)); for (;;);"
    const isRunning = (pid) =>
      /^State:\s+[^Z]/m.test(fs.existsSync(`/proc/${pid}`) ? fs.readFileSync(`/proc/${pid}/status`, 'utf8') : '')
    for (const signal of ['SIGTERM', 'SIGKILL']) {
      const project = new Project({'plugins/spins.ts': commandFile('run() {}', spin)})
      const {child, done} = project.start('--help')
      await until(() => fs.existsSync(project.path('pid')) && project.read('pid'))
      expect(isRunning(project.read('pid'))).to.equal(process.platform === 'linux')
      child.kill(signal)
      await done
      await until(() => !isRunning(project.read('pid')))
    }
  })

  describeWith(['tmux'], 'on a terminal', () => {
    const pick = "await select('Pick', ['a', 'b'])"
    const project = projectOf({
      throws: `setTimeout(() => { throw new Error('late') }, 300); ${pick}`,
      term: `setTimeout(() => process.kill(process.pid, 'SIGTERM'), 300); ${pick}`,
      hangup: `ctx.onClose(() => {}); setTimeout(() => process.kill(process.pid, 'SIGHUP'), 300); ${pick}`,
      key: "setTimeout(() => process.kill(process.pid, 'SIGHUP'), 300); await getChar()",
      waits: 'ctx.onClose(() => {}); await wait()',
    })
    project.write({
      'plugins/wipe.ts': commandFile(
        "params: {list: Argument({type: types.file()}), yes: confirmationOption()}, run: async ({list}) => 'wiped ' + JSON.stringify(String(await list.toArray()))",
        IMPORTS,
      ),
    })
    let terminal
    // This shell leaves the terminal as a program has set it.
    beforeEach(() => (terminal = new Terminal(project, {shell: 'bash --norc --noprofile --noediting'})))
    afterEach(() => terminal.close())

    for (const name of ['throws', 'term', 'hangup', 'key']) {
      it(`leaves the cursor and line editing on: ${name}`, async () => {
        terminal.enter(`sh -c 'sayer ${name}; stty -a | grep -o ".icanon"; echo over$?'`)
        await terminal.shows('over0')
        expect([terminal.showsCursor, terminal.screen.includes('-icanon')]).to.eql([true, false])
      })
    }

    it('stops the script around it on Ctrl-C', async () => {
      terminal.enter("bash -c 'sayer waits; echo went$?'")
      await terminal.shows('ready')
      terminal.press('C-c')
      terminal.enter('echo status$?')
      await terminal.shows('status130')
      expect(terminal.screen).not.to.include('went130')
    })

    it('asks there when stdin holds data', async () => {
      terminal.enter("printf 'a\\nn\\n' | sayer wipe -")
      await terminal.shows('[y/N]')
      terminal.enter('y')
      await terminal.shows('wiped "a\\nn\\n"')
    })
  })
})

describe('an error', () => {
  const stderrOf = async (error) => (await invoke({run: () => Promise.reject(error)})).stderr
  const looped = new Error('round')
  looped.cause = looped
  for (const [title, error, message] of [
    ['a chain of causes', new Error('a', {cause: new Error('b', {cause: 'c'})}), 'a: b: c'],
    ['a cause that the message repeats', new Error('a: b', {cause: new Error('b', {cause: 'c'})}), 'a: b: c'],
    ['no cause', new Error('a', {cause: null}), 'a'],
    ['itself as its cause', looped, 'round'],
    ['lines', new Error('one\n  two'), 'one\n  two'],
    ['several', new AggregateError([new Error('x', {cause: 'y'}), 'z']), 'AggregateError\n  - x: y\n  - z'],
    ['several as a cause', new Error('failed', {cause: new AggregateError(['x'], 'all')}), 'failed: all\n  - x'],
  ]) {
    it(`shows every reason, with ${title}`, async () => expect(await stderrOf(error)).to.equal(`Error: ${message}\n`))
  }
})

describe('a chain', () => {
  function chainOf(settings) {
    const app = new Sayer({name: 'app', chain: true, ...settings})
    app.command('put', {
      params: {out: Argument({type: types.file({mode: 'w'})})},
      run: ({out}) => (settings ? out : void out.write('new')),
    })
    app.command('get', {
      params: {from: Argument({type: types.file()})},
      run: async ({from}) => String(await from.toArray()),
    })
    return app
  }

  it("closes a command's files before the next runs, unless a resultCallback is to use them", async () => {
    const cwd = folderWith({f: 'old'})
    expect((await invoke(chainOf(), 'put f get f', {cwd})).stdout).to.equal('new\n')
    await invoke(chainOf({resultCallback: ([out, text]) => void out.write(`${text}er`)}), 'put f get f', {cwd})
    expect(fs.readFileSync(`${cwd}/f`, 'utf8')).to.equal('newer')
  })
})

describe('a chain of pipes', () => {
  it('finishes one before the next command runs, but not one that the next is to feed', async () => {
    const app = new Sayer({name: 'app', chain: true})
    const to = Argument({type: types.file({mode: 'w'})})
    const log = new PassThrough()
    app.command('copy', {params: {from: Argument({type: types.file()}), to}, run: ({from, to}) => void from.pipe(to)})
    app.command('size', {params: {name: Argument()}, run: ({name}) => fs.statSync(name).size})
    app.command('log', {params: {to}, run: ({to}) => void log.pipe(to)})
    app.command('say', {run: () => void log.end('said')})
    const cwd = folderWith({big: 'x'.repeat(1e6)})
    expect(await invoke(app, 'copy big copy size copy log said say', {cwd})).to.include({
      stdout: '1000000\n',
      stderr: '',
    })
    expect(fs.readFileSync(`${cwd}/said`, 'utf8')).to.equal('said')
  })
})

describe('a line of data on stdin', () => {
  const run = () => 'ran'
  const list = Argument({type: types.file()})

  it('is never an answer', async () => {
    const group = new Sayer({name: 'app', params: {yes: confirmationOption()}})
    group.command('wipe', {params: {list}, run})
    const byDefault = {params: {yes: confirmationOption(), list: Option({type: types.file(), default: '-'})}, run}
    for (const [app, line] of [
      [{params: {yes: confirmationOption({eager: true}), list}, run}, '-'],
      [group, 'wipe -'],
      [byDefault, ''],
    ]) {
      const {exitCode, stderr} = await invoke(app, line, {input: 'y\n'})
      expect(stderr).to.include("Missing option '--yes'. Stdin holds data, and there is no terminal to ask on.")
      expect(exitCode).to.equal(2)
    }
    expect((await invoke(byDefault, '--yes', {input: 'y\n'})).stdout).to.equal('ran\n')
  })
})
