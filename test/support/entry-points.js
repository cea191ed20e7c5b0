import {Client} from '@modelcontextprotocol/client'
import {StdioClientTransport} from '@modelcontextprotocol/client/stdio'
import {Sayer} from 'sayer'
import {SayerTestClient} from 'sayer/testing'

import {ROOT} from './folders.js'
import {commandFile} from './project.js'

const script = (start) => `const {main, Sayer} = require(${JSON.stringify(ROOT)})
  const app = new Sayer({name: 'sayer', host: true})
  ${start}`

/** The files that a project needs in order to be run through {@link ENTRY_POINTS}. */
export const ENTRY_FILES = {
  'main.cjs': script('main(app)'),
  'run.cjs': script('app.run()'),
  'plugins/call.ts': commandFile('allowExtraArgs: true, run: (_, ctx) => ctx.call(ctx.args)'),
}

/** A client that is connected to the MCP server of a project. */
export async function connectTo(project, args = ['mcp']) {
  const client = new Client({name: 'test', version: '1'})
  const command = {command: process.execPath, args: [project.bin, ...args]}
  await client.connect(new StdioClientTransport({...command, cwd: project.folder, env: project.env, stderr: 'ignore'}))
  return client
}

const byProcess = (wordsBefore) => (project) => ({
  run(words) {
    const {status, stdout, stderr} = project.exec(process.execPath, [...wordsBefore(project), ...words], {
      timeout: 30_000,
    })
    return {isSuccess: status === 0, said: stdout + stderr}
  },
})

/** Each way to run the commands of a project. `run(words)` returns whether that succeeded, and all that it said. */
export const ENTRY_POINTS = {
  'the binary': byProcess(({bin}) => [bin]),
  'main()': byProcess(() => ['main.cjs']),
  'app.run()': byProcess(() => ['run.cjs']),
  'ctx.call': byProcess(({bin}) => [bin, 'call']),
  async MCP(project) {
    const client = await connectTo(project)
    async function run(words) {
      const {isError, content} = await client.callTool({name: words.join('_'), arguments: {}})
      return {isSuccess: !isError, said: content.map(({text}) => text).join('\n')}
    }
    return {run, close: () => client.close()}
  },
  'the test client': (project) => ({
    async run(words) {
      const client = new SayerTestClient(new Sayer({name: 'sayer', host: true}))
      const {exitCode, output} = await client.invoke(words, {cwd: project.folder, env: project.env})
      return {isSuccess: exitCode === 0, said: output}
    },
  }),
}
