import {expect} from 'chai'
import {Argument, Option, Sayer} from 'sayer'
import {SayerTestClient} from 'sayer/testing'

describe('a pass-through argument', () => {
  const own = {fix: Option({default: false, short: 'f'}), port: Option({default: 0, short: 'p'})}
  const app = new Sayer({name: 'acme', json: true, params: {stage: Option({default: 'dev', global: true})}})
  app.command('wrap', {params: {...own, rest: Argument({passThrough: true})}, run: (params) => params})
  app.command('in', {params: {folder: Argument(), rest: Argument({passThrough: true})}, run: (params) => params})
  const client = new SayerTestClient(app)
  const valuesOf = async (...args) => (await client.invoke(args)).returnValue

  it('takes all that the command does not declare, verbatim and in order', async () => {
    const args = [
      '-h',
      'a b',
      '--help',
      '',
      '--x=1',
      '-abc',
      '--no-fix',
      '-1',
      '--json',
      '--stage',
      '-',
      '--',
      '--fix',
      '--',
    ]
    expect(await valuesOf('wrap', '--port', '3', ...args)).to.eql({fix: false, port: 3, rest: args})
    expect((await valuesOf('wrap')).rest).to.eql([])
  })

  it('splits a cluster only if each letter is ours', async () => {
    expect(await valuesOf('wrap', '-fx', '-xf', '-xp3')).to.eql({fix: false, port: 0, rest: ['-fx', '-xf', '-xp3']})
    expect(await valuesOf('wrap', '-fp3', 'a')).to.eql({fix: true, port: 3, rest: ['a']})
  })

  it('leaves a declared argument the first that is no option', async () => {
    expect(await valuesOf('in', '--watch', 'src', 'a', '--', 'b')).to.eql({
      folder: 'src',
      rest: ['--watch', 'a', '--', 'b'],
    })
  })

  it("has its help under 'help NAME', and Sayer's own options before its name", async () => {
    const {stdout} = await client.invoke(['help', 'wrap'])
    expect(stdout)
      .to.include('[REST]...')
      .and.include('--fix')
      .and.not.match(/--help|--stage|--json/)
    expect(JSON.parse((await client.invoke(['--json', '--stage', 'x', 'wrap', '-v'])).stdout).rest).to.eql(['-v'])
  })

  it('is refused on a group, and on an option', async () => {
    const group = new Sayer({params: {rest: Argument({passThrough: true})}})
    group.command('a', {run() {}})
    expect((await new SayerTestClient(group).invoke(['a'])).stderr).to.include(
      "a group cannot have a 'passThrough' argument",
    )
    const other = new Sayer()
    other.command('a', {params: {rest: Option({passThrough: true})}, run() {}})
    expect((await new SayerTestClient(other).invoke(['a'])).stderr).to.include("'passThrough'")
  })
})
