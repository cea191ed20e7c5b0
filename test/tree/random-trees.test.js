// Small random trees of commands from four sources, run through every entry point and compared with the manual's rules.

import {createRequire} from 'node:module'

import {expect} from 'chai'
import fc from 'fast-check'
import {SayerTestClient} from 'sayer/testing'

import {connectTo} from '../support/entry-points.js'
import {ROOT} from '../support/folders.js'
import {logging, Project} from '../support/project.js'

/** The sources of commands, strongest first, and the folders that hold their files. */
const FOLDERS = {near: 'web/plugins', far: 'plugins', plugin: 'tool/plugins'}
const SOURCES = [...Object.keys(FOLDERS), 'code']

const aSource = fc.record({
  hasRootGroup: fc.boolean(),
  db: fc.constantFrom('none', 'help', 'run', 'middleware', 'inherit: true', 'inherit: false'),
})

const aTree = fc.record({
  sources: fc.record(Object.fromEntries(SOURCES.map((name) => [name, aSource]))),
  from: fc.constantFrom(...SOURCES),
  path: fc.constantFrom(['ship'], ['db', 'ship'], ['db', 'ship'], ['db', 'deep', 'ship']),
  regionIn: fc.subarray(['typed', 'environment', 'config', 'app']),
  stageIn: fc.subarray(['typed', 'environment']),
  unrelated: fc.tuple(fc.constantFrom(...Object.keys(FOLDERS)), fc.constantFrom('aside', 'db/aside', 'db/deep/aside')),
})

const guard = (name) => `() => { ${logging(name)} }`

function dbSettings(source, kind) {
  const run = `run: ${guard(`db of ${source}`)}`
  if (kind === 'help') return "{help: 'Data.'}"
  if (kind === 'middleware') return `{middleware: [{before: ${guard(`db of ${source}`)}}]}`
  return kind === 'run' ? `{${run}}` : `{${run}, ${kind}}`
}

const SHIP = `{
  json: true,
  params: {region: Option({default: 'declared', showDefault: true})},
  run({region}, ctx) {
    let app = ctx
    while (app.parent) app = app.parent
    return {region, stage: app.params.stage}
  },
}`

const file = (value) => `const {command, group, Option} = require('sayer')\nmodule.exports = ${value}`
const nested = (path, value) => path.reduceRight((inner, name) => ({[name]: inner}), value)

function filesOf({sources, from, path, regionIn}, typed) {
  const defaults = (place) => (regionIn.includes(place) ? nested(path, {region: place}) : {})
  const files = {
    '.acmerc.json': {plugins: ['./tool'], defaults: defaults('config')},
    'web/.acmerc.json': {inherit: true, aliases: {go: typed}},
    'tool/package.json': {name: 'tool', version: '1.0.0', acme: {}},
    'tool/plugins/tool.js': file('command({run() {}})'),
  }
  for (const source of Object.keys(FOLDERS)) {
    const {hasRootGroup, db} = sources[source]
    if (hasRootGroup) files[`${FOLDERS[source]}/_group.js`] = file(`group({run: ${guard(`root of ${source}`)}})`)
    if (db !== 'none') files[`${FOLDERS[source]}/db/_group.js`] = file(`group(${dbSettings(source, db)})`)
  }
  if (from !== 'code') files[`${FOLDERS[from]}/${path.join('/')}.js`] = file(`command(${SHIP})`)

  const groupsOnPath = path.slice(0, -1).map((name) => `.group('${name}')`)
  files['app.cjs'] = `const {Option, Sayer} = require(${JSON.stringify(ROOT)})
    const app = (module.exports = new Sayer({
      name: 'acme', host: true, builtins: ['docs', 'mcp'], envPrefix: 'ACME', defaults: ${JSON.stringify(defaults('app'))},
      params: {stage: Option({default: 'dev', global: true})},
      middleware: [{before: (ctx) => { if (ctx.infoName === 'ship') ${logging('app')} }}],
    }))
    app.command('call', {json: true, run: (_, ctx) => ctx.call(${JSON.stringify(typed)})})
    ${sources.code.db === 'none' ? '' : `app.group('db', ${dbSettings('code', sources.code.db)})`}
    ${from === 'code' ? `app${groupsOnPath.join('')}.command('ship', ${SHIP})` : ''}`
  files['cli.cjs'] = `require(${JSON.stringify(ROOT)}).main(require('./app.cjs'))`
  return files
}

