// What becomes of the work that a command leaves when it ends, through every entry point.

import fs from 'node:fs'

import {expect} from 'chai'

import {ENTRY_FILES, ENTRY_POINTS} from '../support/entry-points.js'
import {commandFile, Project} from '../support/project.js'

const BIG = 'abcdefghi\n'.repeat(300_000)

const IMPORTS = `import {createReadStream, createWriteStream, readFileSync, writeFileSync} from 'node:fs'
  import {PassThrough, pipeline, Stream} from 'node:stream'
  import {setTimeout as sleep} from 'node:timers/promises'
  import {createGunzip, createGzip} from 'node:zlib'
  import {exec, group, openFile, SayerError} from 'sayer'
  const counting = command('counting', {*run() { writeFileSync('out.txt', 'ran'); yield 1 }})`
const PARAMS = `input: Option({type: types.file(), default: 'big.txt'}),
  output: Option({type: types.file({mode: 'w'}), default: 'out.txt'})`

/**
 * Each row is the body of a command, in a project whose `out.txt` holds `old`. It says whether the command line `fails`,
 * what `out.txt` then holds, and what it `says`. `unlike` has the entry points that differ, and why.
 */
const ROWS = {
  // Files
  'a failure discards an unfinished file': {body: "output.write('half'); throw new Error('x')", fails: true},
  'nothing finishes a file while a failed clean-up waits': {
    body: `const out = openFile('out.txt', {mode: 'w'}); out.write('half'); setTimeout(() => out.end(), 20)
      ctx.onClose(() => sleep(100)); throw new Error('x')`,
    fails: true,
  },
  'a caught failure discards the file too, and its onClose gets the error': {
    body: "await ctx.call('half').catch(() => {})",
    says: /closed with: half done/,
  },
  'a retry after a caught failure is what is saved': {
    body: "await ctx.call('half').catch(() => ctx.call('whole'))",
    out: 'whole',
    says: /closed with: undefined\nclosed with: half done/,
  },
  'a pipe finishes': {body: 'input.pipe(output)', out: BIG},
  'a pipe finishes after ctx.exit(0)': {body: 'input.pipe(output); ctx.exit(0)', out: BIG},
  'a pipe through other streams finishes': {
    body: 'input.pipe(createGzip()).pipe(createGunzip()).pipe(output)',
    out: BIG,
  },
  'a pipe that does not end its file finishes': {
    body: "createReadStream('big.txt').pipe(output, {end: false})",
    out: BIG,
  },
  'a reader that is listened to finishes': {body: "input.on('data', (chunk) => output.write(chunk))", out: BIG},
  'a reader that pauses for its writer finishes': {
    body: "input.on('data', (chunk) => { input.pause(); output.write(chunk, () => setTimeout(() => input.resume(), 1)) })",
    out: BIG,
  },
  "a reader with a 'readable' listener finishes": {
    body: "input.on('readable', () => { for (let chunk; (chunk = input.read()); ) output.write(chunk) })",
    out: BIG,
  },
  'a pipeline with a generator finishes': {
    body: "pipeline(input, async function* (all) { yield* all; await sleep(50); yield 'end' }, output, () => {})",
    out: `${BIG}end`,
  },
  'a pipe from a stream of the old kind finishes': {
    body: "const old = new Stream(); old.pipe(output); setTimeout(() => (old.emit('data', 'a'), old.emit('end')), 50)",
    out: 'a',
  },
  'a reader of a named pipe finishes': {
    body: `await exec('sh', ['-c', 'rm -f fifo; mkfifo fifo; cat big.txt > fifo 2>&- &'])
      openFile('fifo').on('data', (chunk) => output.write(chunk))`,
    out: BIG,
    // These wait for the background job, which holds their pipe.
    only: 'the binary',
  },
  'a pipe that only the clean-up ends finishes': {
    body: `const log = new PassThrough(); ctx.onClose(() => log.end('b'))
      log.pipe(new PassThrough()).pipe(openFile('out.txt', {mode: 'w'})); log.write('a')`,
    out: 'ab',
    unlike: {
      'the test client': {says: /Still waiting for out\.txt/},
      'ctx.call': {
        fails: true,
        out: 'old',
        says: /out\.txt was not saved: a stream that is piped into it can never end/,
      },
    },
  },
  'nothing new starts while a failed run waits for its files': {
    body: `void (async () => {
        for (const end = Date.now() + 200; Date.now() < end; ) await process.getBuiltinModule('fs/promises').stat('big.txt')
        void exec('sh', ['-c', 'echo exec > out.txt'])
        openFile('out.txt', {mode: 'w'}).end('file')
        for (const end = Date.now() + 200; Date.now() < end; ) await process.getBuiltinModule('fs/promises').stat('big.txt')
        process.exit(0)
      })()
      throw new Error('the cause')`,
    fails: true,
    says: /the cause/,
    // These leave the process running.
    unlike: {'app.run()': 'skipped', 'the test client': 'skipped'},
  },
  'a pipe that a timer feeds finishes': {
    body: "const slow = new PassThrough(); slow.pipe(output); slow.write('a'); setTimeout(() => slow.end('b'), 200)",
    out: 'ab',
  },
  'a pipe that nothing will end saves what it has': {
    body: "const log = new PassThrough(); log.pipe(output); log.write('line')",
    out: 'line',
    // The test runner keeps its process alive, so only time can tell.
    unlike: {'the test client': {says: /Stopped waiting for out\.txt/}},
  },
  'a pipe whose source fails leaves the old file': {
    body: "input.pipe(createGunzip()).on('error', () => {}).pipe(output)",
    fails: true,
    says: /out\.txt was not saved: incorrect header check/,
  },
  'a pipe does not save the file of a command that sets an exit code': {
    body: 'input.pipe(output); process.exitCode = 1',
    fails: true,
  },
  "a call's file is not dropped in silence for its caller's exit code": {
    body: "process.exitCode = 1; await ctx.call('whole')",
    fails: true,
    says: /Warning: out\.txt was not saved, as process\.exitCode had been set/,
  },
  'a write after the end is an error': {
    body: "setTimeout(() => output.write('late'), 50)",
    fails: true,
    says: /Cannot write out\.txt: it was closed/,
    // It would be an uncaught error of the test's own.
    unlike: {'the test client': 'skipped'},
  },
  'a path holds after chdir': {
    body: "process.chdir('plugins'); output.write(String(await input.toArray()).length > 100 ? 'new' : 'wrong')",
    out: 'new',
  },
  'a write stream finishes': {body: "createWriteStream('out.txt').end('data')", out: 'data'},
  'a write stream finishes after ctx.exit(0)': {
    body: "createWriteStream('out.txt').end('data'); ctx.exit(0)",
    out: 'data',
  },
  'a write stream finishes after a throw': {
    body: "createReadStream('big.txt').pipe(createWriteStream('out.txt')); throw new Error('x')",
    fails: true,
    out: BIG,
  },
  'a compressed write finishes after ctx.exit(0)': {
    body: "createReadStream('big.txt').pipe(createGzip()).pipe(createGunzip()).pipe(createWriteStream('out.txt')); ctx.exit(0)",
    out: BIG,
    // The test runner's timers hide zlib's work.
    unlike: {'the test client': 'skipped'},
  },
  'file operations without end are given up on': {
    body: "void (async () => { for (;;) await process.getBuiltinModule('fs/promises').stat('big.txt') })(); throw new Error('x')",
    fails: true,
    says: /Stopped waiting for file operations/,
    // These leave the process running.
    unlike: {'app.run()': 'skipped', 'the test client': 'skipped'},
  },

  // Timers and exit codes
  'a timer keeps a successful run alive': {
    body: "setTimeout(() => writeFileSync(ctx.projectRoot + '/out.txt', 'late'), 300)",
    out: 'late',
    unlike: {'the test client': {out: 'old', settles: 400}},
  },
  'a timer does not keep a failed run alive': {
    body: "setTimeout(() => writeFileSync(ctx.projectRoot + '/out.txt', 'late'), 1000); throw new Error('x')",
    fails: true,
    unlike: {'app.run()': {out: 'late'}, 'the test client': {settles: 1100}},
  },
  'a late exit code counts': {
    body: 'setTimeout(() => (process.exitCode = 3), 100)',
    fails: true,
    // It would be the exit code of the test's own process.
    unlike: {'the test client': 'skipped'},
  },
  'a call of a tool does not wait for ever': {
    body: 'setTimeout(() => {}, 20_000)',
    only: 'MCP',
    says: /5 seconds after the command had returned, the call cut off what was left: a timer\./,
  },
  'ctx.exit() keeps the exit code': {body: 'process.exitCode = 1; await sleep(1); ctx.exit()', fails: true},
  'an error with the code 256 fails': {body: "throw new SayerError('x', {exitCode: 256})", fails: true},
  'ctx.exit(256) fails': {body: 'ctx.exit(256)', fails: true},
  'process.exitCode = 256 fails': {body: 'process.exitCode = 256', fails: true},

  // Child processes and calls
  'an exec without await fails': {
    body: "output.write('new'); ['a', 'b'].forEach(async () => { await null; await exec('sleep', ['60']) })",
    fails: true,
    says: /returned without waiting for exec\(\) of 'sleep'/,
  },
  'an exec that is left running is stopped with a warning': {
    body: "void exec('sleep', ['60']); await sleep(50)",
    says: /Warning: 'sleep' was still running, and is stopped/,
  },
  'an exec in the background needs no excuse': {body: "void exec('sleep', ['60'], {background: true})"},
  'an exec that does not end in its grace period is reported': {
    body: `void exec('sh', ['-c', 'trap "" TERM; echo ready > out.txt; sleep 60'], {background: true, gracePeriod: 100})
      while (readFileSync('out.txt', 'utf8') !== 'ready\\n') await sleep(10)`,
    out: 'ready\n',
    says: /'sh' or a process that it started was killed, as it had not ended after 100 ms/,
  },
  'an exec may take longer to end': {
    body: `void exec('node', ['slow.cjs'], {background: true, gracePeriod: 20_000})
      while (readFileSync('out.txt', 'utf8') !== 'ready') await sleep(10)`,
    out: 'ended',
    only: 'the binary',
  },
  'twelve execs at once are no leak': {
    body: "await Promise.all(Array.from({length: 12}, () => exec('sleep', ['0.2'])))",
  },
  'a call without await is waited for': {
    body: "void ctx.call('whole')",
    out: 'whole',
    says: [/Warning: ctx\.call\(\) of 'whole' was still running/, /closed with: undefined/],
  },
  'a call without await that fails is a failure': {body: "void ctx.call('half')", fails: true, says: /half done/},
  'a call that is left running is cleaned up': {
    body: "void ctx.call('serve'); while (readFileSync('out.txt', 'utf8') !== 'serving') await sleep(10)",
    out: 'serving',
    says: [/Warning: ctx\.call\(\) of 'serve' was still running/, /stopped/],
  },

  // Generators
  'a generator that was invoked must be started': {
    body: 'await ctx.invoke(counting)',
    fails: true,
    says: /counting' is a generator that nobody started/,
  },
  'a generator that was invoked may be iterated': {
    body: 'return [...(await ctx.invoke(counting))].join()',
    out: 'ran',
    says: /^1\b/,
  },
  'values that were yielded outlast ctx.exit(0)': {body: "return ctx.call('yields')", says: /"first"/},
  'a generator of the command itself keeps them too': {words: ['yields'], says: /first/},
  "a generator among a resultCallback's results must be started": {
    words: ['collect', 'count'],
    fails: true,
    says: /collect count' is a generator that nobody started/,
  },
  'a group that is a generator guards its commands': {words: ['guarded', 'go'], fails: true, says: /refused/},
  'a hook that is a generator guards its command': {words: ['hooked'], fails: true, says: /refused/},
  'a group may hand a generator to its commands': {words: ['lines', 'join'], says: /a,b/},
  'a group may leave a child process for its commands': {words: ['served', 'go'], says: /'sleep' was still running/},
}

