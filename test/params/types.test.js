import fs from 'node:fs'
import {join} from 'node:path'
import {text} from 'node:stream/consumers'
import {pipeline} from 'node:stream/promises'

import {expect} from 'chai'
import {Argument, Option, types} from 'sayer'
import {z} from 'zod'

import {folderWith} from '../support/folders.js'
import {invoke, usageErrorOf, valuesOf} from '../support/invoke.js'
import {commandFile, Project} from '../support/project.js'

const read = async (type, words, options) =>
  (await valuesOf({x: Argument({type})}, ['--', ...[words].flat()], options)).x
const refusal = (type, word, options) => usageErrorOf({x: Argument({type})}, ['--', word], options)
const {string, int, float} = types

describe('value types', () => {
  const ID = '123e4567-e89b-12d3-a456-426614174000'
  const cases = [
    [
      'int',
      int(),
      {'007': 7, '+4': 4, '1_000': 1000, '-0': 0, 9007199254740991: 2 ** 53 - 1},
      ['0x10', '1e3', '12abc', '1__0', '1.0', '', '9007199254740992'],
    ],
    ['float', float(), {'.5': 0.5, '1e3': 1000, '-2.': -2}, ['NaN', 'Infinity', '1e999', '0x10', '', '1,5']],
    ['bigint', types.bigint(), {'-12345678901234567890': -12345678901234567890n}, ['0x10', '1.5', '']],
    [
      'boolean',
      types.boolean(),
      {1: true, T: true, Yes: true, ON: true, 0: false, f: false, n: false, OFF: false},
      ['2', 'maybe', ''],
    ],
    ['a range', int({min: 0, max: 9}), {0: 0, 9: 9}, ['-1', '10']],
    ['a clamped range', int({min: 0, max: 20, clamp: true}), {1000: 20, '-5': 0, 7: 7}, ['x']],
    ['choice', types.choice(['md5', 256]), {md5: 'md5', 256: 256}, ['MD5', 'md']],
    ['a choice in any case', types.choice(['Red'], {caseSensitive: false}), {rED: 'Red'}, ['blue']],
    ['a text enum', types.enum({Low: 'lo', High: 'hi'}), {lo: 'lo'}, ['Low']],
    ['a numeric enum', types.enum({0: 'Low', 1: 'High', Low: 0, High: 1}), {High: 1}, ['1']],
    ['uuid', types.uuid(), {[ID.toUpperCase()]: ID, [`{${ID}}`]: ID, [ID.replaceAll('-', '')]: ID}, [ID.slice(1)]],
    ['date', types.date(), {'2024-02-29': new Date('2024-02-29T00:00Z')}, ['2026-02-30', '2026-13-01', '2026-3-4']],
    [
      'dateTime',
      types.dateTime(),
      {'2026-03-04 10:00+0130': new Date('2026-03-04T08:30Z')},
      ['2026-02-30T10:00', '2026-03-04T24:00', '2026-03-04T10:61'],
    ],
    [
      'a custom type',
      types.custom({name: 'url', parse: (word) => new URL(word).host}),
      {'https://a.example/b': 'a.example'},
      ['nope'],
    ],
    ['a Standard Schema', z.coerce.number().multipleOf(5), {15: 15}, ['7']],
  ]
  for (const [name, type, accepted, refused] of cases) {
    it(`reads ${name}, and refuses what is none`, async () => {
      for (const [word, value] of Object.entries(accepted)) expect(await read(type, word), word).to.eql(value)
      for (const word of refused) expect(await refusal(type, word), word).to.match(/^Invalid value for 'X': /)
    })
  }

  it('refuses a setting that a type does not have', () => {
    expect(() => types.path({exist: true})).to.throw("unknown setting 'exist' of types.path(). Did you mean 'exists'?")
    expect(() => int({min: 5, max: 3})).to.throw("the 'min' of types.int() is above its 'max'.")
  })

  it('lets the default decide the type', async () => {
    const params = {
      a: Option({default: 3}),
      b: Option({default: 0.5}),
      c: Option({default: 'x'}),
      d: Argument({default: 0}),
    }
    expect(await valuesOf(params, '--a 1 --b 1.5 --c 1')).to.eql({a: 1, b: 1.5, c: '1', d: 0})
    expect(await usageErrorOf(params, '--a 1.5')).to.include('not a valid integer')
  })

  it('shows the accepted form for an ambiguous date or number, and suggests a choice', async () => {
    expect(await refusal(types.date(), '03/04/2026')).to.include('YYYY-MM-DD')
    expect(await refusal(float(), '1,5')).to.include('such as 1.5')
    expect(await refusal(types.choice(['json', 'csv']), 'jsno')).to.include("Did you mean 'json'?")
  })

  it('names the same day in every time zone, and refuses a time that the clocks skip', () => {
    const project = new Project({
      'plugins/day.ts': commandFile('params: {day: Argument({type: types.date()})}, run: ({day}) => day'),
      'plugins/at.ts': commandFile('params: {at: Argument({type: types.dateTime()})}, run: ({at}) => at'),
    })
    for (const TZ of ['Pacific/Kiritimati', 'America/Los_Angeles']) {
      expect(project.output('day 2026-03-04', {env: {TZ}})).to.equal('"2026-03-04T00:00:00.000Z"')
    }
    expect(project.output('at 2026-03-04T10:00', {env: {TZ: 'Europe/Paris'}})).to.equal('"2026-03-04T09:00:00.000Z"')
    expect(project.run('at 2026-03-29T02:30', {env: {TZ: 'Europe/Paris'}}).stderr).to.include('the clocks skip it')
  })

  describe('collections', () => {
    it('reads lists, tuples and sets', async () => {
      expect(await read(types.list(int()), ['1', '2', '3'])).to.eql([1, 2, 3])
      expect(await read(types.tuple(string(), int(), float()), ['a', '1', '2.5'])).to.eql(['a', 1, 2.5])
      expect(await read(types.set(string()), ['a', 'b', 'a'])).to.eql(new Set(['a', 'b']))
      const pairs = {define: Option({short: 'D', type: types.list(types.tuple(string(), int()))})}
      expect(await valuesOf(pairs, '-D a 1 -Db 2')).to.eql({
        define: [
          ['a', 1],
          ['b', 2],
        ],
      })
    })

    it('counts equal dates as one', async () => {
      expect((await read(types.set(types.date()), ['2026-03-04', '2026-03-04', '2026-03-05'])).size).to.equal(2)
    })

    it('gives a frozen set that cannot be changed', async () => {
      const frozen = await read(types.frozenSet(string()), ['a'])
      for (const method of ['add', 'delete', 'clear']) expect(() => frozen[method]('a')).to.throw(TypeError)
      expect([...frozen]).to.eql(['a'])
    })

    it('reads a dict, in which any text is only a key or a value', async () => {
      expect([...(await read(types.dict(string(), int()), ['k1=1', 'k2=2']))]).to.eql([
        ['k1', 1],
        ['k2', 2],
      ])
      expect([...(await read(types.dict(), ['__proto__=a=b']))]).to.eql([['__proto__', 'a=b']])
      expect(await refusal(types.dict(), 'key')).to.include('key=value')
    })

    it('gives each run its own copy of a default', async () => {
      const params = {
        port: Option({type: types.list(int()), default: [80]}),
        tags: Option({type: types.dict(), default: {a: 'b'}}),
      }
      ;(await valuesOf(params, [])).port.push(443)
      expect(await valuesOf(params, [])).to.eql({port: [80], tags: new Map([['a', 'b']])})
    })
  })

  describe('paths and files', () => {
    it('checks what a path is', async () => {
      const cwd = folderWith({'dir/file': ''})
      expect(await read(types.path({exists: true, resolve: true}), 'dir/file', {cwd})).to.equal(join(cwd, 'dir/file'))
      expect(await refusal(types.path({exists: true}), 'nope', {cwd})).to.include("'nope' does not exist.")
      expect(await refusal(types.path({directory: false}), 'dir', {cwd})).to.include('is a directory')
      expect(await refusal(types.path({directory: true}), 'dir/file', {cwd})).to.include('is a file')
      expect(await refusal(types.file(), 'nope', {cwd})).to.include('does not exist')
      expect(await refusal(types.file({mode: 'w'}), 'no/such', {cwd})).to.include('cannot be written')
    })

    const params = {from: Argument({type: types.file()}), to: Argument({type: types.file({mode: 'w'})})}

    it('takes - for the standard streams', async () => {
      const {stdout} = await invoke({params, run: ({from, to}) => pipeline(from, to)}, '- -', {input: 'piped'})
      expect(stdout).to.equal('piped')
    })

    it('can rewrite the file that it reads, and closes it unasked', async () => {
      const cwd = folderWith({a: 'text'})
      await invoke({params, run: async ({from, to}) => void to.write((await text(from)).toUpperCase())}, 'a a', {cwd})
      expect(fs.readFileSync(join(cwd, 'a'), 'utf8')).to.equal('TEXT')
    })

    it('leaves the file alone when the command fails or writes nothing', async () => {
      const cwd = folderWith({a: 'new', b: 'old'})
      async function copyThenFail({from, to}) {
        await pipeline(from, to)
        throw new Error('late')
      }
      expect((await invoke({params, run: copyThenFail}, 'a b', {cwd})).exitCode).to.equal(1)
      expect((await invoke({params, run() {}}, 'a c', {cwd})).exitCode).to.equal(0)
      expect(fs.readdirSync(cwd)).to.eql(['a', 'b'])
      expect(fs.readFileSync(join(cwd, 'b'), 'utf8')).to.equal('old')
    })
  })
})
