import {once} from 'node:events'
import fs from 'node:fs'

import {expect} from 'chai'
import {confirm, exec} from 'sayer'

import {invoke} from '../support/invoke.js'
import {commandFile, Project, until} from '../support/project.js'
import {describeWith, Terminal} from '../support/terminal.js'

const execing = (body, params = '') =>
  commandFile(`params: {${params}}, async run(params, ctx) {${body}}`, "import {exec} from 'sayer'")
const script = (text, options = '{}') => `exec('sh', ['-c', ${JSON.stringify(text)}], ${options})`

// One ignores signals, one has lost its parent and left the session, and one has cleared its environment.
const FAMILY = `(trap '' TERM INT; exec sleep 60) & echo $! >> $TEST_LOG
  (setsid sleep 60 & echo $! >> $TEST_LOG)
  sleep 60 & echo $! >> $TEST_LOG
  echo started; wait`
const CLEARED = 'env -i sleep 60 & echo $! >> $TEST_LOG;'

function survivorsIn(project) {
  const pids = project.takeLog()
  expect(pids.length).to.be.at.least(3)
  return () =>
    pids.filter((pid) => fs.existsSync(`/proc/${pid}`) && !/\) Z/.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8')))
}

describe('exec', () => {
  it("runs the project's tool from any folder, with each argument whole", () => {
    const project = new Project({
      'plugins/go.ts': execing(
        "await exec('tool', ['a b', '$(x) *', ''], {cwd: ctx.projectRoot, env: {A: '1', HOME: undefined}})",
      ),
      'node_modules/.bin/tool': '#!/bin/sh\nprintf "[%s]" "$@" "$PWD" "$A" "$HOME"',
      'src/x': '',
    })
    fs.chmodSync(project.path('node_modules/.bin/tool'), 0o755)
    expect(project.output('go', {cwd: 'src'})).to.equal(`[a b][$(x) *][][${project.folder}][1][]`)
  })

  const failures = {
    'an exit code': [() => exec('sh', ['-c', 'exit 7', 'hunter2']), 7, "'sh' failed with exit code 7."],
    'a captured reason': [
      () => exec('sh', ['-c', 'echo a >&2; echo why >&2; exit 3'], {capture: true}),
      3,
      "'sh' failed with exit code 3: why",
    ],
    'a signal': [() => exec('sh', ['-c', 'kill -9 $$']), 137, "'sh' was ended by SIGKILL."],
    'a missing program': [
      () => exec('no-such-tool', [], {check: false}),
      127,
      "Cannot run 'no-such-tool': it was not found in node_modules/.bin or on the path.",
    ],
    'a missing folder': [
      () => exec('sh', [], {cwd: '/no/such'}),
      1,
      "Cannot run 'sh' in /no/such: there is no such folder.",
    ],
    'a NUL': [
      () => exec('sh', ['hunter2\0']),
      126,
      "Cannot run 'sh': its name is empty, or an argument or a variable holds a NUL character.",
    ],
  }
  for (const [title, [run, exitCode, message]] of Object.entries(failures)) {
    it(`ends the command with one line for ${title}`, async () => {
      expect(await invoke({run})).to.include({exitCode, stderr: `Error: ${message}\n`})
    })
  }

  it('takes input, and gives text and a code when asked to', async () => {
    const run = () => exec('sh', ['-c', 'cat; echo err >&2; exit 2'], {input: '日本\n', capture: true, check: false})
    expect((await invoke({run})).returnValue).to.eql({exitCode: 2, stdout: '日本\n', stderr: 'err\n'})
  })

  it("shows its output to the test client, and leaves the test's input for a prompt", async () => {
    const run = async () => (await exec('sh', ['-c', 'cat; echo $A >&2']), confirm('Go?'))
    const {stdout, stderr} = await invoke({run}, [], {input: 'y\n', env: {A: 'seen'}})
    expect([stdout, stderr.split('\n')[0]]).to.eql(['y\ntrue\n', 'seen'])
  })

  it("shares the test's input among child processes, as a real stdin is", async () => {
    const read = async (text) => (await exec('sh', ['-c', text], {capture: true})).stdout
    const run = async () => [
      await read('true'),
      await confirm('Go?'),
      await read('read a; echo $a'),
      await read('cat'),
      await read('cat'),
    ]
    expect((await invoke({run}, [], {input: 'y\none\ntwo\n'})).returnValue).to.eql(['', true, 'one\n', 'two\n', ''])
  })

  it('does not go on when its own Ctrl-C comes well after that of the child process', async () => {
    const project = new Project({
      'plugins/go.ts': execing(`await ${script('echo $$; exec sleep 60', '{check: false}')}; echo('went on')`),
    })
    const {child, done} = project.start('go')
    const [pid] = await once(child.stdout, 'data')
    process.kill(Number(pid), 'SIGINT')
    await new Promise((resolve) => setTimeout(resolve, 200))
    child.kill('SIGINT')
    expect(await done).to.include({signal: 'SIGINT', stdout: String(pid)})
  })

  it('passes 200 MB through in constant memory', () => {
    const project = new Project({
      'plugins/big.ts': execing(`const before = process.memoryUsage.rss()
        await exec('head', ['-c', '200000000', '/dev/zero'])
        console.error(process.memoryUsage.rss() - before)`),
    })
    const {stdout, stderr} = project.exec('sh', ['-c', '"$0" "$1" big | wc -c', process.execPath, project.bin])
    expect(stdout.trim()).to.equal('200000000')
    expect(Number.parseInt(stderr)).to.be.below(30e6)
  })

  for (const signal of ['SIGINT', 'SIGTERM']) {
    it(`leaves no descendant after ${signal}, and lets the command wind down`, async () => {
      const project = new Project({
        'plugins/go.ts': execing(
          `try { await ${script(CLEARED + FAMILY)} } finally { ctx.onClose(() => exec('echo', ['closed'])) }`,
        ),
      })
      const {child, done, printed} = project.start('go')
      await printed('started')
      const survivors = survivorsIn(project)
      child.kill(signal)
      expect(await done).to.include({signal})
      expect(survivors()).to.eql([])
    })
  }

  for (const ending of ['', 'throw new Error("x")', 'process.exit(0)']) {
    it(`stops a program that nobody waits for, when the command ends with '${ending}'`, async () => {
      const waiting =
        "while (!process.getBuiltinModule('fs').existsSync('ready')) await new Promise((done) => setTimeout(done, 20))"
      const family = FAMILY.replace("trap '' TERM INT; ", '').replace('echo started', 'touch ready')
      const project = new Project({'plugins/go.ts': execing(`void ${script(family)}; ${waiting}; ${ending}`)})
      const warning = "Warning: 'sh' was still running, and is stopped. Await its exec(), or pass 'background: true'.\n"
      expect(project.run('go')).to.include(
        ending.startsWith('throw') ? {status: 1, stderr: 'Error: x\n'} : {status: 0, stderr: ending ? '' : warning},
      )
      const survivors = survivorsIn(project)
      await until(() => survivors().length === 0)
    })
  }
})