/** The guards that the manual says are around the command. */
function expectedGuards({sources, from, path}) {
  const rootOf = (source) => (source !== 'code' && sources[source].hasRootGroup ? [`root of ${source}`] : [])
  const dbOf = (source) => (['none', 'help'].includes(sources[source].db) ? [] : [`db of ${source}`])
  const guards = ['app', ...rootOf(from)]
  const defines = (source) => sources[source].db !== 'none' || (source === 'code' && from === 'code')
  const winner = path[0] === 'db' ? SOURCES.find(defines) : undefined
  if (winner) guards.push(...rootOf(winner), ...dbOf(winner))
  if (winner && ['none', 'help', 'inherit: true'].includes(sources[winner].db)) guards.push(...dbOf(from))
  return [...new Set(guards)].sort()
}

async function check(tree) {
  const {path, regionIn, stageIn, unrelated} = tree
  const options = {
    ...(regionIn.includes('typed') && {region: 'typed'}),
    ...(stageIn.includes('typed') && {stage: 'typed'}),
  }
  const typed = [...path, ...Object.entries(options).flatMap(([key, value]) => [`--${key}`, value])]
  const project = new Project(filesOf(tree, typed), {config: null})
  Object.assign(project.env, {
    ...{ACME_CONFIG_DIR: project.env.SAYER_CONFIG_DIR, ACME_DATA_DIR: project.env.SAYER_DATA_DIR},
    ACME_CACHE_DIR: project.env.SAYER_CACHE_DIR,
    ...(stageIn.includes('environment') && {ACME_STAGE: 'environment'}),
    ...(regionIn.includes('environment') && {[['ACME', ...path, 'REGION'].join('_').toUpperCase()]: 'environment'}),
  })
  project.bin = project.path('cli.cjs')
  const client = new SayerTestClient(createRequire(import.meta.url)(project.path('app.cjs')))
  const inProcess = async (words) => {
    const {stdout, stderr, exitCode} = await client.invoke(words, {cwd: project.path('web'), env: project.env})
    expect(exitCode, stderr).to.equal(0)
    return stdout
  }
  const byBinary = () => JSON.parse(project.run([...typed, '--json'], {cwd: 'web'}).stdout)

  const values = byBinary()
  const guards = project.takeLog()
  expect(values).to.eql({region: regionIn[0] ?? 'declared', stage: stageIn[0] ?? 'dev'})
  expect(guards.toSorted()).to.eql(expectedGuards(tree))

  const entryPoints = {
    'the test client': async () => JSON.parse(await inProcess([...typed, '--json'])),
    'an alias': async () => JSON.parse(await inProcess(['go', '--json'])),
    'ctx.call': async () => JSON.parse(await inProcess(['call', '--json'])),
    async MCP() {
      const server = await connectTo(project, ['mcp', '--cwd', 'web'])
      const result = await server.callTool({name: path.join('_'), arguments: options}).finally(() => server.close())
      return result.structuredContent
    },
    async 'beside an unrelated command'() {
      project.write({[`${FOLDERS[unrelated[0]]}/${unrelated[1]}.js`]: file('command({run() {}})')})
      return byBinary()
    },
  }
  for (const [name, run] of Object.entries(entryPoints)) {
    expect(await run(), name).to.eql(values)
    expect(project.takeLog(), name).to.eql(guards)
  }

  const stored = regionIn.filter((place) => place === 'config' || place === 'app')[0] ?? 'declared'
  expect(await inProcess([...path, '--help'])).to.match(new RegExp(`--region.*default: ${stored}`, 's'))
  // A schema leaves out a default that this user's config or environment takes the place of.
  const [{inputSchema}] = JSON.parse(await inProcess(['docs', 'schema', ...path])).commands
  const isPreset = regionIn.includes('environment') || regionIn.includes('config')
  expect(inputSchema.properties.region.default).to.equal(isPreset ? undefined : stored)
  expect(project.takeLog()).to.eql([])
}

describe('a random tree of commands', () => {
  it('gives the same values and runs the same guards through every entry point', () =>
    fc.assert(fc.asyncProperty(aTree, check), {seed: 7, numRuns: 10, endOnFailure: true, includeErrorInReport: true}))
})
