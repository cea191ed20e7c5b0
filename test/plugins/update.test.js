import {createHash} from 'node:crypto'
import fs from 'node:fs'
import {createServer} from 'node:http'
import {join} from 'node:path'

import {expect} from 'chai'

import {folderWith, writeFiles} from '../support/folders.js'
import {gitUrlOf, pack} from '../support/installed.js'
import {commandFile, isAlive, Project, saying, until} from '../support/project.js'

const filesOf = (name, version, manifest = {}) => ({
  'package.json': {name, version, sayer: {}, ...manifest},
  [`plugins/${name}.ts`]: saying(`${name} ${version}`),
})
const plugin = (...args) => folderWith(filesOf(...args))
const listFile = (project) => join(project.env.SAYER_DATA_DIR, 'plugins.json')

/** A registry that holds the packages that are given to `publish`, and notes which names it is asked for. */
async function startRegistry() {
  const documents = new Map()
  const asked = new Set()
  const server = createServer(({url}, response) => {
    asked.add(url.slice(1))
    const document = documents.get(url.slice(1))
    response.writeHead(document ? 200 : 404, {'cache-control': 'max-age=300'})
    response.end(Buffer.isBuffer(document) ? document : JSON.stringify(document ?? {}))
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const url = `http://127.0.0.1:${server.address().port}/`
  function publish(files, tag = 'latest') {
    const manifest = files['package.json']
    const {name, version} = manifest
    const bytes = fs.readFileSync(pack(folderWith(files)))
    const dist = {tarball: `${url}${name}-${version}.tgz`, shasum: createHash('sha1').update(bytes).digest('hex')}
    const document = documents.get(name) ?? {name, versions: {}, 'dist-tags': {}}
    document.versions[version] = {...manifest, dist}
    document['dist-tags'][tag] = version
    documents.set(name, document).set(`${name}-${version}.tgz`, bytes)
  }
  const env = {npm_config_registry: url, npm_config_cache: folderWith(), npm_config_noproxy: '127.0.0.1'}
  return {publish, asked, env, close: () => server.close()}
}

describe('plugins from a registry', () => {
  let registry
  beforeEach(async () => (registry = await startRegistry()))
  afterEach(() => registry.close())
  const run = (project, line) => project.start(line, {env: registry.env}).done

  it('are updated within their range or tag, and linked ones are passed over', async () => {
    const project = new Project()
    for (const name of ['any', 'ranged', 'pinned']) registry.publish(filesOf(name, '1.0.0'))
    registry.publish(filesOf('tagged', '1.0.0-1'), 'next')
    await run(project, 'plugins install any ranged@1 pinned@1.0.0 tagged@next')
    project.output(['plugins', 'link', plugin('near', '1.0.0')])
    for (const name of ['any', 'ranged', 'pinned', 'tagged'])
      for (const version of ['1.1.0', '2.0.0']) registry.publish(filesOf(name, version))
    registry.publish(filesOf('tagged', '3.0.0-1'), 'next')

    const {status, stdout} = await run(project, 'plugins update')
    expect([status, ...stdout.trim().split('\n')]).to.eql([
      0,
      'Updated any from 1.0.0 to 2.0.0.',
      'Updated ranged from 1.0.0 to 1.1.0.',
      'pinned 1.0.0 is up to date: it was installed again from its source.',
      'Updated tagged from 1.0.0-1 to 3.0.0-1.',
      'Skipped near, which is linked.',
    ])
    expect(project.output('ranged')).to.equal('ranged 1.1.0')
  })

  it("get their dependencies' peers, but never the host, and no copy from above the data folder", async () => {
    const project = new Project()
    const library = (name, version, main, more) => ({'package.json': {name, version, ...more}, 'index.js': main})
    registry.publish(library('engine', '8.0.0', "module.exports = 'engine 8'"))
    const peerDependencies = {engine: '^8', sayer: '*'}
    registry.publish(library('addon', '1.0.0', "module.exports = require('engine')", {peerDependencies}))
    registry.publish({
      ...filesOf('tool', '1.0.0', {dependencies: {addon: '1'}, peerDependencies: {sayer: '*'}}),
      'plugins/tool.ts': commandFile('run: () => addon', "import addon from 'addon'"),
    })
    writeFiles(join(project.home, 'node_modules/engine'), library('engine', '6.0.0', "module.exports = 'engine 6'"))

    expect(await run(project, 'plugins install tool')).to.include({status: 0, stdout: 'Installed tool 1.0.0.\n'})
    expect(project.output('tool')).to.equal('engine 8')
    expect([...registry.asked])
      .to.include('engine')
      .and.not.include('sayer')
    expect((await run(project, 'plugins update tool')).stdout).to.equal(
      'tool 1.0.0 is up to date: it was installed again from its source.\n',
    )
    expect(project.output('tool')).to.equal('engine 8')
  })
})

describe('plugins update', () => {
  function installed(...specs) {
    const project = new Project()
    const {status, stderr} = project.run(['plugins', 'install', ...specs])
    expect(status, stderr).to.equal(0)
    return project
  }

  function forgetSources(project) {
    const {plugins} = JSON.parse(fs.readFileSync(listFile(project), 'utf8'))
    const asReleased = plugins.map(({name, path, linked}) => ({name, path, linked}))
    fs.writeFileSync(listFile(project), JSON.stringify({version: 1, plugins: asReleased}))
  }

  it('keeps the old version of each plugin that fails, and goes on with the others', () => {
    const sources = ['gone', 'renamed', 'emptied', 'good'].map((name) => plugin(name, '1.0.0'))
    const project = installed(...sources)
    fs.rmSync(sources[0], {recursive: true})
    writeFiles(sources[1], filesOf('other', '2.0.0'))
    fs.rmSync(join(sources[2], 'plugins'), {recursive: true})
    writeFiles(sources[3], filesOf('good', '2.0.0'))

    const {status, stdout, stderr} = project.run('plugins update')
    expect([status, stdout]).to.eql([1, 'Updated good from 1.0.0 to 2.0.0.\n'])
    expect(stderr)
      .to.include(`'gone' was not updated: its source, ${sources[0]}, is gone. Install it again`)
      .and.include("'renamed' was not updated: its source now holds 'other'.")
      .and.include("'emptied' was not updated: version 1.0.0 adds no command and no hook")
    expect(['gone', 'renamed', 'emptied'].map((name) => project.output(name))).to.eql([
      'gone 1.0.0',
      'renamed 1.0.0',
      'emptied 1.0.0',
    ])
    expect(project.run('plugins update god'))
      .to.include({status: 1})
      .and.have.property('stderr')
      .that.includes("'good'")
  })

  it('leaves the old version working when it is killed', async () => {
    const source = plugin('slow', '1.0.0')
    const project = installed('--allow-scripts', source)
    writeFiles(source, filesOf('slow', '2.0.0', {scripts: {postinstall: 'echo waiting >> "$TEST_LOG"; sleep 60'}}))
    const {child, done} = project.start('plugins update', {detached: true})
    await until(() => project.takeLog().includes('waiting'))
    process.kill(-child.pid, 'SIGKILL')
    await done
    expect(project.output('slow')).to.equal('slow 1.0.0')
  })

  it('stops an install script when it gets SIGTERM', async () => {
    const source = plugin('slow', '1.0.0')
    const project = installed('--allow-scripts', source)
    writeFiles(source, filesOf('slow', '2.0.0', {scripts: {postinstall: 'sleep 60 & echo $! >> "$TEST_LOG"; wait'}}))
    const {child, done} = project.start('plugins update')
    let pid
    await until(() => ([pid] = project.takeLog())[0])
    expect(isAlive(pid)).to.equal(true)
    child.kill('SIGTERM')
    await done
    await until(() => !isAlive(pid))
    expect(project.output('slow')).to.equal('slow 1.0.0')
  })

  it("recovers a source that the list lacks from the plugin's folder, or says how to install it again", () => {
    const source = plugin('old', '1.0.0')
    const project = installed(source, plugin('lost', '1.0.0'))
    forgetSources(project)
    writeFiles(source, filesOf('old', '1.1.0'))
    fs.rmSync(join(JSON.parse(project.output('plugins list --json'))[1].root, '../../package.json'))
    const {stdout, stderr} = project.run('plugins update')
    expect(stdout).to.equal('Updated old from 1.0.0 to 1.1.0.\n')
    expect(stderr).to.include("its source is not recorded. Install it again with 'sayer plugins install PACKAGE'.")
  })

  it('does not guess whether such a plugin may run its install scripts', () => {
    const project = installed(
      '--allow-scripts',
      plugin('native', '1.0.0', {scripts: {postinstall: 'echo ran >> "$TEST_LOG"'}}),
    )
    forgetSources(project)
    project.takeLog()
    expect(project.run('plugins update').stderr).to.include(
      'it may need the install scripts of native. Pass --allow-scripts',
    )
    expect(project.takeLog()).to.eql([])
    expect([project.run('plugins update --allow-scripts').status, project.takeLog()]).to.eql([0, ['ran']])
  })
})

describe('plugins install', () => {
  it('names the commands that it has added', () => {
    const source = folderWith({...filesOf('tool', '1.0.0'), 'plugins/db/seed.ts': saying('seed')})
    expect(new Project().run(['plugins', 'install', source]).stderr).to.include('Commands: db seed, tool\n')
  })

  it('says why an unbuilt plugin adds nothing, and which scripts it has skipped', () => {
    const scripts = {prepare: 'tsc'}
    const source = folderWith({
      'package.json': {name: 'unbuilt', version: '1.0.0', scripts, oclif: {commands: './dist'}},
    })
    const {stderr} = new Project().run([
      'plugins',
      'install',
      pack(folderWith(filesOf('eager', '1.0.0', {scripts: {install: 'true'}}))),
    ])
    expect(stderr).to.match(/The install scripts of eager were skipped\. .* --allow-scripts/)
    const unbuilt = new Project().run(['plugins', 'install', gitUrlOf(source)]).stderr
    // Before version 11, npm cannot be kept from running the script, and the install is refused.
    expect(unbuilt)
      .to.include('--allow-scripts')
      .and.match(/adds no command and no hook: it has no 'dist'|This npm would run/)
  })
})
