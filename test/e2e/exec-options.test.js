import fs from 'node:fs'

import {expect} from 'chai'
import {exec} from 'sayer'

import {invoke} from '../support/invoke.js'
import {commandFile, isAlive, Project} from '../support/project.js'
import {describeWith, Terminal} from '../support/terminal.js'

const sh = (text, options) => exec('sh', ['-c', text], options)
const running = (body) =>
  commandFile(
    `json: true, async run(_, ctx) {${body}}`,
    "import {confirm, exec, prompt, spinner} from 'sayer'\nconst sh = (text, options) => exec('sh', ['-c', text], options);",
  )
const run = (body, options) => invoke({run: body}, [], options)

describe('exec', () => {
  it('puts its label before each whole line and into errors, and gives no stdin', async () => {
    const text = "cat; printf 'a\\303'; sleep 0.05; printf '\\251\\r\\n\\nlast'; echo oh >&2; exit 3"
    const {stdout, stderr, exitCode} = await run(() => sh(text, {label: 'web'}), {input: 'typed'})
    expect([stdout, exitCode]).to.eql(['[web] aé\n[web] \n[web] last\n', 3])
    expect(stderr).to.equal("[web] oh\nError: 'web' (sh) failed with exit code 3.\n")
  })

  it('reports each line, and still shows or captures it', async () => {
    for (const capture of [false, true]) {
      const lines = []
      const onLine = (line, stream) => lines.push(`${stream} ${line}`)
      const {stdout, returnValue} = await run(async () => [
        (await sh('echo a; echo b >&2; printf c', {onLine, capture})).stdout,
      ])
      expect(lines).to.have.members(['stdout a', 'stderr b', 'stdout c'])
      expect(capture ? returnValue[0] : stdout.slice(0, 3)).to.equal('a\nc')
    }
  })

  it('stops the child process if onLine throws', async () => {
    const onLine = () => Promise.reject(new Error('Enough.'))
    expect(await run(() => sh('echo a; sleep 60', {onLine}))).to.include({exitCode: 1, stderr: 'Error: Enough.\n'})
  })

  it('stops the descendants too on a timeout, which is a failure even if the child process exits with 0', async () => {
    const text = "trap 'exit 0' TERM; sleep 60 & echo $!; wait"
    const {returnValue} = await run(() => sh(text, {timeout: 500, capture: true, check: false}))
    expect(returnValue.exitCode).to.equal(124)
    expect(isAlive(Number(returnValue.stdout))).to.equal(false)
    expect(await run(() => sh('sleep 60', {timeout: 50}))).to.include({
      exitCode: 124,
      stderr: "Error: 'sh' timed out after 50 ms.\n",
    })
    expect((await run(() => sh('true', {timeout: Infinity}))).exitCode).to.equal(0)
  })

  it('stops on a signal, and does not start if that is aborted already', async () => {
    function stopped(check) {
      const stop = new AbortController()
      return sh('echo up; sleep 60', {signal: stop.signal, onLine: () => stop.abort(), check})
    }
    expect((await run(() => stopped(false))).returnValue.exitCode).to.equal(143)
    expect((await run(() => stopped(true))).stderr).to.include("'sh' was stopped, as its signal was aborted.")
    expect(await run(() => sh('echo ran', {signal: AbortSignal.abort()}))).to.include({exitCode: 143, stdout: ''})
  })

  it('captures bytes', async () => {
    const {returnValue} = await run(async () => [...(await sh("printf '\\377\\000'", {capture: 'bytes'})).stdout])
    expect(returnValue).to.eql([255, 0])
  })

  it('sets PWD, and can leave out the values of envFiles', () => {
    const show = (options) =>
      `await exec(process.execPath, ['-p', 'process.env.PWD + [process.env.A, process.env.B]'], ${options})`
    const project = new Project(
      {
        'plugins/go.ts': running(`process.env.B = 'set'; ${show("{cwd: 'plugins'}")}; ${show('{envFiles: false}')}`),
        '.env': 'A=1\nB=2',
      },
      {config: 'envFiles: [.env]'},
    )
    expect(project.output('go')).to.equal(`${project.path('plugins')}1,set\n${project.folder},set`)
  })

  it("warns if the package in cwd has another version of a tool than the project's", () => {
    const tool = (folder, version) => ({
      [`${folder}package.json`]: {devDependencies: {typescript: version}},
      [`${folder}node_modules/typescript/package.json`]: {name: 'typescript', version, bin: {tsc: 'tsc'}},
      [`${folder}node_modules/.bin/tsc`]: `#!/bin/sh\necho ${version} ${folder}`,
    })
    const project = new Project({
      ...{...tool('', '5.0.0'), ...tool('same/', '5.0.0'), ...tool('old/', '4.0.0')},
      'plugins/go.ts': running("for (const cwd of ['same', 'old', 'old']) await exec('tsc', [], {cwd})"),
    })
    fs.chmodSync(project.path('node_modules/.bin/tsc'), 0o755)
    const {stdout, stderr} = project.run('go')
    expect(stdout).to.equal('5.0.0\n'.repeat(3))
    expect(stderr).to.match(
      /^Warning: exec\(\) runs 'tsc' from \S+ \(5\.0\.0\), not \S+old\/\S+ \(4\.0\.0\)\.[^\n]*\n$/,
    )
  })
})

