import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'
import {Argument, BadParameter, command, Option, types} from 'sayer'

import {folderWith} from '../support/folders.js'
import {invoke, usageErrorOf, valuesOf} from '../support/invoke.js'
import {commandFile, Project} from '../support/project.js'

const helpOf = async (params, settings) => (await invoke({params, run() {}, ...settings}, '--help')).stdout
const tab = async (params, line) =>
  (await invoke({params, run() {}}, ['__complete', 'bash', line, line.split(/[ =>]/).at(-1)])).stdout
    .trimEnd()
    .split('\n')
    .join('|')

describe('an optional value', () => {
  const when = {
    type: types.choice(['always', 'auto', 'never']),
    default: 'never',
    flagValue: 'auto',
    short: 'c',
    metavar: 'WHEN',
  }
  const rest = {all: Option({default: false, short: 'a'}), files: Argument({type: types.list()})}

  it('is the next word, unless that looks like an option', async () => {
    const params = {color: Option(when), ...rest}
    const lines = {
      '': 'never',
      '--color': 'auto',
      '--color always': 'always',
      '-c -a': 'auto',
      '-ac': 'auto',
      '--color -- x': 'auto',
      '-calways -c': 'auto',
    }
    for (const [line, color] of Object.entries(lines)) expect(await valuesOf(params, line), line).to.include({color})
    expect(await helpOf(params)).to.include('-c, --color [WHEN]')
    expect(await tab(params, 'app --color a')).to.equal('words|always|auto')
    expect(await tab(params, 'app --color --a')).to.equal('words|--all')
  })

  it('must be attached with requireEquals', async () => {
    const params = {color: Option({...when, requireEquals: true}), ...rest}
    expect(await valuesOf(params, '--color always')).to.deep.include({color: 'auto', files: ['always']})
    for (const line of ['--color=always', '-calways'])
      expect(await valuesOf(params, line)).to.include({color: 'always'})
    expect(await helpOf(params)).to.include('-c, --color[=WHEN]')
  })

  it('decides the type if nothing else does, and may be an item of a list', async () => {
    const params = {jobs: Option({flagValue: 4, required: false}), to: Option({type: types.list(), flagValue: 'all'})}
    expect(await valuesOf(params, '--to --jobs --to x')).to.eql({jobs: 4, to: ['all', 'x']})
    expect(await valuesOf(params, '--jobs -2')).to.include({jobs: -2})
  })
})

describe('a delimiter', () => {
  const params = {
    json: Option({type: types.list(types.choice(['id', 'title', 'url'])), delimiter: ',', envvar: 'FIELDS'}),
  }

  it('splits words and the variable, and repeats add up', async () => {
    expect(await valuesOf(params, '--json id,title, --json=url')).to.eql({json: ['id', 'title', 'url']})
    expect(await valuesOf(params, '', {env: {FIELDS: 'id,title, url'}})).to.eql({json: ['id', 'title', 'url']})
  })

  it('shows in help, TAB and oclif', async () => {
    expect(await helpOf(params)).to.include("separated by ','")
    expect(await tab(params, 'app --json id,t')).to.equal('words|id,title')
    expect(await tab(params, 'app --json=id,u')).to.equal('words|id,url')
    expect(command({params, run() {}}).flags.json).to.include({delimiter: ',', multiple: true})
  })
})

