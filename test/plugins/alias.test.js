import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'
import fc from 'fast-check'
import {Sayer} from 'sayer'
import {SayerTestClient} from 'sayer/testing'

import {folderWith, savedVariants} from '../support/folders.js'
import {commandFile, Project} from '../support/project.js'

describe('alias', () => {
  const client = new SayerTestClient(new Sayer({name: 'sayer', host: true, builtins: true}))
  async function edited(name, before, line) {
    const cwd = folderWith({[name]: before})
    const {exitCode, stderr} = await client.invoke(line, {cwd})
    expect(exitCode, stderr).to.equal(0)
    return fs.readFileSync(join(cwd, name))
  }
  const SET = 'alias set now go --now'
  const REMOVE = 'alias remove old'

  for (const [name, line, before, after] of [
    ['.sayerrc.yaml', SET, '', 'aliases:\n  now: go --now\n'],
    ['.sayerrc.yaml', SET, '# only this', '# only this\naliases:\n  now: go --now\n'],
    [
      '.sayerrc.yaml',
      SET,
      'defaults:\n    a: {v: 007}   # odd\n# end\n',
      'defaults:\n    a: {v: 007}   # odd\naliases:\n    now: go --now\n# end\n',
    ],
    [
      '.sayerrc.yaml',
      SET,
      'aliases: # none yet\nenvPrefix: A\n',
      'aliases: # none yet\n  now: go --now\nenvPrefix: A\n',
    ],
    [
      '.sayerrc.yaml',
      SET,
      'aliases:\n  z: >\n    folded\n\n# next\nenvPrefix: A\n',
      'aliases:\n  z: >\n    folded\n  now: go --now\n\n# next\nenvPrefix: A\n',
    ],
    ['.sayerrc.yaml', SET, 'aliases:\n  now:   "was"  # why\n  z: z\n', 'aliases:\n  now:   go --now  # why\n  z: z\n'],
    ['.sayerrc.yaml', SET, 'aliases: {z: z} # flow\n', 'aliases: {z: z, now: go --now} # flow\n'],
    [
      '.sayerrc.yaml',
      REMOVE,
      'aliases:\n  # above\n  old: x # beside\n  z: z\n',
      'aliases:\n  # above\n  # beside\n  z: z\n',
    ],
    ['.sayerrc.yaml', SET, 'aliases:\n  now:\n  - a\n  z: z\n', 'aliases:\n  now: go --now\n  z: z\n'],
    ['.sayerrc.yaml', SET, 'aliases:\n  now:\n  z: z\n', 'aliases:\n  now: go --now\n  z: z\n'],
    ['.sayerrc.yaml', REMOVE, 'aliases:\n  old: x\nenvPrefix: A\n', 'aliases:\nenvPrefix: A\n'],
    ['.sayerrc.yaml', REMOVE, 'aliases: {z: z, old: x}', 'aliases: {z: z}'],
    ['.sayerrc.json', SET, '', '{"aliases": {"now": "go --now"}}\n'],
    [
      '.sayerrc.json',
      SET,
      '{\n\t"aliases": {\n\t\t"z": "z" // why\n\t}\n}\n',
      '{\n\t"aliases": {\n\t\t"z": "z", // why\n\t\t"now": "go --now"\n\t}\n}\n',
    ],
    [
      '.sayerrc.json',
      REMOVE,
      '{"aliases": {\n  "z": "z", // why\n  "old": "x"\n}}',
      '{"aliases": {\n  "z": "z" // why\n}}',
    ],
    ['.sayerrc.json', REMOVE, '{"aliases": {"old": "x", "z": "z",}}', '{"aliases": {"z": "z",}}'],
    [
      'package.json',
      SET,
      '{\n  "sayer": {},\n  "name": "a"\n}\n',
      '{\n  "sayer": {"aliases": {"now": "go --now"}},\n  "name": "a"\n}\n',
    ],
    [
      '.sayerrc',
      SET,
      '; mine\n[aliases]\nz=z # why\n\n[hooks]\n',
      '; mine\n[aliases]\nz=z # why\nnow = go --now\n\n[hooks]\n',
    ],
    ['.sayerrc', REMOVE, '[aliases]\nold = x\n  y\nz=z\n', '[aliases]\nz=z\n'],
  ]) {
    it(`changes nothing else in ${JSON.stringify(before)}`, async () =>
      expect(String(await edited(name, before, line))).to.equal(after))
  }

  it('keeps the encoding and the line ends', async () => {
    const after = savedVariants('# é\naliases:\n  z: z\n  now: go --now\n')
    for (const [name, bytes] of Object.entries(savedVariants('# é\naliases:\n  z: z\n'))) {
      expect(await edited('.sayerrc.yaml', bytes, SET), name).to.eql(after[name])
    }
  })

  it('stores any words so that they come back the same', () => {
    const words = commandFile('params: {all: Argument({type: types.list()})}, run: ({all}) => all')
    const files = fc.constantFrom(['.sayerrc.yaml', ''], ['.sayerrc.yaml', 'aliases: {}'], ['.sayerrc.json', '{}'])
    const word = fc.oneof(
      fc.string(),
      fc.string({unit: 'grapheme'}),
      fc.constantFrom('a: b', '#', '\n', 'no', "'", '\\'),
    )
    const property = fc.asyncProperty(
      files,
      fc.constantFrom('x', '1.10', 'null', '__proto__', 'a:b', '#'),
      fc.array(word),
      async ([file, text], name, given) => {
        const cwd = folderWith({[file]: text, 'plugins/words.ts': words})
        expect((await client.invoke(['alias', 'set', name, 'words', '--', ...given], {cwd})).stderr).to.equal('')
        expect((await client.invoke([name], {cwd})).returnValue).to.eql(given)
      },
    )
    return fc.assert(property, {seed: 7, numRuns: 100})
  })

  it('keeps a symlink and the permissions', () => {
    const project = new Project({'real/config.yaml': '# mine\n'}, {config: null})
    fs.chmodSync(project.path('real/config.yaml'), 0o640)
    fs.symlinkSync('real/config.yaml', project.path('.sayerrc.yaml'))
    project.output('alias set v --version')
    expect(fs.lstatSync(project.path('.sayerrc.yaml')).isSymbolicLink()).to.equal(true)
    expect([fs.statSync(project.path('real/config.yaml')).mode & 0o777, fs.readdirSync(project.path('real'))]).to.eql([
      0o640,
      ['config.yaml'],
    ])
    expect(project.output('v')).to.match(/^sayer /)
  })

  it("writes the user's config when told to, or outside a project, and lists both", () => {
    const project = new Project()
    project.output('alias set --user a doctor')
    project.output('alias set b doctor --user')
    project.output('alias set c doctor', {cwd: folderWith()})
    project.output('alias set d doctor --json')
    const user = join(project.env.SAYER_CONFIG_DIR, 'config.yaml')
    expect(JSON.parse(project.output('alias list --json'))).to.eql([
      ...['a', 'b', 'c'].map((name) => ({name, command: 'doctor', file: user})),
      {name: 'd', command: 'doctor --json', file: project.path('.sayerrc.yaml')},
    ])
    expect(project.output('alias remove a')).to.equal(`Removed a from ${user}.`)
  })

  it('refuses what would never work, and never rewrites code', () => {
    const project = new Project({}, {config: 'aliases: {a: b}'})
    expect(project.run('alias set b a').stderr).to.include('loop: b -> a -> b')
    expect(project.run('alias set doctor a').stderr).to.include("'doctor' is a command")
    expect(project.run(['alias', 'set', 'q', 'say "half']).stderr).to.include('unclosed quote')
    expect(project.run('alias remove nope').stderr).to.include("There is no alias 'nope'")
    expect(project.read('.sayerrc.yaml')).to.equal('aliases: {a: b}')

    const coded = new Project({'sayer.config.ts': 'export default {}'}, {config: null})
    const {status, stderr} = coded.run('alias set hi greet --loud')
    expect(stderr).to.include('is code, which is never rewritten').and.include('"hi": "greet --loud"')
    expect([status, coded.read('sayer.config.ts')]).to.eql([1, 'export default {}'])
  })

  it('loses none of 30 that are set at once', async () => {
    const project = new Project()
    const names = Array.from({length: 30}, (_, index) => `a${index}`)
    const results = await Promise.all(names.map((name) => project.start(`alias set ${name} doctor`).done))
    expect(results.filter(({status}) => status !== 0)).to.eql([])
    expect(JSON.parse(project.output('alias list --json')).map(({name}) => name)).to.have.members(names)
  })
})