describe('a result', () => {
  it('of child processes that succeeded is printed only under --json, or if they captured', () => {
    const project = new Project({
      'plugins/one.ts': running("return sh('true')"),
      'plugins/two.ts': running("return Promise.all([sh('true'), sh('true')])"),
      'plugins/kept.ts': running("return sh('true', {capture: true})"),
      'plugins/failed.ts': running("return sh('false', {check: false})"),
    })
    expect([project.output('one'), project.output('two')]).to.eql(['', ''])
    const codes = ['one --json', 'kept', 'failed'].map((line) => JSON.parse(project.output(line)).exitCode)
    expect(codes).to.eql([0, 0, 1])
  })

  it('shows the errors in it', async () => {
    const error = Object.assign(new TypeError('No.'), {code: 'E_NO'})
    const {stdout} = await run(() => Promise.allSettled([Promise.reject(error)]))
    expect(JSON.parse(stdout)).to.eql([{status: 'rejected', reason: {name: 'TypeError', message: 'No.', code: 'E_NO'}}])
  })
})

describe('questions', () => {
  const project = new Project({
    'plugins/share.ts': running(
      "await confirm('Go?'); await sh('read a; echo \"<$a>\"'); echo(await prompt('Name')); await exec('cat')",
    ),
    'plugins/rest.ts': running("await confirm('Go?'); for await (const chunk of process.stdin) echo(chunk)"),
    'plugins/spin.ts': running("return spinner('Working', () => prompt('Name'))"),
    'plugins/slow.ts': running("await sh('echo busy; sleep 0.7'); return 'answer ' + await confirm('Wipe?')"),
    answers: 'y\r\na\nZoë\nb\n',
  })
  const shell = (line) => project.exec('sh', ['-c', line.replace('sayer', `${process.execPath} ${project.bin}`)]).stdout

  it('take only their own line of a pipe, a file or a socket', () => {
    const expected = '<a>\nZoë\nb\n'
    expect([shell('cat answers | sayer share'), shell('sayer share < answers')]).to.eql([expected, expected])
    expect(shell("(echo y; sleep 0.5; echo a; sleep 0.5; printf 'Zoë\\nb\\n') | sayer share")).to.equal(expected)
    expect(project.run('share', {input: project.read('answers')}).stdout).to.equal(expected)
    expect(shell('cat answers | sayer rest')).to.equal('a\nZoë\nb\n')
  })

  describeWith(['tmux'], 'on a terminal', () => {
    let terminal
    beforeEach(() => (terminal = new Terminal(project)))
    afterEach(() => terminal.close())

    it('are not erased by a spinner', async () => {
      terminal.enter('sayer spin')
      await terminal.shows('? Name:')
      await new Promise((resolve) => setTimeout(resolve, 400))
      expect(terminal.screen).to.match(/\? Name:$/)
      terminal.enter('Ada')
      await terminal.shows(/Name: Ada\nAda\n/)
    })

    it('are not confirmed by keys that were typed ahead', async () => {
      terminal.enter('sayer slow')
      await terminal.shows('busy')
      terminal.enter('y')
      terminal.type('y')
      await terminal.shows('Wipe? [y/N]:')
      terminal.press('Enter')
      await terminal.shows('answer false')
    })
  })
})

describe('in a folder that has been deleted', () => {
  it('an error says so, and a child process can still run elsewhere', () => {
    const project = new Project({
      'plugins/here.ts': running("await sh('true')"),
      'plugins/there.ts': running("await sh('echo ran', {cwd: '/'})"),
    })
    const start = (name) =>
      project.exec('sh', [
        '-c',
        `mkdir gone; cd gone; rmdir ../gone; "$0" "$1" --config "$2" ${name}`,
        process.execPath,
        project.bin,
        project.path('.sayerrc.yaml'),
      ])
    expect(start('here').stderr).to.equal("Error: The working folder has been deleted. Change to another with 'cd'.\n")
    expect(start('there')).to.eql({status: 0, stdout: 'ran\n', stderr: ''})
  })
})
