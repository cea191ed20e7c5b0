import {
  Argument,
  command,
  group,
  Option,
  Sayer,
  SayerBaseCommand,
  SayerGroup,
  SayerHelp,
  State,
  type HelpPage,
} from 'sayer'
import {SayerTestClient} from 'sayer/testing'
import {z} from 'zod'

import {same} from './same.js'

class Quick extends State {
  n = 0
}
class Slow extends State {
  async setup() {}
}

const app = new Sayer({
  name: 'acme',
  params: {debug: Option({default: false})},
  run: (values) => same<{debug: boolean}>()(values),
})
const add = app.command('add', {params: {a: Argument({default: 1})}, run: async ({a}) => a + 1})

app
  .group('db', {
    params: {url: Option()},
    chain: true,
    run: (values) => same<{url: string}>()(values),
    resultCallback: (_results, values) => same<{url: string}>()(values),
  })
  .command('call', {
    async run(_values, ctx) {
      same<number>()(await ctx.invoke(add, {a: 2}))
      same<string>()(await ctx.invoke(Child, {name: 'x'}))
      // @ts-expect-error a value of the wrong type
      await ctx.invoke(add, {a: '2'})
      same<Quick>()(ctx.state(Quick))
      same<Promise<Slow>>()(ctx.state(Slow))
    },
  })

abstract class Base<Self extends {params: typeof Base.params}> extends SayerBaseCommand<Self> {
  static params = {verbose: Option({count: true})}
}
class Child extends Base<typeof Child> {
  static help = 'Inherits.'
  static params = {...Base.params, name: Argument()}

  async run() {
    same<{verbose: number; name: string}>()(this.params)
    return this.params.name
  }
}
class Bare extends SayerBaseCommand {
  run() {}
}
class Lazy extends SayerGroup {
  listCommands() {
    return ['a']
  }
  async getCommand(name: string) {
    return command({run: () => name})
  }
}
class Banner extends SayerHelp {
  formatPage(page: HelpPage) {
    return `Acme\n${super.formatPage(page)}`
  }
}

app
  .addCommand(Child)
  .addCommand(Bare)
  .addCommand(new Lazy('lazy'))
  .addCommand(group('g', {helpClass: Banner}))
new Sayer().addCommand(app)
same<number>()((await new SayerTestClient(app).invoke(['add'])).exitCode)

// @ts-expect-error a misspelt setting
command({hepl: '', run() {}})

const remote = app.group('remote', {params: {url: Option({global: true})}, defaults: (ctx) => ({show: ctx.params})})
const around = group({params: {verbose: Option({count: true, global: true})}, groupClass: SayerGroup})
remote.command('show', {
  helpFlags: ['-?'],
  async run(_, ctx) {
    same<{debug: boolean}>()(ctx.paramsOf(app))
    same<{url: string}>()(ctx.paramsOf(remote))
    same<{verbose: number}>()(ctx.paramsOf(around))
    same<string>()(await ctx.getHelp())
    same<{port: number}>()(await ctx.settings('web', z.object({port: z.number().default(80)})))
  },
})
command({json: true, effect: 'read', run: async () => ({n: 1}), render: (result) => same<{n: number}>()(result)})
command({
  async *run() {
    yield 'a'.length
  },
  render: (value) => same<number>()(value),
})
export class Rendered extends SayerBaseCommand<typeof Rendered> {
  static effect = 'read' as const
  static render = ({n}: {n: number}) => `${n}`
  run() {
    return {n: 1}
  }
}

const anyGroups: SayerGroup[] = [app, remote, around]
const anyApp: Sayer = app
anyGroups.push(anyApp)
