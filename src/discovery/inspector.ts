import {readFileSync, writeFileSync} from 'node:fs'

import {shortForms} from '../commands/base-command.js'
import {isAnyCommand} from '../commands/group.js'
import {ambient} from '../commands/run.js'
import {specOf} from '../commands/spec.js'
import {findFile} from '../loader/find-file.js'
import {LoadError, loadExports} from '../loader/load-export.js'
import {Loader} from '../loader/loader.js'
import {SourceError} from '../loader/source-error.js'
import {Cache} from '../system/cache.js'
import {fingerprint, type Fingerprint} from '../system/fingerprint.js'
import {currentFolder} from '../system/folders.js'
import {messageOf} from '../terminal/errors.js'
import {commandIn, exportOf, hookIn} from './exports.js'
import type {Finding, Job, Request} from './job.js'

async function examine(job: Job, loader: Loader): Promise<Finding> {
  if (job.expect === 'hook') return loadExports(job, loader, hookIn).then(() => ({}))
  if (job.expect === 'commands') {
    const all = await loadExports(job, loader, (exports) => Object.entries(exportOf(exports, job.exportName) ?? {}))
    const described = all.flatMap(([id, command]) =>
      isAnyCommand(command) ? [[id, specOf(command, id).description] as const] : [],
    )
    return {commands: Object.fromEntries(described)}
  }
  const command = await loadExports(job, loader, commandIn)
  const {description} = specOf(command, job.name ?? job.file)
  // A file's name is its command's name. One that the code gives besides still finds it.
  const given = shortForms.get(command)?.name
  return {description: given ? {...description, aliases: [...(description.aliases ?? []), given]} : description}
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

  const {cacheFolder, jobs} = JSON.parse(readFileSync(0, 'utf8')) as Request
  const prints = new Map<string, Fingerprint>()
  const imports = new Map<string, Set<string>>()
  function noteImport(importer: string, file: string): void {
    if (!prints.has(file)) prints.set(file, fingerprint(file))
    imports.set(importer, (imports.get(importer) ?? new Set<string>()).add(file))
  }
  const loader = new Loader({cache: new Cache(cacheFolder), ambient, onUse: noteImport})
  function filesOf(entry: string): Fingerprint[] {
    const files = new Set([entry])
    for (const file of files) for (const imported of imports.get(file) ?? []) files.add(imported)
    return [...files].map((file) => prints.get(file)!)
  }

  // One file must not move the ground under the next.
  const folder = currentFolder()
  writeFileSync(3, '\n')
  for (const job of jobs) {
    // The name that was asked for may be a link, or lack its ending.
    for (const file of [job.file, findFile(job.file) ?? job.file]) noteImport(job.file, file)
    const start = Date.now()
    let finding: Finding
    try {
      finding = {...(await examine(job, loader)), files: filesOf(job.file), took: Date.now() - start}
    } catch (error) {
      const message = error instanceof LoadError ? error.message : `Cannot load ${job.file}: ${messageOf(error)}`
      // Only a syntax error is sure to last until a file changes. A missing package or variable may not.
      finding = {error: message, files: (error as Error).cause instanceof SourceError ? filesOf(job.file) : undefined}
    }
    if (folder && process.cwd() !== folder) process.chdir(folder)
    writeFileSync(3, `${JSON.stringify(finding)}\n`)
  }
  exit(0)
}