const file = (settings) => commandFile(settings, IMPORTS)
const closing = "ctx.onClose((error) => echo('closed with: ' + error?.message))"
const groupFile = (settings, commands) => `import {command} from 'sayer'\n${IMPORTS}
  const it = group({${settings}})\n${commands}\nexport default it`
const WRITES = "run: () => writeFileSync('out.txt', 'ran')"

const FILES = {
  ...ENTRY_FILES,
  'big.txt': BIG,
  'slow.cjs': `const write = (text) => require('fs').writeFileSync('out.txt', text)
    process.on('SIGTERM', () => setTimeout(() => (write('ended'), process.exit()), 3500))
    setInterval(() => {}, 1000)
    write('ready')`,
  'plugins/half.ts': file(
    `params: {${PARAMS}}, run({output}, ctx) { ${closing}; output.write('half'); throw new Error('half done') }`,
  ),
  'plugins/whole.ts': file(
    `params: {${PARAMS}}, async run({output}, ctx) { await sleep(50); ${closing}; output.write('whole') }`,
  ),
  'plugins/serve.ts': file(`run(_, ctx) {
    const timer = setInterval(() => {}, 1000)
    ctx.onClose(() => (clearInterval(timer), echo('stopped')))
    writeFileSync('out.txt', 'serving')
    return new Promise(() => {})
  }`),
  'plugins/yields.ts': file("*run(_, ctx) { yield 'first'; ctx.exit(0) }"),
  'plugins/hooked.ts': file(`middleware: [{async *before() { yield; throw new Error('refused') }}], ${WRITES}`),
  'plugins/collect.ts': groupFile('resultCallback() {}', "it.addCommand(counting, 'count')"),
  'plugins/guarded.ts': groupFile("*run() { yield; throw new Error('refused') }", `it.command('go', {${WRITES}})`),
  'plugins/lines.ts': groupFile(
    "run: (_, ctx) => (ctx.obj = (function* () { yield* 'ab' })())",
    "it.command('join', {run: (_, ctx) => [...ctx.obj].join()})",
  ),
  'plugins/served.ts': groupFile("run: () => void exec('sleep', ['60'])", "it.command('go', {run() {}})"),
}
for (const [index, row] of Object.values(ROWS).entries()) {
  if (row.words) continue
  row.words = [`row${index}`]
  const params = /\b(?:input|output)\b/.test(row.body) ? PARAMS : ''
  FILES[`plugins/row${index}.ts`] = file(`params: {${params}}, async run({input, output}, ctx) { ${row.body} }`)
}

for (const [entryPoint, open] of Object.entries(ENTRY_POINTS)) {
  describe(`at the end of a command, through ${entryPoint},`, () => {
    let project, runner
    before(async () => (runner = await open((project = new Project(FILES)))))
    after(() => runner.close?.())

    for (const [title, row] of Object.entries(ROWS)) {
      const unlike = row.unlike?.[entryPoint]
      if (unlike === 'skipped' || (row.only ?? entryPoint) !== entryPoint) continue
      it(title, async () => {
        const {words, fails = false, out = 'old', says, settles = 0} = {...row, ...unlike}
        project.write({'out.txt': 'old'})
        const {isSuccess, said} = await runner.run(words)
        const saved = project.read('out.txt')
        await new Promise((done) => setTimeout(done, settles))
        expect(isSuccess, said).to.equal(!fails)
        expect(saved === out, `out.txt has ${saved.length} characters: ${saved.slice(0, 20)}`).to.equal(true)
        for (const pattern of [says ?? []].flat()) expect(said).to.match(pattern)
        if (!says && !fails) expect(said).not.to.include('Warning')
        expect(fs.readdirSync(project.folder).filter((name) => name.startsWith('.draft'))).to.eql([])
      })
    }
  })
}
