import {setTimeout as sleep} from 'node:timers/promises'

import {expect} from 'chai'
import {command, Env, getCurrentContext, Inject, Option, Sayer, State} from 'sayer'

import {invoke} from '../support/invoke.js'

describe('the context', () => {
  it('knows its place, inherits obj, and follows the code across await', async () => {
    const app = new Sayer({name: 'app', run: (_, ctx) => void (ctx.obj = 'from the app')})
    const leaf = app.group('db').command('leaf', {
      run: () =>
        sleep(1)
          .then(getCurrentContext)
          .then((ctx) => void (seen = ctx)),
    })
    let seen
    await invoke(app, 'db leaf')
    expect(seen).to.include({
      obj: 'from the app',
      infoName: 'leaf',
      commandPath: 'app db leaf',
      command: leaf,
      resilientParsing: false,
    })
    expect(seen.parent.parent.command).to.equal(app)
    expect(getCurrentContext).to.throw('There is no current context')
  })

  it('invokes and forwards to a command, with its defaults filled in', async () => {
    const params = {
      count: Option({default: 1}),
      unit: Option({default: 'm', callback: (unit) => unit.toUpperCase()}),
      token: Env('TOKEN'),
    }
    const show = command('show', {
      params,
      run: ({count, unit, token}) => `${count}${unit} ${token} ${getCurrentContext().commandPath}`,
    })
    const run = async (_, ctx) => [await ctx.invoke(show), await ctx.invoke(show, {count: 42}), await ctx.forward(show)]
    const {returnValue} = await invoke({params: {count: Option({default: 7}), other: Option({default: 0})}, run}, [], {
      env: {TOKEN: 't'},
    })
    expect(returnValue).to.eql(['1M t app show', '42M t app show', '7M t app show'])
    expect((await invoke({run: (_, ctx) => ctx.invoke(show, {cuont: 1})})).stderr).to.include(
      "Command 'show' has no parameter 'cuont'.",
    )
  })

  for (const [ending, end, exitCode, stderr] of [
    ['success', () => {}, 0, /^$/],
    ['a failure', () => Promise.reject(new Error('two\nlines')), 1, /^Error: two\nlines\n$/],
    ['a thrown non-error', () => Promise.reject({code: 7}), 1, /^Error: {"code":7} was thrown\n$/],
    ['ctx.exit', (ctx) => ctx.exit(3), 3, /^$/],
    ['ctx.abort', (ctx) => ctx.abort(), 1, /^Aborted!\n$/],
    [
      'ctx.fail',
      (ctx) => ctx.fail('No.'),
      2,
      /^Usage: app go \[OPTIONS]\nRun 'app go --help' for help.\n\nError: No.\n$/,
    ],
  ]) {
    it(`cleans up in reverse order after ${ending}`, async () => {
      const log = []
      class Pool extends State {
        async setup() {
          await sleep(1)
          log.push('setup')
        }
        async dispose() {
          await sleep(1)
          log.push('dispose')
        }
      }
      const app = new Sayer({name: 'app', run: (_, ctx) => ctx.onClose(() => log.push('group'))})
      app.command('go', {
        params: {pool: Inject(Pool)},
        async run({pool}, ctx) {
          ctx.onClose(() => log.push('command'))
          log.push(pool === (await ctx.state(Pool)))
          return end(ctx)
        },
      })
      const result = await invoke(app, 'go')
      expect(result.stderr).to.match(stderr)
      expect([result.exitCode, log]).to.eql([exitCode, ['setup', true, 'command', 'dispose', 'group']])
    })
  }

  it('goes on cleaning up after a callback fails, and reports it', async () => {
    function run(_, ctx) {
      ctx.onClose(() => console.log('closed', getCurrentContext().infoName))
      ctx.onClose(() => Promise.reject(new Error('stuck')))
    }
    expect(await invoke({run})).to.include({exitCode: 1, output: 'closed app\nError: stuck\n'})
  })
})

describe('a state that is built from an option', () => {
  async function wipeTwice(scope) {
    const log = []
    class Stage extends State {
      static scope = scope
      setup(ctx) {
        this.name = ctx.params.stage
      }
      dispose() {
        log.push(`left ${this.name}`)
      }
    }
    const app = new Sayer({name: 'app'})
    app.command('wipe', {params: {stage: Option()}, run: (_, ctx) => void log.push(`wiped ${ctx.state(Stage).name}`)})
    app.command('both', {
      async run(_, ctx) {
        for (const stage of ['prod', 'test']) await ctx.call(['wipe', '--stage', stage])
      },
    })
    return {log, stderr: (await invoke(app, 'both')).stderr}
  }

  it('is one for the whole run by default', async () => {
    expect(await wipeTwice()).to.eql({log: ['wiped prod', 'wiped prod', 'left prod'], stderr: ''})
  })

  it("is one for each call with the scope 'invocation'", async () => {
    const log = ['wiped prod', 'left prod', 'wiped test', 'left test']
    expect(await wipeTwice('invocation')).to.eql({log, stderr: ''})
  })

  it('gets a warning for another scope', async () => {
    expect((await wipeTwice('call')).stderr).to.include("The scope 'call' of 'Stage' has no effect")
  })
})
