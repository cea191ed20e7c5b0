import {expect} from 'chai'
import fc from 'fast-check'
import {Argument, JsonParam, Option, types} from 'sayer'

import {invoke, valuesOf} from '../support/invoke.js'

const SEEDED = {seed: 20_261_220, numRuns: 500}
const anyText = fc.oneof(
  fc.string({unit: 'grapheme'}),
  fc.constantFrom('--', '-', '--help', '-v', '=', '-n=', '--name'),
)

describe('for any command line', () => {
  const params = {
    name: Option({short: 'n'}),
    size: Option({short: 's', type: types.int()}),
    ratio: Option({short: 'r', type: types.float()}),
    tag: Option({short: 't', type: types.list(types.string())}),
    point: Option({short: 'p', type: types.tuple(types.string(), types.int())}),
    verbose: Option({short: 'v', count: true}),
    cache: Option({default: true}),
    files: Argument({type: types.list(types.string())}),
  }

  it('values that are written out, in any spelling and order, come back equal', () => {
    const values = fc.record({
      name: anyText,
      size: fc.maxSafeInteger(),
      ratio: fc.double({noNaN: true, noDefaultInfinity: true}).filter((ratio) => !Object.is(ratio, -0)),
      tag: fc.array(anyText, {maxLength: 4}),
      point: fc.tuple(anyText, fc.integer()),
      verbose: fc.nat(3),
      cache: fc.boolean(),
      files: fc.array(anyText, {maxLength: 4}),
    })
    const property = fc.asyncProperty(values, fc.infiniteStream(fc.nat()), async (wanted, dice) => {
      const pick = (count) => dice.next().value % count
      function spell(key, ...items) {
        const [first, ...rest] = items.map(String)
        const forms = [
          [`--${key}`, first],
          [`--${key}=${first}`],
          [`-${key[0]}`, first],
          ...(first ? [[`-${key[0]}${first}`]] : []),
        ]
        return [...forms[pick(forms.length)], ...rest]
      }
      const firstRisky = wanted.files.findIndex((file) => file.startsWith('-'))
      const loose = wanted.files.slice(0, firstRisky < 0 ? undefined : firstRisky)
      // The words of each queue keep their order, and the queues are shuffled together.
      const queues = [
        [spell('name', 'overridden'), spell('name', wanted.name)],
        [spell('size', wanted.size)],
        [spell('ratio', wanted.ratio)],
        [spell('point', ...wanted.point)],
        wanted.tag.map((tag) => spell('tag', tag)),
        wanted.verbose > 0 && pick(2)
          ? [[`-${'v'.repeat(wanted.verbose)}`]]
          : Array(wanted.verbose).fill(['--verbose']),
        [[wanted.cache ? '--cache' : '--no-cache']],
        loose.map((file) => [file]),
      ]
      const argv = []
      for (let open; (open = queues.filter((queue) => queue.length > 0)).length > 0;)
        argv.push(...open[pick(open.length)].shift())
      expect(await valuesOf(params, [...argv, '--', ...wanted.files.slice(loose.length)])).to.eql({...wanted})
    })
    return fc.assert(property, SEEDED)
  })

  it('arbitrary words give a result or a usage error', () => {
    const kinds = {
      int: types.int(),
      date: types.date(),
      dateTime: types.dateTime(),
      uuid: types.uuid(),
      dict: types.dict(),
      path: types.path({exists: true}),
    }
    const optional = Object.entries(kinds).map(([key, type]) => [key, Option({type, required: false})])
    const app = {
      params: {
        ...Object.fromEntries(optional),
        json: JsonParam({required: false}),
        v: params.verbose,
        files: params.files,
      },
      run() {},
    }
    const flag = fc.constantFrom(...Object.keys(app.params).map((key) => `--${key}`))
    const junk = fc.oneof(anyText, fc.string({unit: 'binary'}), fc.constantFrom('__proto__', '\0', '@', '[[', '1=1'))
    const word = fc.oneof(
      flag,
      junk,
      fc.tuple(fc.oneof(flag, fc.constant('-')), fc.constantFrom('', '='), junk).map((parts) => parts.join('')),
    )
    const property = fc.asyncProperty(fc.array(word, {maxLength: 6}), async (argv) => {
      const {exitCode, stderr} = await invoke(app, argv)
      expect(exitCode, stderr).to.be.oneOf([0, 2])
    })
    return fc.assert(property, SEEDED)
  })
})
