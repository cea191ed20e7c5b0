import {setTimeout as sleep} from 'node:timers/promises'

import {expect} from 'chai'
import {addAfterGlobal, addBeforeGlobal, Option, registerMiddleware, Sayer} from 'sayer'

import {invoke} from '../support/invoke.js'

describe('middleware', () => {
  let log
  let removers
  const layer = (name, more) => ({
    before: (ctx) => sleep(1).then(() => log.push(`before ${name} ${ctx.params.n}`)),
    after: (_, result) => log.push(`after ${name} ${result}`),
    onError: (_, error) => log.push(`error ${name} ${error.message}`),
    ...more,
  })
  function appWith(run, inner = layer('command')) {
    const app = new Sayer({name: 'app', middleware: [layer('app')]})
    app
      .group('db', {middleware: ['named']})
      .command('go', {params: {n: Option({default: 1})}, middleware: [inner], run})
    return app
  }
  beforeEach(() => {
    log = []
    const {before, after} = layer('global')
    removers = [addBeforeGlobal(before), addAfterGlobal(after), registerMiddleware('named', layer('group'))]
  })
  afterEach(() => removers.forEach((remove) => remove()))

  const NAMES = ['global', 'app', 'group', 'command']
  const befores = NAMES.map((name) => `before ${name} 1`)
  const errors = ['command', 'group', 'app'].map((name) => `error ${name} no`)

  it('runs once, from global inwards and back out', async () => {
    await invoke(
      appWith(() => (log.push('run'), 'ok')),
      'db go',
    )
    expect(log).to.eql([...befores, 'run', ...NAMES.toReversed().map((name) => `after ${name} ok`)])
  })

  it('runs onError in place of after when the command fails', async () => {
    expect(
      (
        await invoke(
          appWith(() => Promise.reject(new Error('no'))),
          'db go',
        )
      ).exitCode,
    ).to.equal(1)
    expect(log).to.eql([...befores, ...errors])
  })

  it('stops the command when a before hook throws', async () => {
    const guard = layer('command', {before: () => Promise.reject(new Error('no'))})
    expect(
      await invoke(
        appWith(() => log.push('run'), guard),
        'db go',
      ),
    ).to.include({exitCode: 1, stderr: 'Error: no\n'})
    expect(log).to.eql([...befores.slice(0, 3), ...errors])
  })

  it('stops the command when a name or a key is wrong', async () => {
    expect(
      (
        await invoke(
          appWith(() => log.push('run'), 'nmaed'),
          'db go',
        )
      ).stderr,
    ).to.include("'nmaed' is not registered. Did you mean 'named'?")
    expect(
      (
        await invoke(
          appWith(() => log.push('run'), {befor() {}}),
          'db go',
        )
      ).stderr,
    ).to.include("unknown setting 'befor'")
    expect(log).to.eql([])
  })

  it('does not run for help or a usage error', async () => {
    for (const line of ['db go --help', 'db go --n x', 'db'])
      await invoke(
        appWith(() => {}),
        line,
      )
    expect(log).to.eql([])
  })

  it('can be removed', async () => {
    removers[0]()
    await invoke({run: () => 'ok'})
    expect(log).to.eql(['after global ok'])
  })
})
