import fs from 'node:fs'
import {basename, join} from 'node:path'
import {setTimeout as sleep} from 'node:timers/promises'

import {expect} from 'chai'

import {filesUnder, ROOT} from '../support/folders.js'
import {commandFile, Project, saying} from '../support/project.js'

const BUILD = fs.readFileSync(join(ROOT, 'dist/build.txt'), 'utf8')

describe('the cache', () => {
  const newProject = () =>
    new Project(
      {
        'plugins/greet.ts': commandFile(
          "help: 'Greets.', params: {size: Option({default: 40})}, run: ({size}) => size + 2",
        ),
      },
      {config: 'aliases: {hi: greet}'},
    )
  const outputs = (project) => ['hi', '--help', '__complete fish greet --s'].map((line) => project.output(line))
  const rewrite = (change) => (folder) =>
    filesUnder(folder).forEach((file) => fs.writeFileSync(file, change(fs.readFileSync(file, 'latin1')), 'latin1'))
  const tamper = rewrite((text) => text.replaceAll('size + 2', 'size + 3'))
  const renameBuild = (text) => text.replaceAll(BUILD, '0'.repeat(BUILD.length))

  for (const [state, damage] of Object.entries({
    deleted: (folder) => fs.rmSync(folder, {recursive: true}),
    truncated: rewrite((text) => text.slice(0, text.length / 2)),
    emptied: rewrite(() => ''),
    'filled with zeros after its headers': rewrite((text) =>
      text.replace(/(?<=\n)[^]*/, (body) => '\0'.repeat(body.length)),
    ),
    'zeroed in one block of each file': rewrite((text) => {
      const [start, size] = text.length > 20_000 ? [8192, 4096] : [text.length >> 2, text.length >> 4]
      return text.slice(0, start) + '\0'.repeat(size) + text.slice(start + size)
    }),
    'zeroed at the end of each file': rewrite((text) => text.slice(0, -64).padEnd(text.length, '\0')),
    'changed in one place of a file': rewrite((text) =>
      text.replace('size + 2', 'size + 3').replace('Greets.', 'Growls.'),
    ),
    'from another build': (folder) => (tamper(folder), rewrite(renameBuild)(folder)),
    'a file in place of a folder': (folder) => (fs.rmSync(folder, {recursive: true}), fs.writeFileSync(folder, '')),
    'open to other users, who have changed it': (folder) => (tamper(folder), fs.chmodSync(folder, 0o777)),
    'open to the group within': (folder) => (tamper(folder), fs.chmodSync(join(folder, 'store'), 0o770)),
  })) {
    it(`changes no output when it is ${state}`, () => {
      const project = newProject()
      const expected = outputs(project)
      damage(project.env.SAYER_CACHE_DIR)
      expect(outputs(project)).to.eql(expected)
    })
  }

  it('is what a warm run really uses', () => {
    const project = newProject()
    expect(project.output('hi')).to.equal('42')
    tamper(project.env.SAYER_CACHE_DIR)
    expect(project.output('hi')).to.equal('43')
  })

  it('keeps the code that a command needs, whatever ran before or after it', () => {
    const project = newProject()
    const largestCode = () =>
      filesUnder(project.env.SAYER_CACHE_DIR)
        .filter((file) => basename(file).startsWith('code-'))
        .map((file) => ({file, bytes: fs.readFileSync(file)}))
        .sort((a, b) => b.bytes.length - a.bytes.length)[0]
    const runOthers = () => {
      for (const line of ['--version', '--help', '__complete fish g', 'greet --size many']) project.run(line)
    }
    runOthers()
    const before = largestCode()
    project.output('hi')
    const own = largestCode()
    expect(own.file).to.not.equal(before.file)
    runOthers()
    project.output('hi')
    expect(fs.readFileSync(own.file).equals(own.bytes)).to.equal(true)
  })

  it('serves 30 processes that start together when it is empty', async () => {
    const project = newProject()
    const results = await Promise.all(
      Array.from({length: 30}, (_, index) => project.start(index % 3 ? 'hi' : '--help').done),
    )
    for (const [index, {status, stdout, stderr}] of results.entries()) {
      expect([status, stderr]).to.eql([0, ''])
      expect(stdout).to.include(index % 3 ? '42' : 'Greets.')
    }
  })

  it('does not grow with edits, and drops what is old or beyond its size', () => {
    const project = newProject()
    const store = join(project.env.SAYER_CACHE_DIR, 'store')
    const names = () =>
      filesUnder(store)
        .map((file) => basename(file))
        .filter((name) => !name.startsWith('names'))
    outputs(project)
    const before = names()
    for (const [name, days, size] of [
      ['old', 40, 1],
      ['huge', 3, 300 * 2 ** 20],
      ['tidied', 2, 0],
    ]) {
      fs.writeFileSync(join(store, name), '')
      fs.truncateSync(join(store, name), size)
      fs.utimesSync(join(store, name), new Date(), new Date(Date.now() - days * 86_400_000))
    }
    for (const text of ['one', 'two']) {
      project.write({'plugins/greet.ts': saying(text)})
      outputs(project)
    }
    expect(names()).to.eql(before)
  })

  it("keeps a large folder's list true through every kind of change", async () => {
    const files = Array.from({length: 150}, (_, index) => [`plugins/c${index}.ts`, saying(`c${index}`)])
    const project = new Project({
      ...Object.fromEntries(files),
      'plugins/shared.ts': commandFile('help, run() {}', "import {help} from '../help.js'"),
      'help.ts': "export const help = 'Old.'",
      'plugins/later/notes.txt': '',
      'plugins/doctor.ts': saying('ours'),
    })
    fs.symlinkSync('../target.ts', project.path('plugins/link.ts'))
    const uncached = () => project.output('--help', {env: {SAYER_CACHE_DIR: '/dev/null/none'}})
    const changes = [
      {
        'plugins/later/x.ts': saying('x'),
        'target.ts': saying('target'),
        '.sayerrc.yaml': 'commands: {c1: ./target.ts}',
      },
      {'help.ts': "export const help = 'New.'"},
      {'plugins/c2.ts': saying('d2')},
      {'plugins/added.ts': saying('added')},
    ]
    for (const change of changes) {
      // Long enough for the list to be stored.
      await sleep(2100)
      const [before] = [1, 2].map(() => project.output('--help'))
      expect(filesUnder(project.env.SAYER_CACHE_DIR).join()).to.include('list-')
      project.write(change)
      expect(project.output('--help')).to.equal(uncached()).and.not.equal(before)
    }
  })
})