describe('booleans, counts and switches', () => {
  it('a default of null tells neither from off', async () => {
    const params = {draft: Option({type: types.boolean(), default: null})}
    for (const [line, draft] of [
      ['', null],
      ['--draft', true],
      ['--no-draft', false],
    ])
      expect(await valuesOf(params, line)).to.eql({draft})
    expect(await helpOf(params)).to.include('--draft / --no-draft\n')
  })

  it('a flag that is off is not given, for any relation', async () => {
    const memory = (relation) => Option({default: false, envvar: 'MEMORY', [relation]: ['disk']})
    const disk = Option({required: false})
    const [off, on] = [{env: {MEMORY: 'false'}}, {env: {MEMORY: '1'}}]
    for (const relation of ['exclusive', 'exactlyOne']) {
      expect(await valuesOf({memory: memory(relation), disk}, '--disk a', off)).to.include({disk: 'a'})
      expect(await valuesOf({memory: memory(relation), disk}, '--disk a --no-memory', on)).to.include({memory: false})
      expect(await usageErrorOf({memory: memory(relation), disk}, '--disk a', on)).to.include(
        "'--memory' (from MEMORY)",
      )
    }
    expect(await usageErrorOf({memory: memory('exactlyOne'), disk}, '', off)).to.include('exactly one')
    expect(await valuesOf({memory: memory('dependsOn'), disk}, '', off)).to.include({memory: false})
    const needing = {size: Option({required: false, dependsOn: ['cache']}), cache: Option({default: true})}
    expect(await usageErrorOf(needing, '--size 1 --no-cache')).to.include("needs '--cache'")
  })

  it('a command that passes options on keeps --no-x only when there is something to turn off', async () => {
    const app = {
      params: {color: Option({default: false, envvar: 'C'})},
      ignoreUnknownOptions: true,
      allowExtraArgs: true,
      run: ({color}, ctx) => `${color} ${ctx.args}`,
    }
    expect((await invoke(app, '--no-color')).stdout).to.equal('false --no-color\n')
    expect((await invoke(app, '--no-color', {env: {C: '1'}})).stdout).to.equal('false \n')
  })

  it('a count keeps to the range of its type', async () => {
    expect(
      await valuesOf({v: Option({count: true, short: 'v', type: types.int({max: 2, clamp: true})})}, '-vvv'),
    ).to.eql({v: 2})
    expect(
      await usageErrorOf({v: Option({count: true, short: 'v', type: types.int({min: 0, max: 2})})}, '-vvv'),
    ).to.include("'3' is not in the range 0 to 2.")
  })

  it('switches take a help line each, and a short flag', async () => {
    const switches = {'--moored': {value: 'moored', help: 'Tied up.'}, '--adrift': {value: 'adrift', help: 'Loose.'}}
    const params = {state: Option({switches, short: 'a', default: 'moored'})}
    expect(await valuesOf(params, '-a')).to.eql({state: 'adrift'})
    expect(await helpOf(params)).to.include('      --moored  Tied up. [default: moored]\n  -a, --adrift  Loose.\n')
    expect(command({params, run() {}}).flags.adrift).to.include({char: 'a', description: 'Loose.'})
  })

  it('doctor tells of settings that have no effect, and still passes', () => {
    const project = new Project({
      'plugins/odd.ts': commandFile(
        `params: {mode: Option({switches: {'--a': 1, '--b': 2}, short: 'm'}), to: Option({delimiter: ',', global: true})}, run() {}`,
      ),
    })
    const {status, stdout} = project.run('doctor')
    for (const part of ["'short' of 'mode'", "'delimiter' of 'to'", "'global' of 'to'"])
      expect(stdout).to.include(`'sayer odd': ${part} has no effect`)
    expect(status).to.equal(0)
  })
})

describe('callbacks', () => {
  it('are told of their parameter, which may stay out of params', async () => {
    let seen
    const params = {
      dryRun: Option({
        default: false,
        short: 'n',
        exposeValue: false,
        callback: (value, _, param) => (seen = {value, ...param}),
      }),
    }
    expect(await valuesOf(params, '-n')).to.eql({})
    expect(seen).to.eql({value: true, key: 'dryRun', flags: ['--dry-run', '-n']})
    expect(await helpOf(params)).to.include('--dry-run')
  })

  it('blame a parameter from anywhere', async () => {
    const refuse = () => {
      throw new BadParameter('too late.', {param: 'start'})
    }
    const start = Option({envvar: 'START'})
    expect(await usageErrorOf({start, end: Option({callback: refuse})}, '--end 1 --start 2')).to.equal(
      "Invalid value for '--start': too late.",
    )
    for (const settings of [{run: refuse}, {run() {}, middleware: [{before: refuse}]}]) {
      const {stderr, exitCode} = await invoke({params: {start}, ...settings}, '', {env: {START: '2'}})
      expect([exitCode, stderr.split('Error: ')[1]]).to.eql([
        2,
        "Invalid value for '--start' (from START): too late.\n",
      ])
    }
  })
})

