import {join} from 'node:path'

import {expect} from 'chai'

import {ROOT} from '../support/folders.js'
import {commandFile, Project, saying} from '../support/project.js'
import {describeWith, Terminal} from '../support/terminal.js'

describeWith(['tmux', 'less'], 'the toolkit on a terminal', () => {
  const TOUR = join(ROOT, 'docs/examples/tour/cli.js')
  let terminal
  function start(line, {files, ...options} = {}) {
    const script = `trap : INT\ntour() { node '${TOUR}' "$@"; }\n${line}\necho "exit $?"\nstty -a | grep -ow -e -echo -e echo\nsleep 60`
    terminal = new Terminal(new Project({'run.sh': script, ...files}), {shell: 'sh run.sh', ...options})
  }
  async function endsWith(code) {
    await terminal.shows(new RegExp(`exit ${code}\\necho$`))
    expect(terminal.showsCursor).to.equal(true)
  }
  afterEach(() => terminal.close())

  async function answerUpToSelect() {
    start('tour ask')
    await terminal.shows('Your name:')
    terminal.enter('Ada')
    await terminal.shows('How many cups [1]:')
    terminal.press('Enter')
    await terminal.shows('cocoa')
  }

  it('asks each kind of question', async () => {
    await answerUpToSelect()
    terminal.press('Down', 'Enter')
    await terminal.shows('Door code:')
    terminal.enter('9876')
    await terminal.shows('? Door code:\n? Place the order? [Y/n]:')
    terminal.press('Enter')
    await terminal.shows('1 × coffee for Ada, behind a code of 4 characters.')
    await endsWith(0)
  })

  it('edits a line, and keeps what was typed ahead for the next question', async () => {
    start('tour ask', {columns: 40})
    await terminal.shows('Your name:')
    terminal.press('helo', 'Left', 'l', 'Enter', 'x', 'Enter', '2', 'Enter', 'Up', 'Enter', 'abc', 'C-u', '東', 'Enter')
    await terminal.shows('Place the order?')
    terminal.enter('y')
    await terminal.shows("? Your name: hello\n? How many cups [1]: x\nError: 'x' is not")
    await terminal.shows(
      '? Of what: cocoa\n? Door code:\n? Place the order? [Y/n]: y\n2 × cocoa for hello, behind a code of 1',
    )
    await endsWith(0)
  })

  it('takes a long paste whole, and ends at Ctrl-D', async () => {
    const ask = commandFile(
      "async run() { echo((await prompt('Key')).length); await prompt('More') }",
      "import {prompt} from 'sayer'",
    )
    start('sayer ask', {files: {'plugins/ask.ts': ask}})
    await terminal.shows('Key:')
    for (let count = 0; count < 5; count++) terminal.type('é'.repeat(4000))
    terminal.press('Enter')
    await terminal.shows('\n20000\n? More:')
    terminal.press('C-d')
    await terminal.shows("The input ended before 'More' was answered.")
    await endsWith(1)
  })

  it('picks several choices', async () => {
    start('tour pick')
    await terminal.shows('❯ ◉ milk\n  ◯ sugar')
    terminal.press('Space', 'Down', 'Space', 'Down', 'Space', 'Enter')
    await terminal.shows('? With what: sugar, lemon\n[\n  "sugar",\n  "lemon"\n]')
    await endsWith(0)
  })

  it('breaks a long choice between words, in the list and as the answer', async () => {
    const choices = "['Europe', 'The United States of America, on both of its coasts']"
    const file = commandFile(
      `run: async () => void (await select('Region', ${choices}))`,
      "import {select} from 'sayer'",
    )
    start('sayer pick', {files: {'plugins/pick.ts': file}, columns: 40})
    await terminal.shows('❯ Europe\n  The United States of America, on both\n  of its coasts')
    terminal.press('Down', 'Enter')
    await terminal.shows(/Region: ?\n {2}The United States of America, on both\n {2}of its coasts\nexit 0/)
  })

  it('draws a line of its own for progress, and plain characters without Unicode', async () => {
    const work = commandFile(
      `run() {
        for (const _ of progress(['a', 'b'], {label: 'L', format: (state) => Object.values(state).join() + '\\x07'}));
        for (const _ of progress({length: 3}));
        return terminalSize()
      }`,
      "import {progress, terminalSize} from 'sayer'",
    )
    start('LC_ALL=C sayer work', {files: {'plugins/work.ts': work}, columns: 70})
    await terminal.shows(/^L,2,2,0,b\\x07\n\[#+] {2}3\/3 .*\n\{\n {2}"columns": 70,\n {2}"rows": 50\n/)
  })

  it('restores the cursor and the echo after Ctrl-C in a list', async () => {
    await answerUpToSelect()
    terminal.press('C-c')
    await endsWith(130)
  })

  it('reads a key from the terminal while stdin is a pipe', async () => {
    start('echo piped | tour keys')
    await terminal.shows('Press one more key.')
    await terminal.isRaw()
    terminal.press('Up')
    await terminal.shows('That was "\\u001b[A".')
    await endsWith(0)
  })

  it('pauses, clears, and takes Ctrl-C for a key', async () => {
    start('tour keys')
    await terminal.shows('Press any key')
    terminal.type('x')
    await terminal.shows(/Press one more key\.$/)
    await terminal.isRaw()
    terminal.press('C-c')
    await endsWith(130)
  })

  it('draws a bar that fits, and survives Ctrl-C', async () => {
    start('tour progress --delay 200', {columns: 60})
    await terminal.shows(/^Counting sheep {2}█+░+ +\d+\/100 {2}00:\d\d left$/)
    terminal.press('C-c')
    await endsWith(130)
  })

  it('takes a bar away for other output', async () => {
    const work = commandFile(
      "run() { for (const step of progress([1, 2], {label: 'Work'})) console.log('step ' + step) }",
      "import {progress} from 'sayer'",
    )
    start('sayer work', {files: {'plugins/work.ts': work}})
    await terminal.shows(/^step 1\nstep 2\nWork {2}█+ {2}2\/2 .*\nexit 0/)
  })

  it('says when the pager fails', async () => {
    start('tour page --lines 2', {env: {PAGER: 'false'}})
    await terminal.shows("Warning: The pager 'false' exited with code 1")
  })

  it('breaks an error between words', async () => {
    start('sayer completion powershel', {columns: 40})
    await terminal.shows("Error: Invalid value for 'SHELL':\n  'powershel' is not one of 'bash',\n")
  })

  it('stops reading when the pager is quit early', async () => {
    start('tour page --lines 9000000000', {env: {PAGER: 'less -S'}})
    await terminal.shows('Line 40')
    terminal.type('q')
    await endsWith(0)
  })

  it('prints the text when there is no such pager', async () => {
    start('tour page --lines 2', {env: {PAGER: 'no-such-pager'}})
    await terminal.shows('Line 1\nLine 2\nexit 0')
  })

  it('shows progress while many files are indexed', async () => {
    const slow = (index) => saying('x', index === 35 ? "while (!process.getBuiltinModule('fs').existsSync('go'));" : '')
    const files = Object.fromEntries(Array.from({length: 40}, (_, index) => [`plugins/c${index + 10}.ts`, slow(index)]))
    start('(read line </dev/tty; touch go) & sayer --help >/dev/null', {files})
    await terminal.shows(/Indexing commands +[█░]/)
    terminal.press('Enter')
    await endsWith(0)
  })
})
