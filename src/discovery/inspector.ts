import {readFileSync, writeFileSync} from 'node:fs'
import {Worker} from 'node:worker_threads'

import {detailsOf} from '../commands/details.js'
import {isAnyCommand} from '../commands/group.js'
import {ambient} from '../commands/run.js'
import {specOf} from '../commands/spec.js'
import {findFile} from '../loader/find-file.js'
import {LoadError, loadExports} from '../loader/load-export.js'
import {Loader} from '../loader/loader.js'
import {SourceError} from '../loader/source-error.js'
import {Cache} from '../system/cache.js'
import {messageOf} from '../system/errors.js'
import {currentFolder} from '../system/folders.js'
import {STARTING} from '../system/hidden-words.js'
import {describeFile, exportOf, hookIn, pickerFor} from './exports.js'
import {Inputs} from './inputs.js'
import type {Finding, Job, Request} from './job.js'

// A busy file would keep this process from noticing that its parent has gone, so a thread of its own looks out for that.
const WATCHDOG = `new (require('node:net').Socket)({fd: 4}).on('close', () => process.kill(process.pid, 'SIGKILL')).resume()`

// In milliseconds.
const SIGN_INTERVAL = 100

async function examine(job: Job, loader: Loader): Promise<Finding> {
  if (job.expect === 'hook') return loadExports(job, loader, hookIn).then(() => ({}))
  if (job.expect === 'commands') {
    const all = await loadExports(job, loader, (exports) => Object.entries(exportOf(exports, job.exportName) ?? {}))
    const described = all.flatMap(([id, command]) =>
      isAnyCommand(command) ? [[id, specOf(command, id).description] as const] : [],
    )
    return {commands: Object.fromEntries(described)}
  }
  const command = await loadExports(job, loader, await pickerFor(job))
  const name = job.name ?? job.file
  return {description: {...describeFile(command, name), details: detailsOf(specOf(command, name))}}
}

async function findingOf(job: Job, loader: Loader, inputs: Inputs): Promise<Finding> {
  const file = findFile(job.file)
  // The name that was asked for may be a link, or lack its file extension.
  for (const path of [job.file, file ?? job.file]) inputs.note(job.file, path)
  // Compiling is done before the clock starts, as only the first run pays for it.
  if (file) loader.compileAhead(file)
  const start = Date.now()
  try {
    const found = await examine(job, loader)
    const took = Date.now() - start
    return {...inputs.withoutValues(found, job.file), files: inputs.behind(job.file), took}
  } catch (error) {
    const message = error instanceof LoadError ? error.message : `Cannot load ${job.file}: ${messageOf(error)}`
    // Only a syntax error is sure to last until a file changes. A missing package or environment variable may not.
    return {error: message, files: (error as Error).cause instanceof SourceError ? inputs.behind(job.file) : undefined}
  }
}

/**
 * The main function of the process that loads command files in order to describe them. Whatever they print, start or
 * never finish stays in that process.
 */
export async function inspect(): Promise<void> {
  const exit = process.exit.bind(process)
  process.exit = () => {
    throw new Error('it calls process.exit() while it is being loaded.')
  }
  process.on('uncaughtException', () => {})
  // A command file may import the app.
  process.on(STARTING, () => {})
  // One file must not move the ground under the next.
  const folder = currentFolder()
  // Windows ends a child with its parent. No thread starts in a folder that has been deleted.
  if (folder && process.platform !== 'win32') new Worker(WATCHDOG, {eval: true, execArgv: [], env: {}}).unref()

  const {cacheFolder, jobs} = JSON.parse(readFileSync(0, 'utf8')) as Request
  // Compiling a large project takes longer than a file may take to load, so each new file is a sign of life.
  let signedAt = Date.now()
  const inputs = new Inputs(() => {
    if (Date.now() - signedAt < SIGN_INTERVAL) return
    signedAt = Date.now()
    writeFileSync(3, '\n')
  })
  const loader = new Loader({cache: new Cache(cacheFolder), ambient, onUse: inputs.note})
  inputs.watchReads()
  writeFileSync(3, '\n')
  for (const job of jobs) {
    const finding = await findingOf(job, loader, inputs)
    if (folder && process.cwd() !== folder) process.chdir(folder)
    writeFileSync(3, `${JSON.stringify(finding)}\n`)
  }
  exit(0)
}
