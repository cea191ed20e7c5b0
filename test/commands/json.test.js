import {expect} from 'chai'
import {
  confirm,
  confirmationOption,
  echo,
  exec,
  Option,
  prompt,
  Sayer,
  SayerBaseCommand,
  SayerError,
  table,
} from 'sayer'

import {invoke} from '../support/invoke.js'
import {commandFile, Project} from '../support/project.js'

const asJson = (settings, line = '', options) => invoke({json: true, ...settings}, `${line} --json`, options)
const failure = async (...args) => {
  const {stdout, exitCode} = await asJson(...args)
  const {error} = JSON.parse(stdout)
  expect(error.exitCode).to.equal(exitCode)
  return error
}
function* counting() {
  yield {n: 1}
  yield 'two'
}

describe('--json', () => {
  it('leaves stdout to the result, which is null for none', async () => {
    async function run() {
      echo('a')
      console.log('b')
      table([['c']])
      await exec('echo', ['d'])
      return 'text'
    }
    expect(await asJson({run})).to.include({stdout: '"text"\n', stderr: 'a\nb\nc\nd\n', exitCode: 0})
    expect(await asJson({run() {}})).to.include({stdout: 'null\n'})
    expect(await invoke({json: true, run})).to.include({stdout: 'a\nb\nc\nd\ntext\n'})
  })

  it('tells a failure there, once, with its code', async () => {
    const throwing = (error) => ({run: () => Promise.reject(error)})
    expect(await failure(throwing(new SayerError('gone', {code: 'GONE', exitCode: 4})))).to.eql({
      message: 'gone',
      code: 'GONE',
      exitCode: 4,
    })
    expect(await failure(throwing(Object.assign(new Error('x'), {code: 'ENOENT'})))).to.include({
      code: 'ERROR',
      exitCode: 1,
    })
    expect(await failure({run() {}}, '--nope')).to.include({code: 'USAGE', exitCode: 2})
    expect(await failure({run: (_, ctx) => ctx.exit(3)})).to.include({exitCode: 3})
    expect(await failure({run: (_, ctx) => (ctx.onClose(() => ctx.fail('late')), 1)})).to.include({message: 'late'})
    expect(
      await failure({params: {key: Option({secret: true})}, run: ({key}, ctx) => ctx.fail(key)}, '--key hunter2'),
    ).to.include({message: '***'})
  })

  it('asks nothing: a default will do, but not for consent', async () => {
    const input = {input: 'y\n'}
    const params = {size: Option({default: 2, prompt: true})}
    expect(
      (await asJson({params, run: async ({size}) => [size, await prompt('Port', {default: 80})]}, '', input))
        .returnValue,
    ).to.eql([2, 80])
    expect((await failure({params: {name: Option({prompt: true})}, run() {}}, '', input)).message).to.include(
      "Missing option '--name'",
    )
    expect((await failure({params: {yes: confirmationOption()}, run() {}}, '', input)).message).to.include("'--yes'")
    expect((await failure({run: () => confirm('Sure?', {default: true})}, '', input)).message).to.include('Sure?')
  })

  it("is inherited, and gives way to a command's own option or refusal", async () => {
    const app = new Sayer({name: 'app', json: true})
    app.group('db').command('list', {run: () => 'x'})
    app.command('own', {params: {json: Option()}, run: ({json}) => json})
    app.command('raw', {json: false, run() {}})
    for (const line of ['db list --json', '--json db list']) expect((await invoke(app, line)).stdout).to.equal('"x"\n')
    expect((await invoke(app, 'db list --help')).stdout).to.match(/--json +Print the result as JSON/)
    expect((await invoke(app, 'own --json id')).stdout).to.equal('id\n')
    expect(await invoke(app, 'raw --json')).to.include({stdout: '', exitCode: 2})
    expect(JSON.parse((await invoke(app, 'nope --json')).stdout).error.code).to.equal('USAGE')
  })

  it('holds in a real process, by the config, for what a file prints as it loads and after the run', () => {
    const run = "async run() { await exec('echo', ['child']); setTimeout(console.log, 20, 'late'); return [1] }"
    const project = new Project(
      {
        'plugins/go.ts': commandFile(run, "import {exec} from 'sayer'\nconsole.log('loading')"),
        'plugins/quit.ts': commandFile('run: () => process.exit(5)'),
      },
      {config: 'json: true'},
    )
    expect(project.run('go --json')).to.eql({status: 0, stdout: '[\n  1\n]\n', stderr: 'loading\nchild\nlate\n'})
    expect(JSON.parse(project.run('quit --json').stdout).error.exitCode).to.equal(5)
  })
})

describe('a result', () => {
  it('is rendered for a person only', async () => {
    const settings = {json: true, run: () => ({n: 2}), render: ({n}, ctx) => `${ctx.infoName} has ${n}`}
    expect((await invoke(settings)).stdout).to.equal('app has 2\n')
    expect(JSON.parse((await asJson(settings)).stdout)).to.eql({n: 2})
  })

  it('of a generator is printed as it comes, and under --json a line each', async () => {
    async function* run() {
      yield* counting()
      echo('end')
      throw new Error('broke')
    }
    expect((await invoke({run})).output).to.equal('{\n  "n": 1\n}\ntwo\nend\nError: broke\n')
    expect((await asJson({run})).stdout).to.equal(
      '{"n":1}\n"two"\n{"error":{"message":"broke","code":"ERROR","exitCode":1}}\n',
    )
    expect(await invoke({run: counting, render: (value) => typeof value})).to.deep.include({
      stdout: 'object\nstring\n',
      returnValue: [{n: 1}, 'two'],
    })
  })

  it("of a class heeds enableJsonFlag, and ends before the class's finally", async () => {
    class List extends SayerBaseCommand {
      static enableJsonFlag = true;
      *run() {
        yield* counting()
      }

      async finally() {
        this.log('finally')
      }
    }
    const app = new Sayer({name: 'app'}).addCommand(List)
    expect(await invoke(app, 'list --json')).to.include({output: '{"n":1}\n"two"\nfinally\n', stderr: 'finally\n'})
  })

  it('of a generator without end stops with its reader', () => {
    const project = new Project({'plugins/yes.ts': commandFile("json: true, *run() { for (;;) yield 'y' }")})
    for (const [flag, line] of [
      ['', 'y\n'],
      ['--json', '"y"\n'],
    ])
      expect(project.exec('sh', ['-c', `"$0" "$1" yes ${flag} | head -1`, process.execPath, project.bin])).to.eql({
        status: 0,
        stdout: line,
        stderr: '',
      })
  })
})
