#!/usr/bin/env node
// A command line in the manner of kubectl, over a cluster that is only a table in this file.
//
//   cluster get pods -n shop --columns name,status
//   cluster -n shop logs cart --tail --color
//   eval "$(cluster completion bash)"

import {Argument, BadParameter, main, Option, Sayer, style, types} from 'sayer'

const PODS = [
  {namespace: 'default', name: 'proxy', status: 'Running', restarts: 0},
  {namespace: 'shop', name: 'cart', status: 'Running', restarts: 2},
  {namespace: 'shop', name: 'search', status: 'Failed', restarts: 9},
]
const NAMESPACES = [...new Set(PODS.map(({namespace}) => namespace))]

const app = new Sayer({
  name: 'cluster',
  version: '1.0.0',
  help: 'Look at a cluster.',
  envPrefix: 'CLUSTER',
  builtins: ['completion'],
  params: {
    namespace: Option({
      short: 'n',
      default: 'default',
      global: true,
      complete: () => NAMESPACES,
      help: 'Where to look.',
    }),
    color: Option({
      type: types.choice(['always', 'never']),
      default: 'never',
      flagValue: 'always',
      requireEquals: true,
      global: true,
      metavar: 'WHEN',
      help: 'Colour the output.',
    }),
  },
  defaults: {get: {pods: {columns: ['name', 'status']}}},
})

const podsIn = (ctx) => PODS.filter(({namespace}) => namespace === ctx.paramsOf(app).namespace)
const paint = (text, ctx) => (ctx.paramsOf(app).color === 'always' ? style(text, {fg: 'green'}) : text)

const get = app.group('get', {help: 'List things.', defaultCommand: 'pods'})
get.command('pods', {
  help: 'List the pods.',
  params: {
    running: Option({
      type: types.boolean(),
      default: null,
      section: 'Filters',
      help: 'Only those that run, or do not.',
    }),
    columns: Option({
      type: types.list(types.choice(['name', 'status', 'restarts'])),
      delimiter: ',',
      section: 'Output',
    }),
  },
  run: ({running, columns}, ctx) =>
    podsIn(ctx)
      .filter(({status}) => running === null || running === (status === 'Running'))
      .map((pod) => paint(columns.map((column) => pod[column]).join(' '), ctx))
      .join('\n'),
})
get.command('namespaces', {help: 'List the namespaces.', run: () => NAMESPACES.join('\n')})

const pod = types.custom({name: 'pod', parse: String, complete: (_, ctx) => podsIn(ctx).map(({name}) => name)})

app.command('logs', {
  help: 'Print the log of a pod.',
  params: {
    name: Argument({type: pod}),
    tail: Option({type: types.int({min: 1}), required: false, flagValue: 1, metavar: 'LINES', help: 'Only its end.'}),
  },
  run({name, tail}, ctx) {
    const found = podsIn(ctx).find((one) => one.name === name)
    if (!found) throw new BadParameter(`there is no such pod in '${ctx.paramsOf(app).namespace}'.`, {param: 'name'})
    const lines = ['Created', 'Started', found.status]
    return paint(lines.slice(-(tail ?? lines.length)).join('\n'), ctx)
  },
})

await main(app)
