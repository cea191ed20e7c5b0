// A description may rest on the machine, as a help text does that names a variable's value. So an app is looked at twice,
// with no variable of ours and in disguise, and a bundle stores only the descriptions that are the same.

import {execFile} from 'node:child_process'
import {existsSync, mkdtempSync, readFileSync} from 'node:fs'
import {homedir} from 'node:os'
import {dirname, join} from 'node:path'
import {pathToFileURL} from 'node:url'

import {WITHOUT_HOST} from '../app/built-ins.js'
import type {Description} from '../commands/description.js'
import {getCurrentContext} from '../commands/run.js'
import {SayerError} from '../system/errors.js'
import {appFolder} from '../system/folders.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {quote} from '../system/printable.js'
import {warning} from '../terminal/messages.js'
import type {PackedFolder} from './packed-folders.js'
import type {Report, Request} from './surveyor.js'

// In milliseconds.
const PATIENCE = 300_000
/** Node and the compiler cannot do without these. */
const NEEDED_VARIABLES = /^(?:PATH|SYSTEMROOT|TMPDIR|TEMP|TMP|NODE_OPTIONS|NODE_PATH|ESBUILD_\w+)$/i

/** A time zone and a language that no build is likely to have. */
const ELSEWHERE = {TZ: 'Pacific/Chatham', LC_ALL: 'de_CH.UTF-8'}

/** What a bundle must hold, beyond what its entry imports. */
export interface Survey {
  readonly builtins: readonly string[]
  readonly folders: readonly PackedFolder<string>[]
  /** The command files, each with its description if that holds on any machine. */
  readonly files: ReadonlyMap<string, Description | undefined>
}

type Surroundings = 'no variables' | 'disguised' | 'ours'

/** Start the app once. Gives the report, or why there is none. */
async function look(entry: string, folder: string, surroundings: Surroundings, cwd?: string): Promise<Report | string> {
  const scratch = mkdtempSync(join(folder, 'look-'))
  const needed = Object.entries(process.env).filter(([name]) => NEEDED_VARIABLES.test(name))
  const isDisguised = surroundings === 'disguised'
  const bare = {...Object.fromEntries(needed), HOME: scratch, USERPROFILE: scratch, ...(isDisguised && ELSEWHERE)}
  const env = surroundings === 'ours' ? process.env : bare
  const request: Request = {cacheFolder: appFolder('sayer', 'cache'), scratch, isDisguised}
  const surveyor = `${pathToFileURL(`${PACKAGE_ROOT}/bin/surveyor.mjs`).href}?${encodeURIComponent(JSON.stringify(request))}`
  const {signal} = getCurrentContext()
  const options = {cwd, env, signal, timeout: PATIENCE, maxBuffer: 2 ** 28}
  const failure = await new Promise<string>((resolve) => {
    const child = execFile(process.execPath, [`--import=${surveyor}`, entry], options, (error, _stdout, stderr) => {
      if (error?.killed) resolve(`${entry} was still loading after ${PATIENCE / 60_000} minutes.`)
      else if (error) resolve(`${entry} fails before its app runs:\n${withoutStack(stderr)}`)
      else resolve(`${entry} runs no app. Name the file that calls main(app) or app.run().`)
    })
    child.stdin!.end()
  })
  signal.throwIfAborted()
  const report = join(scratch, 'report.json')
  return existsSync(report) ? (JSON.parse(readFileSync(report, 'utf8')) as Report) : failure
}

/** Of what Node prints for an uncaught error, the error's message. */
function withoutStack(printed: string): string {
  return (/^\w*Error\b[^]*?(?=\n +at |$(?![^]))/m.exec(printed)?.[0] ?? printed).trim()
}

function checkApp(entry: string, {isHost, builtins, files}: Report): void {
  if (isHost)
    throw new SayerError(
      `The app of ${entry} has 'host: true', so it compiles its users' files, and a compiler cannot go into one file. Take that setting out, or ship the app as a package that depends on sayer.`,
    )
  const forHost = builtins.find((name) => name !== 'mcp' && !WITHOUT_HOST.some((one) => one === name))
  if (forHost)
    throw new SayerError(`The built-in ${quote(forHost)} needs 'host: true', which a bundle cannot have. Take it out.`)
  const errors = Object.values(files).flatMap(({error}) => error ?? [])
  if (errors.length > 0) throw new SayerError(errors.join('\n'))
}

/** The description of `file` that was found in disguise, unless the `plain` look disagrees or it names one of our `paths`. */
function agreed(
  file: string,
  plain: Report | string,
  disguised: Report | string,
  paths: readonly string[],
): Description | undefined {
  const [other, description] = [plain, disguised].map((look) =>
    typeof look === 'string' ? undefined : look.files[file]?.description,
  )
  if (!description) return undefined
  const text = JSON.stringify(description)
  if (other && JSON.stringify(other) !== text) return undefined
  return paths.some((path) => text.includes(JSON.stringify(path).slice(1, -1))) ? undefined : description
}

/** Find out what the app that `entry` runs is made of. What a bundle cannot hold is an error. */
export async function surveyApp(entry: string, scratch: string): Promise<Survey> {
  const plain = await look(entry, scratch, 'no variables')
  let disguised = await look(entry, scratch, 'disguised', scratch)
  // The entry may name a folder from the working one.
  if (typeof disguised === 'string') disguised = await look(entry, scratch, 'disguised')
  const reports = [plain, disguised].filter((report) => typeof report !== 'string')
  const isWhole = ({files}: Report): boolean => Object.values(files).every(({error}) => error === undefined)
  // An app may not even load without our variables.
  const report = reports.find(isWhole) ?? (await look(entry, scratch, 'ours'))
  if (typeof report === 'string') throw new SayerError(report)
  checkApp(entry, report)
  for (const message of report.warnings) warning(message)

  const paths = [scratch, dirname(entry), process.cwd(), homedir()].filter((path) => dirname(path) !== path)
  const files = Object.keys(report.files).sort()
  return {
    builtins: report.builtins,
    folders: report.folders,
    files: new Map(files.map((file) => [file, agreed(file, plain, disguised, paths)])),
  }
}
