import {expect} from 'chai'
import {command, group, Sayer, SayerGroup} from 'sayer'

import {invoke} from '../support/invoke.js'
import {commandFile, Project, saying} from '../support/project.js'

describe('a name among the settings', () => {
  it('names a group or a command, wherever a first argument would', async () => {
    const app = new Sayer({name: 'app'})
    const tools = group({name: 'named-tools'})
    tools.command({name: 'saw', run: () => 'sawn'})
    app.addCommand(tools).addCommand(new SayerGroup({name: 'bare', invokeWithoutCommand: true, run: () => 'bare'}))
    app.group({name: 'db', help: 'Data.'}).command('seed', {run: () => 'seeded'})
    const outputs = []
    for (const line of ['named-tools saw', 'db seed', 'bare']) outputs.push((await invoke(app, line)).stdout)
    expect(outputs).to.eql(['sawn\n', 'seeded\n', 'bare\n'])
    expect(group('named-tools')).to.equal(tools)
  })

  it('is asked for if it is missing', () => {
    const app = new Sayer({name: 'app'})
    expect(() => app.command({run() {}})).to.throw("This command has no name. Write command('name', {...}).")
    expect(() => app.group({})).to.throw('This group has no name.')
  })
})

describe('ctx.command.name', () => {
  it('is the mounted name in a hook, unless the command has its own', () => {
    const project = new Project(
      {
        'hook.ts': 'export default (ctx: any) => console.error(ctx.command.name)',
        'plugins/db/user-add.ts': saying('added'),
        'plugins/own.ts': commandFile("name: 'mine', run() {}"),
        'plugins/anonymous.ts':
          "import {SayerBaseCommand} from 'sayer'\nexport default class extends SayerBaseCommand { run() {} }",
      },
      {config: 'hooks: {before: [./hook.ts]}'},
    )
    const lines = ['db user-add', 'own', 'anonymous', 'alias list']
    expect(lines.map((line) => project.run(line).stderr.split('\n')[0])).to.eql([
      'user-add',
      'mine',
      'anonymous',
      'list',
    ])
  })

  it('follows a command that is mounted twice, and is not taken for its own name', async () => {
    const shared = command({run: (_, ctx) => ctx.command.name})
    const app = new Sayer({name: 'app'}).addCommand(shared, 'one').addCommand(shared, 'two')
    expect([(await invoke(app, 'one')).stdout, (await invoke(app, 'two')).stdout]).to.eql(['one\n', 'two\n'])
    expect(() => app.addCommand(shared)).to.throw('This command has no name.')
  })
})

describe('a mistyped name under a default command', () => {
  const app = new Sayer({name: 'app', defaultCommand: 'dev'})
  for (const name of ['dev', 'list']) app.command(name, {run: () => name})

  it('gets the suggestion of its sibling, also after help', async () => {
    for (const line of ['lsit', 'help lsit']) {
      const {exitCode, stderr} = await invoke(app, line)
      expect([exitCode, stderr.trimEnd().endsWith("'lsit'. Did you mean 'list'?")], stderr).to.eql([2, true])
    }
  })
})

describe('a fault in the declarations of a command file', () => {
  it('names the file', () => {
    const project = new Project({
      'plugins/a.ts': commandFile('handler() {}'),
      'plugins/b.ts': commandFile("params: {n: Option({type: types.choice(['x']), default: 'y'})}, run() {}"),
    })
    for (const [line, name] of [
      ['a', 'a'],
      ['b', 'b'],
      ['--help', 'a'],
      ['doctor', 'a'],
    ]) {
      const {stdout, stderr} = project.run(line)
      expect(stdout + stderr, line)
        .to.include('is declared wrongly')
        .and.include(project.path(`plugins/${name}.ts`))
    }
  })
})
