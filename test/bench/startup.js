// Times whole processes, taking them in turn, and prints each one's median as a multiple of commander's.
//
//   npm run bench                      on this Node
//   npm run bench -- --node 24         on that major version, fetched from the npm registry
//   npm run bench -- --rounds 100

import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {cpus} from 'node:os'
import {join} from 'node:path'
import {setTimeout as sleep} from 'node:timers/promises'
import {parseArgs} from 'node:util'

import {folderWith} from '../support/folders.js'
import {nodeOfVersion} from '../support/installed.js'
import {timesOfToolCalls, workloads} from './workloads.js'

const {values} = parseArgs({options: {node: {type: 'string'}, rounds: {type: 'string', default: '40'}}})

const node = values.node ? nodeOfVersion(values.node) : process.execPath
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

/** Run a workload once. It must print what it should, or its time would mean nothing. */
function runOnce({title, project, args, expected, prepare, isExecutable}, nodeArgs = []) {
  prepare?.()
  const env = isExecutable ? {...project.env, NODE_OPTIONS: nodeArgs.join(' ')} : project.env
  const [program, ...words] = isExecutable ? [project.path(args[0]), ...args.slice(1)] : [node, ...nodeArgs, ...args]
  const start = performance.now()
  const {status, stdout, stderr} = spawnSync(program, words, {cwd: project.folder, env, encoding: 'utf8'})
  const time = performance.now() - start
  if (status !== 0 || !stdout.includes(expected)) throw new Error(`'${title}' went wrong:\n${stdout}${stderr}`)
  return {time, stdout, stderr}
}

// Linux's own figure, as `resourceUsage()` would count this process's memory too, from before the fork.
const memoryProbe = join(folderWith(), 'probe.cjs')
fs.writeFileSync(
  memoryProbe,
  `const fs = require('fs')
  process.on('exit', () => fs.writeSync(2, process.platform === 'linux'
    ? /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]
    : String(process.resourceUsage().maxRSS)))`,
)
const peakMemory = (workload) =>
  median([1, 2, 3].map(() => Number(runOnce(workload, ['--require', memoryProbe]).stderr) / 1024))

const {warm, cold, scaling} = workloads(node)
// The index reads the content of files that are under two seconds old.
await sleep(2100)
for (const workload of [...warm, ...warm]) runOnce(workload)

const times = new Map([...warm, ...cold].map((workload) => [workload, []]))
for (let round = 0; round < Number(values.rounds); round++) {
  for (const workload of round < 3 ? [...warm, ...cold] : warm) times.get(workload).push(runOnce(workload).time)
}

const version = spawnSync(node, ['--version'], {encoding: 'utf8'}).stdout.trim()
console.log(
  `Node ${version}, ${cpus().length} × ${cpus()[0].model}, ${process.platform}; medians of ${values.rounds} rounds\n`,
)
const timeOf = (title) => median(times.get(warm.find((workload) => workload.title === title)))
const line = (title, ...cells) => console.log(title.padEnd(48) + cells.map((cell) => cell.padStart(13)).join(''))
line('', 'ms', '× commander', '× empty', 'peak MB')
for (const [workload, samples] of times) {
  const time = median(samples)
  const ratios = [workload.against, 'empty script'].map((title) => (time / timeOf(title)).toFixed(2))
  line(workload.title, time.toFixed(1), ...ratios, peakMemory(workload).toFixed(1))
}
console.log(
  '\nWhat is CommonJS or an executable, and the command that imports zod, are compared with commander doing the same.',
)

console.log()
line('In process', 'that many', 'ten times', 'ratio')
for (const [title, few, many] of JSON.parse(runOnce(scaling).stdout)) {
  line(title, `${few.toFixed(1)} ms`, `${many.toFixed(1)} ms`, (many / few).toFixed(1))
}

console.log()
line('Among 200 commands', 'typed', 'as a tool', 'ratio')
const [typed, called] = (await timesOfToolCalls(node, Number(values.rounds))).map(median)
line('one MCP call', `${typed.toFixed(1)} ms`, `${called.toFixed(1)} ms`, (called / typed).toFixed(2))
