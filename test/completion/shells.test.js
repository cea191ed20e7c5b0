import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {ROOT} from '../support/folders.js'
import {commandFile, Project, until} from '../support/project.js'
import {describeWith, Terminal} from '../support/terminal.js'

const AWKWARD = [
  'a two words',
  `b it's "quoted"`,
  'c:colon=equals',
  'd$(touch pwned)`touch pwned`',
  'e\\back*!x;&|#',
  'f日本語',
  "g'",
]
const DESCRIPTION = `costs $(touch pwned): "5" it's`

const SHELLS = {
  bash: ['bash --norc --noprofile', 'eval "$(sayer completion bash)"'],
  zsh: ['zsh -f', 'autoload -Uz compinit; compinit -u -D; eval "$(sayer completion zsh)"'],
  fish: ['fish --no-config --private', 'set fish_autosuggestion_enabled 0; sayer completion fish | source'],
}

for (const [name, [shell, setUp]] of Object.entries(SHELLS)) {
  describeWith(['tmux', name], `TAB in ${name}`, () => {
    let project
    let terminal
    before(async () => {
      const offers = JSON.stringify(AWKWARD.map((value) => ({value, description: DESCRIPTION})))
      const pick = commandFile(`
        params: {
          value: Argument({required: false, complete: () => ${offers}}),
          format: Option({type: types.choice(['csv', 'json']), required: false}),
          level: Option({type: types.choice(['Debug', 'Info'], {caseSensitive: false}), required: false}),
          more: Option({required: false, complete: () => ['~/notes.txt', 'src/', 'key=']}),
          input: Option({type: types.path(), required: false}),
          into: Option({type: types.path({directory: true}), required: false}),
        },
        run: (values) => process.getBuiltinModule('fs').writeFileSync(process.env.TEST_LOG, Object.values(values).filter(Boolean).join('|'))`)
      project = new Project(
        {'plugins/tools/pick.ts': pick, 'my file.txt': '', 'zone/x': '', 'zzz.txt': ''},
        {config: 'aliases: {shortcut: tools pick}'},
      )
      project.output('alias list')
      terminal = new Terminal(project, {shell, columns: 160})
      terminal.enter(`${setUp}; echo "set"up`)
      await terminal.shows('setup')
    })
    after(() => terminal.close())

    /** Type a line, with a TAB for each tab character, and give the values that the command then gets. */
    async function valuesAfter(line) {
      for (const part of line.split(/(\t)/)) part === '\t' ? terminal.press('Tab') : part && terminal.type(part)
      terminal.press('Enter')
      await until(
        () => fs.existsSync(project.env.TEST_LOG) && fs.statSync(project.env.TEST_LOG).size > 0,
        () => terminal.screen,
      )
      terminal.enter('clear; echo "read"y')
      await terminal.shows(/^ready\n.*$/)
      return project.takeLog()[0]
    }

    it('completes commands, aliases, flags and choices', async () => {
      expect(await valuesAfter('sayer too\tp\t--fo\tj\t')).to.equal('json')
      expect(await valuesAfter('sayer short\t--format=c\t')).to.equal('csv')
    })

    it('leaves a word open after / and =, a home folder to the shell, and case to the choice', async () => {
      expect(await valuesAfter('sayer shortcut --more s\tx')).to.equal('src/x')
      expect(await valuesAfter('sayer shortcut --more k\tx')).to.equal('key=x')
      expect(await valuesAfter('sayer shortcut --more ~/n\t')).to.equal(`${project.env.HOME}/notes.txt`)
      expect(await valuesAfter('sayer shortcut --level de\t')).to.equal('Debug')
    })

    it('works through an alias of the shell, and around a redirection', async () => {
      terminal.enter(`alias s='sayer tools'; echo "alias"ed`)
      await terminal.shows('aliased')
      expect(await valuesAfter('s p\t--fo\tj\t')).to.equal('json')
      expect(await valuesAfter('sayer shortcut < zz\t--fo\tc\t')).to.equal('csv')
    })

    it('completes the cluster example', async () => {
      const cli = join(ROOT, 'docs/examples/cluster/cli.js')
      fs.symlinkSync(cli, join(project.folder, 'zone/cluster'))
      const path = name === 'fish' ? 'set PATH $PWD/zone $PATH' : 'PATH=$PWD/zone:$PATH'
      terminal.enter(`${path}; ${setUp.replace(/.*; /, '').replace('sayer', 'cluster')}; echo "cluster"ed`)
      await terminal.shows('clustered')
      expect(await valuesAfter('cluster g\tp\t--names\tsh\t--no-r\t--colu\tname,r\t> $TEST_LOG')).to.equal('search 9')
      expect(await valuesAfter('cluster logs -n shop se\t--color=n\t--tai\t> $TEST_LOG')).to.equal('Failed')
    })

    it('completes paths', async () => {
      expect(await valuesAfter('sayer shortcut --input my\t')).to.equal('my file.txt')
      expect(await valuesAfter('sayer shortcut --input=my\t')).to.equal('my file.txt')
      expect(await valuesAfter('sayer shortcut --into z\t')).to.match(/^zone\/?$/)
    })

    it('inserts awkward candidates as text', async () => {
      for (const value of AWKWARD) expect(await valuesAfter(`sayer shortcut ${value[0]}\t`)).to.equal(value)
      for (const [start, index] of [
        ['a\\ tw', 0],
        ['"b it', 1],
        ["'b", 1],
        ['c:co', 2],
        ['"d', 3],
        ["'g", 6],
      ]) {
        expect(await valuesAfter(`sayer shortcut ${start}\t`), start).to.equal(AWKWARD[index])
      }
      expect(fs.existsSync(project.path('pwned'))).to.equal(false)
    })

    it('lists the candidates, with descriptions where it can', async () => {
      terminal.type('sayer shortcut ')
      terminal.press('Tab', ...(name === 'bash' ? ['Tab'] : []))
      await terminal.shows(name === 'bash' ? 'c:colon=equals' : DESCRIPTION)
      expect(fs.existsSync(project.path('pwned'))).to.equal(false)
    })
  })
}
