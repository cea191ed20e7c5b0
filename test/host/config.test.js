import fs from 'node:fs'

import {expect} from 'chai'
import {getDefaultSearchPlaces} from 'cosmiconfig'

import {savedVariants, writeFiles} from '../support/folders.js'
import {commandFile, logging, Project} from '../support/project.js'

const show = commandFile(`
  params: {
    text: Option({default: 'none'}),
    maxSize: Option({default: 0}),
    tags: Option({type: types.list()}),
    labels: Option({type: types.dict()}),
    data: Option({type: types.json(), required: false}),
    out: Option({type: types.path(), required: false}),
  },
  run: (values) => values`)
const projectWith = (files) => new Project({'plugins/show.ts': show, ...files}, {config: null})

/** What `show` gets, which must be the same from an empty cache and a filled one. */
function valuesIn(project, line = 'show', options = {}) {
  const cold = project.output(line, options)
  expect(project.output(line, options)).to.equal(cold)
  return JSON.parse(cold)
}

describe('config files', () => {
  it('are found wherever cosmiconfig looks, from a subfolder too', () => {
    const settings = JSON.stringify({commands: {found: '/x.ts'}})
    for (const name of [...getDefaultSearchPlaces('sayer'), 'sayer.config.mts', 'sayer.config.yaml']) {
      const content =
        name === 'package.json'
          ? `{"sayer": ${settings}}`
          : /\.cjs$/.test(name)
            ? `module.exports = ${settings}`
            : /\.m?[jt]s$/.test(name)
              ? `export default ${settings}`
              : settings
      const project = projectWith({
        [name]: content,
        'a/b/package.json': '{"dependencies": {"sayer": "1"}}',
        'a/package.json': '{broken',
      })
      expect(project.run('found', {cwd: 'a/b'}).stderr, name).to.include('Cannot load /x.ts')
    }
  })

  it("never run cosmiconfig's own settings file", () => {
    const project = projectWith({'.sayerrc.yaml': 'defaults: {}', '.config/config.js': logging('meta')})
    expect([valuesIn(project).text, project.takeLog()]).to.eql(['none', []])
  })

  it("are merged over the user's, key by key, and over those that they import", () => {
    const project = projectWith({
      '.sayerrc.yaml': '$import: [team/base.json]\ndefaults: {show: {text: project}}',
      'team/base.json': {defaults: {show: {text: 'team', out: 'reports'}}},
      'sub/.keep': '',
    })
    writeFiles(project.env.SAYER_CONFIG_DIR, {
      'config.json': {aliases: {mine: 'show'}, defaults: {show: {text: 'user', 'max-size': 5}}},
    })
    expect(valuesIn(project, 'mine', {cwd: 'sub'})).to.include({text: 'project', maxSize: 5, out: '../team/reports'})
    project.write({'team/base.json': {defaults: {show: {out: 'changed'}}}})
    expect(valuesIn(project).out).to.equal('team/changed')
  })

  it('are run every time if they are code', () => {
    const project = projectWith({
      'sayer.config.ts': 'export default {defaults: {show: {text: process.env.WORD as string}}}',
    })
    for (const WORD of ['one', 'two']) expect(valuesIn(project, 'show', {env: {WORD}}).text).to.equal(WORD)
  })

  it('turn on abbreviations and an environment prefix', () => {
    const project = projectWith({'.sayerrc.yaml': 'abbreviations: yes\nenvPrefix: my-app'})
    expect(valuesIn(project, 'sh', {env: {MY_APP_SHOW_MAX_SIZE: '9'}}).maxSize).to.equal(9)
  })

  it('keep text that looks like a number or a boolean', () => {
    for (const text of ['1.10', 'no', 'True', '007', '0x1F', '1e3', '12345678901234567890', '2026-03-04', '.inf']) {
      const project = projectWith({
        '.sayerrc.yaml': `aliases: {1: show, 1.10: '1'}\ndefaults: {show: {text: ${text}, tags: [${text}], labels: {${text}: ${text}}}}`,
      })
      expect(valuesIn(project, '1.10')).to.deep.include({text, tags: [text], labels: {[text]: text}})
    }
  })

  it('give data to a JSON parameter, and follow anchors', () => {
    const project = projectWith({
      '.sayerrc.yaml':
        'x-base: &base {data: {a: 1.10, b: [true, "it\'s\\n"]}, text: base}\ndefaults: {show: {<<: *base, text: "caf\\u00e9"}}',
    })
    expect(valuesIn(project)).to.deep.include({data: {a: 1.1, b: [true, "it's\n"]}, text: 'café'})
  })

  for (const [name, text] of Object.entries({
    'config.yaml': `# Ours\naliases:\n  s: 'show --text "é #1"'\ndefaults:\n  show:\n    tags: [a, b]\n`,
    'config.json':
      '// Ours\n{\n  "aliases": {"s": "show --text \\"é #1\\"",},\n  /* lists */ "defaults": {"show": {"tags": ["a", "b",]}},\n}\n',
    'config.ini': '; Ours\n[aliases]\ns = show --text "é #1" ; why\n\n[defaults.show]\ntags =\n  a\n  b\n',
  })) {
    it(`read ${name} however it was saved`, () => {
      for (const [variant, bytes] of Object.entries({
        clean: text,
        CR: text.replaceAll('\n', '\r'),
        ...savedVariants(text),
      })) {
        expect(valuesIn(projectWith({[name]: bytes}), `--config ${name} s`), variant).to.deep.include({
          text: 'é #1',
          tags: ['a', 'b'],
        })
      }
    })
  }

  it('may be empty, or hold comments only', () => {
    for (const [name, text] of [
      ['.sayerrc', ''],
      ['.sayerrc', '// nothing\n'],
      ['.sayerrc.yaml', '# nothing\n'],
      ['.sayerrc.yaml', 'aliases:\nhooks:\n'],
      ['.sayerrc.json', ' \n'],
      ['.sayerrc.json', '/* nothing */'],
    ]) {
      expect(valuesIn(projectWith({[name]: text})).text, `${name} ${text}`).to.equal('none')
    }
  })

  for (const [name, text, message] of [
    ['.sayerrc.yaml', 'aliases:\n\tx: y\n', ':2: Tabs are not allowed as indentation.'],
    ['.sayerrc.yaml', 'aliases:\n  x: a\n  x: b\n', ":3: the key 'x' is given twice."],
    ['.sayerrc.yaml', '- a\n', ': its content must be a map of keys to values.'],
    ['.sayerrc.yaml', 'aliases: {x: {a: b}}', ": 'aliases.x' must be text."],
    ['.sayerrc.yaml', 'abbreviations: perhaps', ": 'abbreviations' must be true or false."],
    ['.sayerrc.yaml', Buffer.from('a: b\nc: é', 'latin1'), ': line 2 is not UTF-8 or UTF-16 text. Save it as UTF-8.'],
    ['.sayerrc.json', '{\n"a": 1\n"b": 2}', ':3: comma expected.'],
    ['.sayerrc', '[aliases]\nnonsense\n', ":2: expected '[section]' or 'key = value'."],
  ]) {
    it(`are refused with ${name}${message}`, () => {
      const project = projectWith({[name]: text})
      expect(project.run('show')).to.eql({
        status: 1,
        stdout: '',
        stderr: `Error: Cannot read ${project.path(name)}${message}\n`,
      })
    })
  }

  it('get a warning for an unknown key, and are named for a bad default', () => {
    const project = projectWith({'.sayerrc.yaml': 'aliasses: {}\ndefaults: {show: {maxSize: 0x10}}'})
    const file = project.path('.sayerrc.yaml')
    const {status, stderr} = project.run('show')
    expect(stderr).to.include(`Warning: ${file}: unknown key 'aliasses'. Did you mean 'aliases'?`)
    expect(stderr).to.include(`Error: Invalid value for '--max-size' (from ${file}): '0x10' is not a valid integer.`)
    expect(status).to.equal(2)
  })

  it("take a command's path in any spelling, and warn of a default that it has no parameter for", () => {
    for (const defaults of ['db: {addUser: {text: a}}', 'db add-user: {text: a}', 'db.add-user: {text: a}']) {
      const project = projectWith({'.sayerrc.yaml': `defaults: {${defaults}}`, 'plugins/db/addUser.ts': show})
      expect([valuesIn(project, 'db add-user').text, project.run('doctor').status], defaults).to.eql(['a', 0])
    }
    const {stderr} = projectWith({'.sayerrc.yaml': 'defaults: {show: {txet: a}}'}).run('show')
    expect(stderr).to.include("unknown key 'defaults.show.txet'. Did you mean 'text'?")
  })

  it('are missed by name when a plugins folder has none', () => {
    expect(projectWith({}).run('show').stderr).to.include("The folder 'plugins' is read only beside a config file")
  })

  it('are refused when they belong to another user, unless they are named', function () {
    // Only root can give a file away.
    if (process.getuid() !== 0) this.skip()
    const project = projectWith({'.sayerrc.js': `${logging('config')} module.exports = {}`})
    fs.chownSync(project.path('.sayerrc.js'), 4242, 4242)
    expect(project.run('show').stderr).to.include('it belongs to another user (uid 4242)')
    expect(project.takeLog()).to.eql([])
    expect(valuesIn(project, '--config .sayerrc.js show').text).to.equal('none')
  })
})
