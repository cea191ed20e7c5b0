import {expect} from 'chai'

import {writeFiles} from '../support/folders.js'
import {commandFile, Project, saying} from '../support/project.js'

describe('aliases', () => {
  const config = `
aliases:
  hi: words --name "Ada L"
  again: hi 'it is' $HOME \\; $(id) *
  listed: [words, --name, a "b"]
  v: --version
  words: v
  a: b
  pasted: words\u00a0x
  blank:
  b: a
  open: words "half`
  const words = commandFile(
    "params: {name: Option({default: ''}), rest: Argument({type: types.list()})}, run: ({name, rest}) => [name, ...rest].join('|')",
  )
  const project = new Project({'plugins/words.ts': words}, {config})

  it('split like a shell line, and never reach a shell', () => {
    expect(project.output('hi x')).to.equal('Ada L|x')
    expect(project.output('again')).to.equal('Ada L|it is|$HOME|;|$(id)|*')
    expect(project.output('listed')).to.equal('a "b"')
    expect(project.output('v')).to.match(/^sayer \d/)
  })

  it('never shadow a command, are not listed, and lead to its help', () => {
    expect(project.output('words x')).to.equal('|x')
    expect(project.output('--help')).not.to.include('again')
    expect(project.output('help hi')).to.match(/^Usage: sayer words/)
  })

  it('are named when they lead nowhere', () => {
    expect(project.run('pasted').stderr)
      .to.include("No such command 'words\\xa0x'.")
      .and.include("from the alias 'pasted' in")
    expect(project.run('blank').stderr).to.include("The alias 'blank' in").and.include('is empty')
  })

  it('show a loop or a bad quote, with the file', () => {
    expect(project.run('a')).to.include({
      status: 1,
      stderr: `Error: The aliases form a loop: a -> b -> a (in ${project.path('.sayerrc.yaml')}).\n`,
    })
    expect(project.run('open').stderr).to.include("The alias 'open' in").and.include('unclosed quote')
  })
})

describe('configured hooks', () => {
  const hook = (text) =>
    `export default (ctx: any, result?: unknown) => console.log('${text}', ctx.commandPath, result ?? '-')`

  it("run around the command, the user's before the project's", () => {
    const project = new Project(
      {'plugins/go.ts': saying('go'), 'a.ts': hook('before'), 'b.ts': hook('after')},
      {config: 'hooks: {before: [./a.ts], after: ./b.ts}'},
    )
    writeFiles(project.env.SAYER_CONFIG_DIR, {'config.yaml': 'hooks: {before: [./mine.ts]}', 'mine.ts': hook('mine')})
    expect(project.output('go')).to.equal('mine sayer go -\nbefore sayer go -\ngo\nafter sayer go go')
    expect(project.output('go --help')).to.match(/^Usage:/)
  })

  for (const [fault, files, message] of [
    ['throws', {'guard.ts': "export default () => { throw new Error('denied') }"}, 'Error: denied'],
    ['does not parse', {'guard.ts': 'export default ('}, 'guard.ts:1'],
    ['is no function', {'guard.ts': 'export default 1'}, 'its default export is not a function'],
    ['is missing', {}, 'guard.ts: there is no such file'],
  ]) {
    it(`stop the command when a before hook ${fault}`, () => {
      const {status, stdout, stderr} = new Project(
        {'plugins/go.ts': saying('go'), ...files},
        {config: 'hooks: {before: [./guard.ts]}'},
      ).run('go')
      expect(stderr).to.include(message)
      expect([status, stdout]).to.eql([1, ''])
    })
  }
})