describeWith(['tmux'], 'exec on a terminal', () => {
  let terminal
  afterEach(() => terminal.close())

  it('leaves Ctrl-C and the terminal to a program that deals with it', async () => {
    const repl =
      "process.on('SIGINT', () => console.log('caught')); process.stdin.once('data', (line) => (console.log('got ' + line), process.exit())); console.log('tty', process.stdin.isTTY)"
    terminal = new Terminal(
      new Project({'plugins/go.ts': execing(`await exec('node', ['-e', ${JSON.stringify(repl)}]); return 'went on'`)}),
    )
    terminal.enter('sayer go; echo "exit $?"')
    await terminal.shows('tty true')
    terminal.press('C-c')
    await terminal.shows('caught')
    terminal.enter('this')
    await terminal.shows('got this\n\nwent on\nexit 0')
  })

  it('takes Ctrl-C for itself beside a child process in the background', async () => {
    const server = "process.on('SIGINT', () => {}); setInterval(() => {}, 1000); console.log('serving')"
    const body = `void exec('node', ['-e', ${JSON.stringify(server)}], {background: true, gracePeriod: 100})
      await new Promise((resolve) => setTimeout(resolve, 60_000))`
    terminal = new Terminal(new Project({'plugins/go.ts': execing(body)}))
    terminal.enter('sayer go')
    await terminal.shows('serving')
    terminal.press('C-c')
    await terminal.shows('Aborted!')
  })

  it('lets Ctrl-C reach a slow child process once, beside a quick one', async () => {
    const slow = `for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {
        console.log('got ' + signal)
        setTimeout(() => (console.log('shut down'), process.exit()), 500)
      })
      setInterval(() => {}, 1000)
      console.log('started')`
    const body = "await Promise.all([exec('sleep', ['60']), exec('sh', ['-c', 'node slow.cjs; true'])])"
    terminal = new Terminal(new Project({'slow.cjs': slow, 'plugins/go.ts': execing(body)}))
    terminal.enter('sayer go')
    await terminal.shows('started')
    terminal.press('C-c')
    await terminal.shows(/shut down\nAborted!\n+\$$/)
    expect(terminal.screen.match(/got SIG\w+/g)).to.eql(['got SIGINT'])
  })

  it('ends the run, and all descendants, when Ctrl-C ends the program', async () => {
    const project = new Project({
      'plugins/go.ts': execing(`await ${script(FAMILY, '{check: false}')}; return 'went on'`),
    })
    terminal = new Terminal(project)
    terminal.enter('sayer go; echo "ne"xt')
    await terminal.shows('started')
    const survivors = survivorsIn(project)
    terminal.press('C-c')
    await terminal.shows(/Aborted!\n+\$$/)
    expect(terminal.screen).not.to.match(/went on|next/)
    expect(survivors()).to.eql([])
  })
})
