import fs from 'node:fs'
import {join} from 'node:path'

import {expect} from 'chai'

import {ROOT} from '../support/folders.js'
import {installedBin} from '../support/installed.js'
import {commandFile, Project} from '../support/project.js'

const CASES = `
  const client = (run, params) => new SayerTestClient(command({params, run}))

  test('captures the console, and leaves it to the test afterwards', async () => {
    const before = console.log
    const results = await Promise.all(['a', 'b'].map((word) => client(async () => {
      console.log('%s!', word)
      await new Promise((done) => setTimeout(done, 5))
      console.error(word)
      echo(Uint8Array.of(0xff))
    }).invoke()))
    expect(results.map(({stdoutBytes, stderr}) => stdoutBytes.toString('latin1') + stderr)).toEqual(['a!\\n\\xffa\\n', 'b!\\n\\xffb\\n'])
    expect(console.log).toBe(before)
  })

  test('leaves a spy its calls', async () => {
    const spy = spies.spyOn(console, 'log').mockImplementation(() => {})
    await client(() => console.log('seen')).invoke()
    expect(spy).toHaveBeenCalledWith('seen')
    spy.mockRestore()
  })

  test('gives input and variables, and takes errors and exit codes', async () => {
    const greeting = client(({name}) => name + process.env.MARK, {name: Option({prompt: true})})
    expect((await greeting.invoke([], {input: 'Ada\\n', env: {MARK: '!'}})).stdout).toBe('Ada!\\n')
    expect((await client(() => fs.readFileSync('none')).invoke()).error.code).toBe('ENOENT')
    expect(JSON.parse((await client(() => new Map([['a', new Set([1])]])).invoke()).stdout)).toEqual({a: [1]})
    expect((await client(() => process.exit(3)).invoke()).exitCode).toBe(3)
    expect((await client(() => void (process.exitCode = 4)).invoke()).exitCode).toBe(4)
  })

  test('moves to another folder', async () => {
    const home = process.cwd()
    const writer = client(async () => {
      await writeFile('out.txt', fs.readFileSync('in.txt'))
      expect(execFileSync('cat', ['out.txt'], {encoding: 'utf8'})).toBe('text')
      return (await exec('ls', [], {capture: true})).stdout
    })
    await writer.isolatedFilesystem(async (folder) => {
      fs.writeFileSync('in.txt', 'text')
      expect([process.cwd(), (await writer.invoke()).stdout]).toEqual([folder, 'in.txt\\nout.txt\\n'])
      expect(fs.readFileSync(folder + '/out.txt', 'utf8')).toBe('text')
    }, {chdir: true})
    expect([process.cwd(), fs.existsSync('in.txt')]).toEqual([home, false])
  })

  for (const type of ['module', 'commonjs']) {
    test('runs a project of type ' + type, async () => {
      const host = new SayerTestClient(new Sayer({name: 'sayer', host: true}))
      expect(await host.invoke('tell', {cwd: type, env: {WORD: 'hi'}})).toMatchObject({exitCode: 5, output: 'hi\\n'})
      expect((await host.invoke('--help', {cwd: type})).stdout).toContain('Tell it.')
    }, 60_000)
  }

  test("mocks a command's imports", async () => {
    expect((await new SayerTestClient(price).invoke('tea')).stdout).toBe('tea: 7\\n')
  })`

const NAMES = '{command, echo, exec, Option, Sayer}'
const PRICE = "command({params: {item: Argument()}, run: async ({item}) => item + ': ' + (await fetchPrice(item))})"
const projectOf = (type) => ({
  [`${type}/package.json`]: {type, sayer: {}},
  [`${type}/plugins/tell.ts`]: commandFile(
    "help: 'Tell it.', run(): void { console.log(process.env.WORD); process.exitCode = 5 }",
  ),
})

describe('SayerTestClient under', function () {
  this.timeout(600_000)

  function passes(runner, args, files) {
    const project = new Project(
      {'package.json': {}, 'node_modules/.keep': '', ...projectOf('module'), ...projectOf('commonjs'), ...files},
      {config: null},
    )
    fs.symlinkSync(join(fs.realpathSync(installedBin()), '../..'), project.path('node_modules/sayer'))
    fs.symlinkSync(join(ROOT, 'node_modules', runner), project.path(`node_modules/${runner}`))
    const {status, stdout, stderr} = project.exec(join(ROOT, 'node_modules/.bin', runner), args, {env: {NO_COLOR: '1'}})
    expect(stdout + stderr, stdout + stderr).to.match(/Tests:? +7 passed/)
    expect(status).to.equal(0)
  }

  for (const pool of ['forks', 'threads', 'vmThreads']) {
    it(`vitest with ${pool}`, () => {
      passes('vitest', ['run', `--pool=${pool}`], {
        'api.ts': "export const fetchPrice = async (item: string): Promise<number> => { throw new Error('offline') }",
        'price.ts': `import {Argument, command} from 'sayer'\nimport {fetchPrice} from './api.js'\nexport default ${PRICE}`,
        'all.test.ts': `import {execFileSync} from 'node:child_process'
          import fs from 'node:fs'
          import {writeFile} from 'node:fs/promises'
          import ${NAMES} from 'sayer'
          import {SayerTestClient} from 'sayer/testing'
          import {expect, test, vi} from 'vitest'
          import price from './price.js'
          vi.mock('./api.js', () => ({fetchPrice: async () => 7}))
          const spies = vi
          ${CASES}`,
      })
    })
  }

  it('jest', () => {
    passes('jest', ['--no-watchman'], {
      'api.js': "exports.fetchPrice = async () => { throw new Error('offline') }",
      'price.js': `const {Argument, command} = require('sayer')\nconst {fetchPrice} = require('./api.js')\nmodule.exports = ${PRICE}`,
      'all.test.js': `const {execFileSync} = require('node:child_process')
        const fs = require('node:fs')
        const {writeFile} = require('node:fs/promises')
        const ${NAMES} = require('sayer')
        const {SayerTestClient} = require('sayer/testing')
        const price = require('./price.js')
        jest.mock('./api.js', () => ({fetchPrice: async () => 7}))
        const spies = jest
        ${CASES}`,
    })
  })
})
