import type {Readable, Writable} from 'node:stream'

import {type} from 'arktype'
import {
  Argument,
  command,
  confirmationOption,
  Env,
  Inject,
  JsonParam,
  Option,
  passwordOption,
  SayerBaseCommand,
  silentParam,
  State,
  types,
  versionOption,
} from 'sayer'
import * as v from 'valibot'
import {z} from 'zod'

import {same} from './same.js'

enum Level {
  Low,
  High,
}
class Database extends State {
  rows = 0
}

const params = {
  text: Option(),
  textDefault: Option({default: 'a'}),
  whole: Option({default: 3, short: 'w', help: 'A number.'}),
  flag: Option({default: false}),
  typedFlag: Option({type: types.boolean(), required: false}),
  offFlag: Option({offFlags: ['--off']}),
  optional: Option({required: false}),
  optionalInt: Argument({type: types.int(), required: false}),
  maybeDefault: Option({default: process.env.USER, required: false}),
  computed: Option({default: () => 'a'}),
  computedInt: Option({type: types.int(), default: async (ctx) => ctx.args.length}),
  count: Option({count: true}),
  mode: Option({switches: {'--upper': 'upper', '--lower': 'lower'}, default: 'upper'}),
  optionalMode: Option({switches: {'--one': 1, '--two': 2}, required: false}),
  choice: Option({type: types.choice(['a', 'b']), default: 'a'}),
  level: Option({type: types.enum(Level), default: Level.Low}),
  big: Option({type: types.bigint()}),
  day: Option({type: types.date(), default: '2026-01-01'}),
  input: Argument({type: types.file()}),
  output: Option({type: types.file({mode: 'w'}), default: '-'}),
  url: Option({type: types.custom({name: 'url', parse: async (text) => new URL(text)})}),
  schema: Option({type: z.coerce.number()}),
  list: Option({type: types.list(types.int()), required: false}),
  choices: Option({type: types.list(types.choice(['x', 'y'])), default: ['x']}),
  set: Option({type: types.set(types.string())}),
  frozen: Option({type: types.frozenSet(types.float())}),
  dict: Option({type: types.dict(types.string(), types.int()), default: {a: 1}}),
  tuple: Argument({type: types.tuple(types.string(), types.int())}),
  pairs: Option({type: types.list(types.tuple(types.string(), types.boolean())), default: [['a', true]]}),
  changed: Option({default: 3, callback: (value) => value.toFixed(1)}),
  changedLater: Argument({required: false, callback: async (value) => value?.length ?? 0}),
  token: Env('TOKEN'),
  port: Env('PORT', {default: 80}),
  json: JsonParam(),
  zod: JsonParam({schema: z.object({a: z.string()}).transform(({a}) => new URL(a)), default: {a: 'x:'}}),
  valibot: JsonParam({schema: v.array(v.number()), required: false}),
  arktype: JsonParam({schema: type({a: 'number'}), positional: true}),
  database: Inject(Database),
  password: passwordOption(),
  silent: silentParam(Option()),
  yes: confirmationOption(),
  version: versionOption(),
}

interface Expected {
  text: string
  textDefault: string
  whole: number
  flag: boolean
  typedFlag: boolean
  offFlag: boolean
  optional: string | undefined
  optionalInt: number | undefined
  maybeDefault: string | undefined
  computed: string
  computedInt: number
  count: number
  mode: 'upper' | 'lower'
  optionalMode: 1 | 2 | undefined
  choice: 'a' | 'b'
  level: Level.Low | Level.High
  big: bigint
  day: Date
  input: Readable
  output: Writable
  url: URL
  schema: number
  list: number[]
  choices: ('x' | 'y')[]
  set: Set<string>
  frozen: ReadonlySet<number>
  dict: Map<string, number>
  tuple: [string, number]
  pairs: [string, boolean][]
  changed: string
  changedLater: number
  token: string
  port: number
  json: unknown
  zod: URL
  valibot: number[] | undefined
  arktype: {a: number}
  database: Database
  password: string
}

command({params, run: (values) => same<Expected>()(values)})

export class ClassForm extends SayerBaseCommand<typeof ClassForm> {
  static params = params

  run() {
    same<Expected>()(this.params)
    // @ts-expect-error a misspelt key
    return this.params.txet
  }
}

command({
  params: {
    name: Option(),
    level: Option({type: types.choice(['a', 'b'])}),
    size: Option({default: 1}),
    out: Option({required: false}),
  },
  run(values) {
    same<{name: string; level: 'a' | 'b'; size: number; out: string | undefined}>()(values)
    // @ts-expect-error the check itself can fail
    same<string>()(values.level)
    // @ts-expect-error a misspelt key
    return values.nmae
  },
})

// @ts-expect-error a misspelt setting
Option({defualt: 3})
// @ts-expect-error a default of the wrong type
Option({type: types.int(), default: 'three'})
// @ts-expect-error a default that is no choice
Option({type: types.choice(['a', 'b']), default: 'c'})
// @ts-expect-error a default that is no switch's value
Option({switches: {'--a': 'a'}, default: 'c'})
// @ts-expect-error a list of the wrong type
Option({type: types.list(types.int()), default: ['a']})
// @ts-expect-error a function cannot tell the parser that it means a number
Option({default: () => 3})
// @ts-expect-error a default that the schema refuses
JsonParam({schema: z.object({a: z.string()}), default: {a: 1}})
// @ts-expect-error an argument has no flags
Argument({short: 'a'})

command({
  params: {
    color: Option({
      type: types.choice(['always', 'never']),
      default: 'never',
      flagValue: 'always',
      requireEquals: true,
    }),
    jobs: Option({default: 1, flagValue: 4}),
    depth: Option({flagValue: 4, required: false}),
    to: Option({type: types.list(types.int()), flagValue: 1, delimiter: ',', section: 'More'}),
    draft: Option({type: types.boolean(), default: null}),
    state: Option({
      switches: {'--moored': {value: 'moored', help: 'Tied up.'}, '--adrift': 'adrift'},
      default: 'moored',
    }),
    trace: Option({default: false, exposeValue: false}),
    named: Option({callback: (_value, _ctx, {key, flags}) => [key, ...flags]}),
  },
  run: (values) =>
    same<{
      color: 'always' | 'never'
      jobs: number
      depth: number | undefined
      to: number[]
      draft: boolean | null
      state: 'moored' | 'adrift'
      named: string[]
    }>()(values),
})

// @ts-expect-error a flag value that is no choice
Option({type: types.choice(['a', 'b']), flagValue: 'c'})
// @ts-expect-error a flag value of another type than the default
Option({default: 1, flagValue: 'many'})
// @ts-expect-error only a boolean may be neither
Option({type: types.int(), default: null})
