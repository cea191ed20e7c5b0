import {text} from 'node:stream/consumers'

import {expect} from 'chai'
import {confirmationOption, Option, passwordOption, types} from 'sayer'

import {invoke, usageErrorOf, valuesOf} from '../support/invoke.js'
import {commandFile, Project} from '../support/project.js'
import {describeWith, Terminal} from '../support/terminal.js'

describe('prompts', () => {
  it('ask for several values, show defaults, and ask again after a bad answer', async () => {
    const params = {
      userName: Option({prompt: true}),
      age: Option({type: types.int(), prompt: 'How old'}),
      shell: Option({type: types.choice(['sh', 'zsh']), prompt: true, default: () => 'zsh'}),
      admin: Option({default: true, prompt: true}),
    }
    const {returnValue, stderr} = await invoke({params, run: (values) => values}, [], {
      input: '\nAda\r\nold\n36\n\nmaybe\nn',
    })
    expect(returnValue).to.eql({userName: 'Ada', age: 36, shell: 'zsh', admin: false})
    expect(stderr.split('\n').map((line) => line.trim())).to.eql([
      ...[
        'User name:',
        'User name:',
        'How old:',
        "Error: 'old' is not a valid integer. Write digits only, such as 1500.",
        'How old:',
      ],
      ...['Shell (sh, zsh) [zsh]:', 'Admin [Y/n]:', "Error: Answer 'y' or 'n'.", 'Admin [Y/n]:', ''],
    ])
  })

  it('ask for a password until it is given twice alike', async () => {
    expect(await valuesOf({password: passwordOption()}, [], {input: 'a\nb\nc\nc\n'})).to.eql({password: 'c'})
  })

  it('name the flag to pass at the end of input', async () => {
    expect(await usageErrorOf({name: Option({prompt: true, default: 'x'})}, [])).to.match(
      /^Missing option '--name'\. The input ended/,
    )
    expect(await usageErrorOf({sure: confirmationOption()}, [])).to.include("'--yes'")
  })

  it('abort on a no, and are skipped by --yes', async () => {
    const app = {params: {yes: confirmationOption()}, run: () => 'dropped'}
    expect(await invoke(app, [], {input: 'n\n'})).to.include({exitCode: 1, stdout: ''})
    expect(await invoke(app, [], {input: 'y\n'})).to.include({exitCode: 0, stdout: 'dropped\n'})
    expect(await invoke(app, '--yes')).to.include({output: 'dropped\n'})
  })

  it('leave the rest of stdin to the command', async () => {
    const app = {params: {name: Option({prompt: true})}, run: () => text(process.stdin)}
    expect((await invoke(app, [], {input: 'Ada\nline 1\nline 2'})).returnValue).to.equal('line 1\nline 2')
  })

  const login = commandFile(
    "params: {user: Option({prompt: true}), password: Option({prompt: true, hideInput: true})}, run: ({user, password}) => `${user} has ${[...password].reverse().join('')}`",
  )

  it('read a real pipe, and let the process end while it is still open', async () => {
    const {child, done} = new Project({'plugins/login.ts': login}).start('login')
    child.stdin.write('ada\nabc\n')
    expect(await done).to.include({status: 0, stdout: 'ada has cba\n'})
  })

  describeWith(['tmux'], 'on a terminal', () => {
    let terminal
    beforeEach(async () => {
      terminal = new Terminal(new Project({'plugins/login.ts': login}), {shell: 'sh'})
      terminal.enter('sayer login; echo "exit $?"; stty -a | grep -ow -e -echo -e echo')
      await terminal.shows('User:')
      terminal.enter('ada')
      await terminal.shows('Password:')
    })
    afterEach(() => terminal.close())

    it('hide what is typed, and honour the editing keys', async () => {
      terminal.type('oops')
      terminal.press('C-w')
      terminal.type('sé日')
      terminal.press('BSpace', 'Left')
      terminal.enter('cret')
      await terminal.shows('? User: ada\n? Password:\nada has tercés\nexit 0\necho')
    })

    it('give the echo back after Ctrl-C', async () => {
      terminal.type('half')
      terminal.press('C-c')
      // It dies by the signal, so the shell drops the rest of its line.
      await terminal.shows(/Password:\nAborted!\n+\$/)
      terminal.enter('echo "exit $?"; stty -a | grep -ow -e -echo -e echo')
      await terminal.shows('\nexit 130\necho')
    })
  })
})
