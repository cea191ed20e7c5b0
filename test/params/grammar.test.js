import {expect} from 'chai'
import {Argument, Option, types} from 'sayer'

import {invoke, usageErrorOf, valuesOf} from '../support/invoke.js'

describe('the grammar', () => {
  const params = {
    name: Option({short: 'n', default: ''}),
    verbose: Option({short: 'v', count: true}),
    force: Option({short: 'f', default: false}),
    rest: Argument({type: types.list(types.string())}),
  }
  const nothing = {name: '', verbose: 0, force: false, rest: []}

  for (const [line, expected] of Object.entries({
    '--name=x': {name: 'x'},
    '--name x': {name: 'x'},
    '-nx': {name: 'x'},
    '-n=x': {name: '=x'},
    '--name=a=b': {name: 'a=b'},
    '--name=-very': {name: '-very'},
    '--name --force': {name: '--force'},
    '--name --': {name: '--'},
    '--name a --name b': {name: 'b'},
    '-vvv': {verbose: 3},
    '-vvf -v': {verbose: 3, force: true},
    '-vfnx': {verbose: 1, force: true, name: 'x'},
    'a -f b': {force: true, rest: ['a', 'b']},
    '-- -f --name --': {rest: ['-f', '--name', '--']},
    '-3 -1.5 -': {rest: ['-3', '-1.5', '-']},
  })) {
    it(`reads ${line}`, async () => expect(await valuesOf(params, line)).to.eql({...nothing, ...expected}))
  }

  for (const [line, message] of Object.entries({
    '--force=false': "Option '--force' does not take a value.",
    '--name': "Option '--name' requires a value.",
    '--nmae=x': "No such option '--nmae'. Did you mean '--name'?",
    '-vz': "No such option '-z'.",
  })) {
    it(`refuses ${line}`, async () => expect(await usageErrorOf(params, line)).to.equal(message))
  }

  it('takes a negative number as a flag when a digit is one', async () => {
    const withDigit = {one: Option({short: '1', default: false}), n: Argument({default: 0})}
    expect(await valuesOf(withDigit, '-1')).to.eql({one: true, n: 0})
    expect(await usageErrorOf(withDigit, '-2')).to.equal("No such option '-2'.")
  })

  it('knows other prefixes, off-spellings and switches', async () => {
    const spelt = {
      writable: Option({flags: ['+w'], offFlags: ['-w'], default: false}),
      debug: Option({flags: ['/debug'], default: false}),
      cache: Option({default: true}),
      mode: Option({switches: {'--upper': 'upper', '--lower': 'lower'}, default: 'upper'}),
    }
    expect(await valuesOf(spelt, '-w +w /debug --no-cache --upper --lower')).to.eql({
      writable: true,
      debug: true,
      cache: false,
      mode: 'lower',
    })
    expect(await valuesOf(spelt, '+w -w')).to.eql({writable: false, debug: false, cache: true, mode: 'upper'})
  })

  it('lets a variadic argument stand anywhere', async () => {
    const copy = {first: Argument(), middle: Argument({type: types.list()}), last: Argument()}
    expect(await valuesOf(copy, 'a b c d')).to.eql({first: 'a', middle: ['b', 'c'], last: 'd'})
    expect(await valuesOf(copy, 'a d')).to.eql({first: 'a', middle: [], last: 'd'})
    expect(await usageErrorOf(copy, 'a')).to.equal("Missing argument 'LAST'.")
  })

  it('refuses extra words and half a tuple', async () => {
    expect(await usageErrorOf({}, 'a b')).to.equal("Got unexpected extra arguments 'a', 'b'.")
    const point = {point: Argument({type: types.tuple(types.int(), types.int())})}
    expect(await usageErrorOf(point, '1')).to.equal("Argument 'POINT' takes 2 values.")
  })

  it('passes on unknown options and extra words when told to', async () => {
    const app = {
      params: {force: params.force},
      ignoreUnknownOptions: true,
      allowExtraArgs: true,
      run: (values, ctx) => [values, ctx.args],
    }
    expect((await invoke(app, '--depth=1 -xfy z')).returnValue).to.eql([{force: true}, ['--depth=1', '-xy', 'z']])
  })

  it('ends the options at the first argument when told to', async () => {
    const {returnValue} = await invoke({params, allowInterspersedArgs: false, run: (values) => values}, '-v ls -f')
    expect(returnValue).to.eql({...nothing, verbose: 1, rest: ['ls', '-f']})
  })

  it('takes 100,000 words', async () => {
    const words = Array.from({length: 100_000}, (_, index) => String(index))
    const many = {tag: Option({type: types.list(types.int())}), rest: Argument({type: types.list(types.int())})}
    const {tag, rest} = await valuesOf(many, [...words.map((word) => `--tag=${word}`), ...words])
    expect([tag.length, tag.at(-1), rest.length, rest.at(-1)]).to.eql([100_000, 99_999, 100_000, 99_999])
  })
})