describe('types', () => {
  it('ranges may be open, and read as words', async () => {
    const params = {
      rate: Option({type: types.float({min: 0, minOpen: true, max: 1}), default: 1}),
      size: Option({type: types.int({min: 1, max: 100}), default: 1}),
      slot: Option({type: types.int({max: 5, maxOpen: true, clamp: true}), default: 1}),
    }
    expect(await usageErrorOf(params, '--rate 0')).to.include('it must be above 0 and at most 1.')
    expect(await valuesOf(params, '--rate 0.1 --slot 9')).to.include({rate: 0.1, slot: 4})
    expect(await helpOf(params))
      .to.include('[1 to 100;')
      .and.include('[below 5;')
    expect(() => types.float({min: 0, minOpen: true, clamp: true})).to.throw('open bound')
  })

  it('a path may be a dash', async () => {
    const typed = (allowDash) => ({file: Argument({type: types.path({exists: true, resolve: true, allowDash})})})
    expect(await valuesOf(typed(true), '-')).to.eql({file: '-'})
    expect(await usageErrorOf(typed(false), '-')).to.include('does not exist')
  })

  it('a path may have to be readable or writable', async () => {
    const folder = folderWith({locked: ''})
    fs.chmodSync(folder, 0o755)
    fs.chmodSync(join(folder, 'locked'), 0)
    // The superuser may open any file, but for a few of the kernel's.
    const isRoot = process.getuid() === 0
    const refused = {
      readable: isRoot ? '/proc/sys/vm/drop_caches' : join(folder, 'locked'),
      writable: isRoot ? '/proc/sys/kernel/ostype' : join(folder, 'locked'),
    }
    for (const [setting, file] of Object.entries(refused)) {
      const params = {file: Argument({type: types.path({[setting]: true})})}
      expect(await usageErrorOf(params, [file])).to.include(
        setting === 'readable' ? 'cannot be read' : 'cannot be written',
      )
      expect(await valuesOf(params, 'not-there')).to.eql({file: 'not-there'})
    }
  })

  it('a custom type completes itself and splits its variable', async () => {
    const host = types.custom({name: 'host', parse: String, complete: () => ['alpha', 'beta'], splitEnv: ';'})
    const params = {hosts: Option({type: types.list(host), envvar: 'HOSTS'})}
    expect(await valuesOf(params, '', {env: {HOSTS: 'a b;c'}})).to.eql({hosts: ['a b', 'c']})
    expect(await tab(params, 'app --hosts b')).to.equal('words|beta')
  })
})

describe('the text of help', () => {
  it('puts options in their sections', async () => {
    const params = {since: Option({section: 'Filters'}), all: Option({default: false})}
    expect(await helpOf(params)).to.match(/Options:\n {2}--all\n {2}--help.*\n\nFilters:\n {2}--since/)
    expect(command({params, run() {}}).flags.since).to.include({helpGroup: 'Filters'})
  })

  it("keeps an option's paragraphs, list items and URLs", async () => {
    const url = `https://example.com/${'a'.repeat(80)}`
    const help = `The mode,\n  one of these.\n\n  - fast\n  - slow\n\n  See ${url} too.`
    const lines = [
      '--mode TEXT  The mode, one of these.',
      '',
      '- fast',
      '- slow',
      '',
      'See',
      url,
      'too.',
      '',
      '[required]',
    ]
    expect(await helpOf({mode: Option({help})})).to.include(
      lines.map((line, at) => (at && line ? ' '.repeat(15) + line : line)).join('\n'),
    )
  })

  it("heeds Click's markers", async () => {
    const long = `b  ${'word '.repeat(20)}end`
    const text = await helpOf(
      {x: Option({help: '\b\none\ntwo\fhidden', default: false})},
      {help: `Top\nline.\n\n\b\na  1\n${long}\n\nEnd\nhere.\f\nPrivate.`},
    )
    expect(text).to.include(
      `  Top line.\n\n  a  1\n  ${long}\n\n  End here.\n\nOptions:\n  --x     one\n          two\n  --help`,
    )
  })
})

describe('TAB', () => {
  const params = {
    file: Option({required: false}),
    line: Option({required: false, complete: (_, ctx) => [ctx.params.file]}),
    level: Option({type: types.choice(['Debug', 'Info'], {caseSensitive: false}), default: 'Info'}),
  }

  it('expands the start of an earlier word as the shell will', async () => {
    expect(await tab(params, 'app --file ~/notes.txt --line ')).to.match(/^words\|\/.*\/notes\.txt$/)
    expect(await tab(params, 'app --file "$HOME/notes.txt" --line ')).to.match(/^words\|\/.*\/notes\.txt$/)
    expect(await tab(params, "app --file '~/notes.txt' --line ")).to.equal('words|~/notes.txt')
  })

  it('matches a choice in any case, and leaves redirections to the shell', async () => {
    expect(await tab(params, 'app --level de')).to.equal('words|Debug')
    for (const line of ['app > ou', 'app --level 2>>']) expect(await tab(params, line)).to.equal('file')
    expect(await tab(params, 'app --level > out 2>&1 i')).to.equal('words|Info')
  })
})
