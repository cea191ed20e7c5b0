import fs from 'node:fs'

import {expect} from 'chai'
import {Argument, Option, Sayer, types, versionOption} from 'sayer'

import {invoke} from '../support/invoke.js'
import {commandFile, logging, Project, saying} from '../support/project.js'

describe('completion', () => {
  const refuse = () => expect.fail('It ran.')
  const app = new Sayer({name: 'app', middleware: [{before: refuse}], params: {v: versionOption('1')}, run: refuse})
  app.group('db', {help: 'Database.', params: {url: Option({prompt: true})}, run: refuse}).command('dump', {
    help: 'Dump it.',
    aliases: ['export'],
    params: {
      format: Option({type: types.choice(['csv', 'json']), short: 'f', help: 'The format.'}),
      pair: Option({type: types.tuple(types.choice(['a']), types.choice(['b']))}),
      into: Option({type: types.path({directory: true})}),
      fast: Option({default: true}),
      forbidden: Option({hidden: true}),
      table: Argument({
        complete: (start, ctx) => (
          console.log('noise'),
          [{value: `${start}@${ctx.parent.params.url}`, description: `${ctx.resilientParsing}`}]
        ),
      }),
      files: Argument({type: types.list(types.file())}),
    },
    run: refuse,
  })
  app.command('debug', {hidden: true, run: refuse})
  app.group('do', {chain: true}).command('step', {params: {n: Argument({type: types.choice(['one'])})}, run: refuse})

  for (const [line, answer] of Object.entries({
    d: 'words|db\tDatabase.|do',
    'db ': 'words|dump\tDump it.|export\tDump it.',
    'db:d': 'words|db:dump\tDump it.',
    'db:dump --no': 'words|--no-fast',
    'help db d': 'words|dump\tDump it.',
    'db --url x export --f': 'words|--format\tThe format.|--fast',
    'db dump --fast --f': 'words|--format\tThe format.',
    'db dump --no': 'words|--no-fast',
    'db dump -f ': 'words|csv|json',
    'db dump --format=j': 'words|--format=json',
    'db dump --pair a ': 'words|b',
    'db dump --into ': 'directory',
    '--version db --url x dump us': 'words|us@x\ttrue',
    'db dump t a b ': 'file',
    'db dump t -- --f': 'file',
    'do step ': 'words|one',
    'do step one s': 'words|step',
    'nope ': 'words',
  })) {
    it(`answers '${line}'`, async () => {
      const {output, exitCode} = await invoke(app, ['__complete', 'fish', ...line.split(' ')])
      expect([output.trimEnd().replaceAll('\n', '|'), exitCode]).to.eql([answer, 0])
    })
  }

  it('has a script for any app', async () => {
    expect((await invoke(app, 'completion powershell')).stdout).to.include(
      "Register-ArgumentCompleter -Native -CommandName 'app'",
    )
    expect((await invoke({builtins: ['completion'], run() {}}, 'completion bash')).stdout).to.include(
      'complete -F _app_complete app',
    )
    expect((await invoke({name: 'a;b'}, 'completion bash')).stderr).to.include(
      "A program named 'a;b' cannot have completion",
    )
  })

  it('runs no code of a project until the app has been run there', () => {
    const files = {
      '.sayerrc.js': `${logging('config')} module.exports = {aliases: {greetings: 'greet'}}`,
      'plugins/greet.ts': saying('hi', logging('greet')),
    }
    const project = new Project(files, {config: null})
    expect([
      project.output('__complete fish gr'),
      project.output('__complete fish --config .sayerrc.js gr'),
      project.takeLog(),
    ]).to.eql(['words', 'words', []])
    project.output('alias list')
    fs.rmSync(project.env.SAYER_CACHE_DIR, {recursive: true})
    expect(project.output('__complete fish gr')).to.equal('words\ngreetings\tAlias for greet\ngreet\tSays hi.')
  })

  it('reads the index, and is silent about faults', () => {
    const project = new Project(
      {
        'plugins/good.ts': commandFile('params: {size: Option()}, run() {}', `${logging('good')} console.log('noise')`),
        'plugins/gone.ts': 'process.exit(1)',
        'plugins/ticks.ts': commandFile(
          "params: {x: Argument({complete: () => ['tick']})}, run() {}",
          'setInterval(() => {}, 1000)',
        ),
      },
      {config: 'unknown: 1'},
    )
    project.run('--help')
    project.takeLog()
    expect(['go', 'good --s', 'gone --', 'ticks t'].map((line) => project.output(`__complete fish ${line}`))).to.eql([
      'words\ngood',
      'words\n--size',
      'words',
      'words\ntick',
    ])
    expect(project.takeLog()).to.eql([])
  })
})
