import {expect} from 'chai'

import {commandFile, Project} from '../support/project.js'

describe('the process', () => {
  const wait = "echo('ready'); await new Promise((done) => setTimeout(done, 60_000))"
  const project = new Project({
    'plugins/serve.ts': commandFile(
      `async run(_, ctx) {
        ctx.onClose(() => echo('first'))
        ctx.state(Pool)
        ctx.onClose((error) => echo('last ' + (error as Error).name))
        ctx.signal.addEventListener('abort', () => echo('aborted'))
        ${wait}
      }`,
      "import {State} from 'sayer'\nclass Pool extends State { async dispose() { await new Promise((done) => setTimeout(done, 20)); echo('disposed') } }",
    ),
    'plugins/stuck.ts': commandFile(`async run(_, ctx) { ctx.onClose(() => { echo('closing'); for (;;); }); ${wait} }`),
    'plugins/busy.ts': commandFile("run() { echo('ready'); for (;;); }"),
    'plugins/text.ts': commandFile("run() { throw 'just text' }"),
    'plugins/nothing.ts': commandFile('run() { throw undefined }'),
    'plugins/floating.ts': commandFile("run() { Promise.reject(new Error('left behind')) }"),
    'plugins/early.ts': commandFile(
      `async run(_, ctx) { ctx.onClose(() => echo('closed')); Promise.reject('left behind'); ${wait} }`,
    ),
    'plugins/late.ts': commandFile("run() { setTimeout(() => { throw new Error('too late') }, 20) }"),
    'plugins/never.ts': commandFile('run: () => new Promise(() => {})'),
    'plugins/sync.ts': commandFile(
      "run(_, ctx) { ctx.onClose((error) => echo(String(error))); process.kill(process.pid, 'SIGTERM') }",
    ),
    'plugins/stalls.ts': commandFile(
      "run(_, ctx) { ctx.onClose(() => echo('closed')); ctx.onClose(() => new Promise(() => {})); throw new Error('first') }",
    ),
    'plugins/cause.ts': commandFile("run() { throw new TypeError('fetch failed', {cause: new Error('refused')}) }"),
    'plugins/write.ts': commandFile(
      "params: {out: Argument({type: types.file({mode: 'w'})}), then: Argument({default: ''})}, run({out, then}, ctx) { out.write('new'); eval(then) }",
    ),
    'plugins/code.ts': commandFile('run() { process.exitCode = 7 }'),
  })

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    it(`aborts the signal, cleans up in reverse and dies by ${signal}`, async () => {
      const {child, done, printed} = project.start('serve')
      await printed('ready')
      child.kill(signal)
      expect(await done).to.include({signal, stdout: 'ready\naborted\nlast Abort\ndisposed\nfirst\n'})
    })
  }

  it('ends at once on a second signal', async () => {
    const {child, done, printed} = project.start('stuck')
    await printed('ready')
    child.kill('SIGINT')
    await printed('closing')
    child.kill('SIGINT')
    expect((await done).signal).to.equal('SIGINT')
  })

  it('can be interrupted in a busy loop that has nothing to clean up', async () => {
    const {child, done, printed} = project.start('busy')
    await printed('ready')
    child.kill('SIGINT')
    expect((await done).signal).to.equal('SIGINT')
  })

  for (const [name, message, stdout = ''] of [
    ['text', 'just text'],
    ['nothing', 'undefined was thrown'],
    ['floating', 'left behind'],
    ['early', 'left behind', 'ready\nclosed\n'],
    ['cause', 'fetch failed: refused'],
    ['late', 'too late'],
    ['never', 'The command waits for something that can never happen.'],
  ]) {
    it(`exits 1 with one line for '${name}'`, () =>
      expect(project.run(name)).to.eql({status: 1, stdout, stderr: `Error: ${message}\n`}))
  }

  it('does not lose a signal that comes during synchronous work', async () => {
    expect(await project.start('sync').done).to.include({signal: 'SIGTERM', stdout: 'Abort: Terminated.\n'})
  })

  it('goes on past a clean-up that can never end', () => {
    const stderr = 'Error: first\nError: The clean-up waits for something that can never happen.\n'
    expect(project.run('stalls')).to.eql({status: 1, stdout: 'closed\n', stderr})
  })

  it('saves a file only if the command has succeeded, or has ended the stream itself', () => {
    const after = (then) => (
      project.write({out: 'old'}),
      `${project.run(['write', 'out', then]).stderr}${project.read('out')}`
    )
    expect(['ctx.exit(0)', 'ctx.exit(1)', 'process.exitCode = 1', 'out.end(); ctx.exit(1)'].map(after)).to.eql([
      'new',
      'old',
      'old',
      'new',
    ])
    expect(after('process.exit(0)')).to.equal(
      'Warning: out was not saved: the process exited before the file was closed.\nold',
    )
  })

  it('writes to /dev/stdout and /dev/fd without replacing the file behind them', () => {
    project.exec('bash', [
      '-c',
      '(echo first; "$0" write /dev/stdout; "$0" write /dev/fd/1; echo last) > log',
      project.bin,
    ])
    expect(project.read('log')).to.equal('first\nnewnewlast\n')
  })

  it('fails when its output does not fit on the disk', () => {
    project.write({
      'plugins/big.ts': commandFile("json: true, run: () => 'x'.repeat(5000)"),
      'plugins/logs.ts': commandFile("run(_, ctx) { console.log('x'.repeat(5000)); ctx.exit(0) }"),
    })
    for (const line of ['big', 'big --json', 'logs']) {
      project.output(line)
      // With the limit, the system takes the first 1,024 bytes of a write.
      for (const script of [`"$0" ${line} > /dev/full`, `ulimit -f 1; "$0" ${line} > out`]) {
        const {status, stderr} = project.exec('bash', ['-c', script, project.bin])
        expect(stderr, script).to.match(/^Error: E(?:NOSPC|FBIG)[^\n]*\n$/)
        expect(status, script).to.equal(1)
      }
    }
  })

  it('keeps an exit code that the command has set', () => expect(project.run('code').status).to.equal(7))
})
