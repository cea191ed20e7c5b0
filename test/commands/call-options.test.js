import {setTimeout as sleep} from 'node:timers/promises'

import {expect} from 'chai'
import {Argument, Option, Sayer, types} from 'sayer'
import {SayerTestClient} from 'sayer/testing'

function appWith(commands, settings) {
  const app = new Sayer({name: 'acme', ...settings})
  for (const [name, one] of Object.entries(commands)) app.command(name, typeof one === 'function' ? {run: one} : one)
  return new SayerTestClient(app)
}
const once = (ctx, line) => ctx.call(line, {once: true})

describe('ctx.call with once', () => {
  it('runs a command once for the same arguments, however they are spelt', async () => {
    let count = 0
    const client = appWith({
      build: {
        aliases: ['b'],
        params: {target: Option({default: 'a', short: 't'}), min: Option({default: true})},
        run: () => sleep(5, ++count),
      },
      async all(_, ctx) {
        const together = await Promise.all(['build -t x --min', 'b --min --target=x'].map((line) => once(ctx, line)))
        const later = ['build -t x --min', 'build -t x --no-min', 'build -t y --min']
        for (const line of later) together.push(await once(ctx, line))
        return [...together, await ctx.call('build -t x --min')]
      },
    })
    expect((await client.invoke(['all'])).returnValue).to.eql([1, 1, 1, 2, 3, 4])
    expect((await client.invoke(['all'])).returnValue[0]).to.equal(5)
  })

  it('shares a failure', async () => {
    let count = 0
    const client = appWith({
      bad: () => Promise.reject(new Error(`No ${++count}.`)),
      all: async (_, ctx) => [await once(ctx, 'bad').catch(String), await once(ctx, 'bad').catch(String)],
    })
    expect((await client.invoke(['all'])).returnValue).to.eql(['Error: No 1.', 'Error: No 1.'])
  })

  it('takes a diamond, and refuses a cycle that is entered from several sides', async () => {
    const needing = (line) => (_, ctx) => sleep(5).then(() => once(ctx, line))
    const client = appWith({
      ...{a: needing('b'), b: needing('c'), c: needing('a'), left: needing('base'), right: needing('base')},
      base: () => sleep(20, 'base'),
      all: {
        params: {lines: Argument({type: types.list()})},
        run: ({lines}, ctx) => Promise.all(lines.map((line) => once(ctx, line))),
      },
    })
    expect((await client.invoke(['all', 'left', 'right', 'base'])).returnValue).to.eql(['base', 'base', 'base'])
    const {exitCode, stderr} = await client.invoke(['all', 'a', 'b', 'c'])
    expect(exitCode).to.equal(1)
    expect(stderr).to.include('The commands call each other in a loop: a -> b -> c -> a.')
  })
})

describe('ctx.call with globals', () => {
  const params = {stage: Option({default: 'dev', global: true, short: 's'}), local: Option({default: 0})}
  const client = appWith(
    {
      show: (_, ctx) => Object.values(ctx.parent.params).join(),
      pass: (_, ctx) => ctx.call('show', {globals: true}),
      deep: (_, ctx) => ctx.call('pass', {globals: true}),
      own: (_, ctx) => ctx.call('show -s mine', {globals: true}),
      keep: (_, ctx) => ctx.call('show', {globals: false}),
      silent: async (_, ctx) => (await ctx.call('show')) && ctx.call('show'),
    },
    {params},
  )
  const run = async (line) => {
    const {returnValue, stderr} = await client.invoke(line.split(' '))
    return [returnValue, stderr]
  }

  it("passes the typed global options on, unless the callee's line has its own", async () => {
    expect(await run('--local 1 pass -s prod')).to.eql(['prod,0', ''])
    expect(await run('-s prod deep')).to.eql(['prod,0', ''])
    expect(await run('own -s prod')).to.eql(['mine,0', ''])
    expect(await run('keep -s prod')).to.eql(['dev,0', ''])
  })

  it('warns once if it is left out and an option is lost, and shows no value', async () => {
    const [value, stderr] = await run('silent --stage prod')
    expect(value).to.equal('dev,0')
    expect(stderr)
      .to.match(/^Warning: ctx\.call\(\) runs 'show' without '--stage'\.[^\n]*\n$/)
      .and.not.include('prod')
    expect(await run('silent')).to.eql(['dev,0', ''])
  })
})
