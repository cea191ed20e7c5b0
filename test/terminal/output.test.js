import {PassThrough} from 'node:stream'
import {expect} from 'chai'
import {
  echo,
  formatFilename,
  progress,
  SayerError,
  secho,
  select,
  spinner,
  style,
  table,
  getChar,
  pause,
  clear,
  prompt,
  openFile,
  multiselect,
  terminalSize,
  unstyle,
} from 'sayer'

import {folderWith} from '../support/folders.js'
import {invoke} from '../support/invoke.js'
import {commandFile, Project} from '../support/project.js'

const printed = async (run, options) => (await invoke({run}, [], options)).output
const COLOUR = {env: {FORCE_COLOR: '1'}}

describe('output', () => {
  it('echoes text and bytes, with colour only where it shows', async () => {
    function run() {
      echo(style('a', {fg: 'red'}), {newline: false})
      echo(Buffer.from('b'))
      secho('c', {bg: [1, 2, 3], err: true})
    }
    expect(await invoke({run})).to.include({stdout: 'ab', stderr: 'c\n'})
    expect(await printed(run, COLOUR)).to.equal('\x1b[31ma\x1b[39mb\x1b[48;2;1;2;3mc\x1b[49m\n')
    expect(() => style('x', {fg: 'constructor'})).to.throw('is not a colour')
  })

  it('aligns a table by display width, and wraps it to fit', async () => {
    const rows = [
      {name: '日本語', n: 1, note: 'a few short words'},
      {name: style('👩‍👩‍👧', {bold: true}), n: 100},
    ]
    expect(await printed(() => table(rows))).to.equal(
      'name      n  note\n------  ---  -----------------\n日本語    1  a few short words\n👩‍👩‍👧      100\n',
    )
    expect(await printed(() => table(rows.slice(0, 1)), {env: {COLUMNS: '22'}})).to.equal(
      'name    n  note\n------  -  -----------\n日本語  1  a few short\n           words\n',
    )
    expect(await printed(() => table([['a', 'b'], ['ccc']]))).to.equal('a    b\nccc\n')
  })

  it('narrows the widest text of a table first, and keeps words whole', async () => {
    const rows = [{n: 1412, title: 'Make the parser linear at last', branch: 'fix/linear-parser', tags: ['a', 'b']}]
    const lines = async (options) => (await printed(() => table(rows, options))).split('\n').slice(2, -1)
    expect(await lines({width: 42})).to.eql([
      '1412  Make the     fix/linear-parser  a, b',
      '      parser',
      '      linear at',
      '      last',
    ])
    expect(await lines({width: 42, overflow: 'truncate'})).to.eql(['1412  Make the p…  fix/linear-parser  a, b'])
    expect(await lines({width: 18, overflow: 'truncate'})).to.eql(['1412  Ma…  fi…  a…'])
    const japanese = [{at: new Date(0), title: '日本語の題名には空白がないのでどこでも折り返せる'}]
    expect(await printed(() => table(japanese, {width: 48}))).to.include(
      '1970-01-01T00:00:00.000Z  日本語の題名には空白が\n',
    )
    const red = [[style('a\nlong line', {fg: 'red'})]]
    expect(unstyle(await printed(() => table(red, {width: 5, overflow: 'truncate'}), COLOUR))).to.equal('a lo…\n')
  })

  it('echoes to a stream, with or without colour', async () => {
    const stream = new PassThrough()
    const text = style('a', {blink: true})
    function run() {
      echo(text, {stream})
      echo(text, {stream, color: true})
      echo(text, {stream: process.stderr, color: false})
      secho('b', {bold: true, stream: 'stdout', newline: false})
    }
    expect(await invoke({run}, [], COLOUR)).to.include({stdout: '\x1b[1mb\x1b[22m', stderr: 'a\n'})
    expect(String(stream.read())).to.equal('a\n\x1b[5ma\x1b[25m\n')
    expect(unstyle(`${text}\x1b[2K\x1b[38:5:1m!`)).to.equal('a!')
  })

  it('gives the size of the terminal from variables, or a usual one', async () => {
    const size = async (env) => (await invoke({run: terminalSize}, [], {env})).returnValue
    expect([await size({}), await size({COLUMNS: '100', LINES: '30'})]).to.eql([
      {columns: 80, rows: 24},
      {columns: 100, rows: 30},
    ])
  })

  it('iterates a bar that has only a length', async () => {
    expect((await invoke({run: () => [...progress({length: 3})]})).returnValue).to.eql([0, 1, 2])
  })

  it('reads several choices from a line', async () => {
    const choices = ['a, b', 'c d', {value: 3, label: 'e'}]
    const run = () => multiselect('Pick', choices, {default: [3]})
    const answers = {'a, b\n': ['a, b'], 'e,c d\n': ['c d', 3], '9\n1 3\n': ['a, b', 3], '\n': [3]}
    for (const [input, values] of Object.entries(answers))
      expect((await invoke({run}, [], {input})).returnValue, input).to.eql(values)
    expect((await invoke({json: true, run: () => multiselect('Pick', choices)}, '--json')).stdout).to.include(
      'needs an answer',
    )
  })

  it('keeps control characters in a cell, an error or a file name from driving the terminal', async () => {
    const hostile = 'a\x1b[2J\x1b]0;title\x07\r\x9b\u202e'
    const spelt = 'a\\x1b[2J\\x1b]0;title\\x07\\x0d\\x9b\\u202e'
    expect(await printed(() => table([[hostile]]), COLOUR)).to.equal(`${spelt}\n`)
    for (const Kind of [Error, SayerError])
      expect(await printed(() => Promise.reject(new Kind(hostile)))).to.equal(`Error: ${spelt}\n`)
    expect((await invoke({}, [hostile])).stderr).to.include(`No such command '${spelt}'`)
    expect(formatFilename(Buffer.from('/a/b\n\xff', 'latin1'), {shorten: true})).to.equal('b\\n\ufffd')
  })

  it('prints only the label of a progress bar or spinner off a terminal', async () => {
    async function* letters() {
      yield* 'ab'
    }
    async function run() {
      const seen = [...progress(new Set([1, 2]), {label: 'Set'})]
      for await (const letter of progress(letters(), {label: 'Async'})) seen.push(letter)
      progress({length: 10, label: 'By hand'}).update(10)
      return [...seen, await spinner('Waiting', Promise.resolve('done'))]
    }
    expect(await invoke({run})).to.deep.include({
      returnValue: [1, 2, 'a', 'b', 'done'],
      stderr: 'Set\nAsync\nBy hand\nWaiting\n',
    })
  })

  it("reads every kind of answer from a test's input", async () => {
    async function run() {
      await pause()
      clear()
      const choices = ['a', {value: 2, label: 'two'}]
      return [
        await prompt('Port', {default: 80}),
        await select('Pick', choices),
        await select('Pick', choices, {default: 'a'}),
        await getChar(),
        await getChar(),
      ]
    }
    const {returnValue} = await invoke({run}, [], {input: '81\n9\ntwo\n\né\x1b[A'})
    expect(returnValue).to.eql([81, 2, 'a', 'é', '\x1b[A'])
    expect(await invoke({run})).to.include({
      exitCode: 1,
      stderr: "Port [80]: \nAborted! The input ended before 'Port' was answered.\n",
    })
  })

  it('finishes an open file when the run succeeds, and drops it when it fails', async () => {
    const project = new Project({kept: 'old', log: 'one '}, {folder: folderWith()})
    const write = (text) =>
      [openFile('kept', {mode: 'w'}), openFile('log', {mode: 'a'})].forEach((file) => file.write(text))
    await invoke({run: () => write('new')}, [], {cwd: project.folder})
    expect([project.read('kept'), project.read('log')]).to.eql(['new', 'one new'])
    await invoke({run: (_, ctx) => (write('lost'), ctx.abort())}, [], {cwd: project.folder})
    expect(project.read('kept')).to.equal('new')
  })

  describe('to a pipe', () => {
    const project = new Project({
      'plugins/busy.ts': commandFile(
        "run(_, ctx) { ctx.onClose(() => echo('closed', {err: true})); for (;;) echo('line') }",
      ),
      'plugins/ticking.ts': commandFile(
        "async run() { for (;;) { console.log('line'); await new Promise(setImmediate) } }",
      ),
      'plugins/flood.ts': commandFile(
        "run(_, ctx) { for (let i = 0; i < 50; i++) echo('x'.repeat(2 ** 20 - 1)); ctx.exit(3) }",
      ),
    })
    const shell = (line) => project.exec('bash', ['-c', `set -o pipefail; "$0" ${line}`, project.bin])

    it('ends quietly when the reader has had enough', () => {
      expect(shell('busy | head -1')).to.eql({status: 0, stdout: 'line\n', stderr: 'closed\n'})
      expect(shell('ticking | head -1')).to.eql({status: 0, stdout: 'line\n', stderr: ''})
    })

    it('delivers 50 MB to a slow reader, and keeps the exit code', () => {
      const {status, stdout} = shell('flood | (sleep 1; wc -c)')
      expect([status, Number(stdout)]).to.eql([3, 50 * 2 ** 20])
    })
  })
})
