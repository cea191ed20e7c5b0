import fs from 'node:fs'
import {setTimeout as sleep} from 'node:timers/promises'

import {expect} from 'chai'

import {commandFile, logging, Project, saying} from '../support/project.js'

describe('laziness and the index', () => {
  it('evaluates one command among 1,000, and none for a second help', () => {
    const names = Array.from({length: 1000}, (_, index) => `c${index}`)
    const project = new Project(
      {
        ...Object.fromEntries(names.map((name) => [`plugins/${name}.ts`, saying(name, logging(name))])),
        'plugins/db/_group.ts': `import {group} from 'sayer'\n${logging('group')}\nexport default group({})`,
        'plugins/db/go.ts': saying('go', logging('go')),
        'plugins/db/other.ts': saying('other', logging('other')),
        'hook.ts': `${logging('hook')}\nexport default () => {}`,
      },
      {config: 'aliases: {seven: c7}\nhooks: {before: [./hook.ts]}'},
    )
    for (const cache of ['cold', 'warm']) {
      expect([project.output('seven'), project.takeLog()], cache).to.eql(['c7', ['c7', 'hook']])
      expect([project.output('db go'), project.takeLog()], cache).to.eql(['go', ['group', 'go', 'hook']])
    }
    const help = project.output('--help')
    expect(help).to.include('Says c999.')
    expect(project.takeLog()).to.have.members([...names, 'group'])
    expect([project.output('--help'), project.takeLog()]).to.eql([help, []])
  })

  it('shows an edited, added or removed file, or an edited import, in the very next run', () => {
    const project = new Project({
      'plugins/a.ts': saying('one'),
      'plugins/b.ts': commandFile('help, run() {}', "import {help} from './_outer.js'"),
      'plugins/c.ts': saying('gone'),
      'plugins/same.ts': saying('same', logging('same')),
      'plugins/_outer.ts': "export {help} from '../inner.js'",
      'inner.ts': "export const help = 'Old.'",
    })
    expect(project.output('--help')).to.include('Says one.').and.include('Old.').and.include('Says gone.')
    project.takeLog()
    project.write({
      'plugins/a.ts': saying('two'),
      'inner.ts': "export const help = 'New.'",
      'plugins/d.ts': saying('added'),
    })
    fs.rmSync(project.path('plugins/c.ts'))
    expect(project.output('--help'))
      .to.include('Says two.')
      .and.include('New.')
      .and.include('Says added.')
      .and.not.include('gone')
    expect([project.output('a'), project.takeLog()]).to.eql(['two', []])
  })

  it('notices a change to which file an import means', () => {
    const before = `import {createRequire} from 'node:module'
      import shadowed from '../shadowed'
      import linked from '../link.ts'
      let optional = 'none'
      try { optional = require('../optional.cjs') } catch {}
      const help = [shadowed, linked, optional, createRequire(import.meta.url)('../data.json')].join()`
    const value = (text) => `export default '${text}'`
    const project = new Project({
      'plugins/a.ts': commandFile('help, run() {}', before),
      'shadowed.js': value('js'),
      'one.ts': value('one'),
      'two.ts': value('two'),
      'data.json': '1',
    })
    const relink = (target) => (
      fs.rmSync(project.path('link.ts'), {force: true}),
      fs.symlinkSync(target, project.path('link.ts'))
    )
    for (const [change, help] of [
      [() => relink('one.ts'), 'js,one,none,1'],
      [() => project.write({'shadowed.ts': value('ts')}), 'ts,one,none,1'],
      [() => relink('two.ts'), 'ts,two,none,1'],
      [() => project.write({'optional.cjs': "module.exports = 'some'"}), 'ts,two,some,1'],
      [() => project.write({'data.json': '2'}), 'ts,two,some,2'],
    ]) {
      change()
      expect(project.output('--help')).to.include(help)
    }
  })

  it('notices an edit that keeps the size and the modification time', async () => {
    const project = new Project({'plugins/a.ts': saying('one')}, {config: 'aliases: {x: a}'})
    const backdate = () =>
      ['plugins/a.ts', '.sayerrc.yaml'].forEach((name) => fs.utimesSync(project.path(name), 1e9, 1e9))
    backdate()
    // Long enough for the index to rely on what stat says.
    await sleep(2100)
    expect([project.output('x'), project.output('--help').includes('Says one.'), project.run('new-one').status]).to.eql(
      ['one', true, 2],
    )
    project.write({
      'plugins/a.ts': saying('two'),
      '.sayerrc.yaml': 'aliases: {y: a}',
      'plugins/newOne.ts': saying('new'),
    })
    backdate()
    expect([project.output('y'), project.output('--help').includes('Says two.'), project.output('new-one')]).to.eql([
      'two',
      true,
      'new',
    ])
  })

  describe('with broken files', () => {
    const broken = {
      syntax: [
        "import {command} from 'sayer'\n\nconst x = {;",
        ':3: Expected identifier but found ";"\n  3 | const x = {;\n    |            ^\n',
      ],
      throws: ["\nthrow new Error('no database')", ':2: no database'],
      indirect: ["import './_bad.js'", ', because of '],
      missing: ["import 'no-such-package'", ": Cannot find package 'no-such-package'."],
      empty: ['export const x = 1', ': its default export is not a command.'],
    }
    const rude = {
      exits: 'process.exit(0)',
      kills: "process.kill(process.pid, 'SIGKILL')",
      spins: 'for (;;);',
      waits: 'await new Promise(() => {})',
    }
    const project = new Project({
      ...Object.fromEntries(
        Object.entries({...broken, ...rude}).map(([name, source]) => [
          `plugins/${name}.ts`,
          `${[source].flat()[0]}\nexport default 1`,
        ]),
      ),
      'plugins/_bad.ts': 'export const = 1',
      'plugins/noisy.ts': saying('noisy', "console.log('NOISE'); console.error('NOISE'); setInterval(() => {}, 1000)"),
      'plugins/works.ts': saying('works'),
    })

    for (const [name, [, message]] of Object.entries(broken)) {
      it(`names the file and the cause for '${name}'`, () => {
        const {status, stderr} = project.run(name)
        expect(stderr).to.include(`Error: Cannot load ${project.path(`plugins/${name}.ts`)}${message}`)
        expect(status).to.equal(1)
      })
    }

    it('runs and lists the rest, and warns of each', () => {
      expect(project.output('works')).to.equal('works')
      for (const cache of ['cold', 'warm']) {
        const {status, stdout, stderr} = project.run('--help')
        expect(stdout, cache).to.include('Says works.').and.include('Says noisy.')
        expect(stdout + stderr).not.to.include('NOISE')
        const warned = [...stderr.matchAll(/^Warning: Cannot load \S+\/plugins\/(\w+)\.ts/gm)].map((match) => match[1])
        expect(warned).to.have.members(Object.keys({...broken, ...rude}))
        expect(status).to.equal(0)
      }
    })

    it('lists a command as soon as its package is installed', () => {
      const waiting = new Project({'plugins/a.ts': saying('a', "import 'late'")})
      expect(waiting.run('--help').stderr).to.include("Cannot find package 'late'")
      waiting.write({'node_modules/late/index.js': ''})
      expect(waiting.output('--help')).to.include('Says a.')
    })
  })
})
