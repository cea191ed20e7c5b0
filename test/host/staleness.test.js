import fs from 'node:fs'

import {expect} from 'chai'

import {filesUnder} from '../support/folders.js'
import {commandFile, logging, Project, saying} from '../support/project.js'

const choosing = (choices, before) =>
  commandFile(`params: {pick: Argument({type: types.choice(${choices})})}, run() {}`, before)
const offered = (project, name, options) =>
  project.output(['__complete', 'fish', name, ''], options).split('\n').slice(1)

describe('the index', () => {
  it('notices a variable that a file has read, and keeps its value out of the cache and of later docs', () => {
    const project = new Project({
      'settings.ts': "export const url = process.env.DB_URL ?? 'none'",
      'plugins/a.ts': commandFile("help: 'Uses ' + url, run() {}", "import {url} from '../settings'"),
      'plugins/b.ts': commandFile(
        "help: 'Also ' + url, params: {url: Option({default: url})}, run() {}",
        "import {url} from '../settings'",
      ),
      'plugins/c.ts': saying('c', logging('c')),
    })
    const env = {DB_URL: 'pg://hunter2'}
    for (const cache of ['cold', 'warm'])
      expect(project.output('--help', {env}), cache).to.include('Uses pg://hunter2').and.include('Also pg://hunter2')
    expect(filesUnder(project.home).filter((file) => fs.readFileSync(file, 'latin1').includes('hunter2'))).to.eql([])
    expect(project.output('--help')).to.include('Uses none').and.include('Also none')
    expect(project.takeLog()).to.eql(['c'])

    project.output('--help', {env})
    project.output('docs generate')
    expect([project.read('docs/commands/b.md').includes('default: none'), project.takeLog()]).to.eql([true, ['c']])
  })

  it('notices a changed package or data file', () => {
    const project = new Project({
      'node_modules/regions/package.json': {version: '1.0.0'},
      'node_modules/regions/index.js': "exports.all = require('inner')",
      'node_modules/inner/index.js': "module.exports = ['eu']",
      'node_modules/modern/package.json': {type: 'module', main: 'index.js'},
      'node_modules/modern/index.js': "export * from './list.js'",
      'node_modules/modern/list.js': "export const more = ['a']",
      'data.txt': 'one',
      'plugins/go.ts': choosing(
        "[...all, ...more, readFileSync('data.txt', 'utf8')]",
        "import {readFileSync} from 'node:fs'\nimport {all} from 'regions'\nimport {more} from 'modern'",
      ),
    })
    project.output('--help')
    for (const [change, expected] of [
      [{}, 'eu a one'],
      [{'node_modules/inner/index.js': "module.exports = ['us']"}, 'us a one'],
      [{'node_modules/modern/list.js': "export const more = ['b']"}, 'us b one'],
      [{'data.txt': 'two'}, 'us b two'],
    ]) {
      project.write(change)
      expect(offered(project, 'go').join(' ')).to.equal(expected)
    }
  })

  it('is refreshed by running a command, where nothing else could tell', () => {
    const project = new Project({
      'data.txt': 'one',
      'plugins/go.ts': choosing("[execSync('cat data.txt').toString()]", "import {execSync} from 'node:child_process'"),
    })
    project.output('go one')
    expect(offered(project, 'go')).to.eql(['one'])
    project.write({'data.txt': 'two'})
    expect(offered(project, 'go')).to.eql(['one'])
    project.output('go two')
    expect(offered(project, 'go')).to.eql(['two'])
  })
})

describe('a damaged file', () => {
  it("costs only a warning if it is an oclif plugin's manifest", () => {
    for (const manifest of ['{"version": "1.0.0", "comm', '{"version": "1.0.0", "commands": null}']) {
      const project = new Project({
        'plugins/hi.ts': saying('hi'),
        'kit/package.json': {name: 'kit', version: '1.0.0', oclif: {commands: './commands'}},
        'kit/oclif.manifest.json': manifest,
        'kit/commands/tool.js': saying('tool'),
      })
      const linking = project.run('plugins link kit')
      expect(linking.status).to.equal(0)
      expect(linking.stderr).to.match(/^Warning: Cannot read \S+oclif\.manifest\.json: .*\n$/)
      expect(project.run('--help'))
        .to.include({status: 0})
        .and.have.property('stdout')
        .that.matches(/Says hi[^]*Says tool/)
      expect(project.run('doctor').stdout).to.match(
        /^Fault: Cannot read \S+oclif\.manifest\.json: .* Install the plugin 'kit' again\.$/m,
      )
      expect(project.run('plugins remove kit')).to.include({status: 0, stdout: 'Removed kit.\n'})
    }
  })

  it('is none if it is an empty import, which counts once it is filled', () => {
    const project = new Project({'plugins/hi.ts': saying('hi'), 'local.yaml': ''}, {config: '$import: local.yaml'})
    expect(project.output('hi')).to.equal('hi')
    project.write({'local.yaml': 'aliases: {h: hi}'})
    expect(project.output('h')).to.equal('hi')
  })
})

describe('generated pages', () => {
  it('have names that differ on any file system', () => {
    const project = new Project({'plugins/readme.ts': saying('readme'), 'plugins/aux.ts': saying('aux')})
    project.output('docs generate')
    expect(project.read('docs/commands/README.md'))
      .to.include('[`readme`](readme-2.md)')
      .and.include('[`aux`](aux_.md)')
    expect(project.read('docs/commands/readme-2.md')).to.include('Says readme.')
  })
})
