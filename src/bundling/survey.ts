// Finds an app's command folders, and describes their commands, by starting it in a child process. That has an empty
// environment, so that nothing of the builder's environment gets into the bundle or is acted on.

import {execFile} from 'node:child_process'
import {existsSync, readFileSync, rmSync} from 'node:fs'
import {join} from 'node:path'
import {pathToFileURL} from 'node:url'

import {WITHOUT_HOST} from '../app/built-ins.js'
import {getCurrentContext} from '../commands/run.js'
import {SayerError} from '../system/errors.js'
import {appFolder} from '../system/folders.js'
import {PACKAGE_ROOT} from '../system/installation.js'
import {quote} from '../system/printable.js'
import {roughText} from '../system/text-file.js'
import {warning} from '../terminal/messages.js'
import type {Request, Survey} from './surveyor.js'

// In milliseconds.
const PATIENCE = 300_000
/** Node and the compiler cannot do without these. */
const NEEDED_VARIABLES = /^(?:PATH|SYSTEMROOT|TMPDIR|TEMP|TMP|NODE_OPTIONS|NODE_PATH|ESBUILD_\w+)$/i

/** Start the app once. Returns what was found, or why nothing was. */
async function look(entry: string, scratch: string, env: NodeJS.ProcessEnv): Promise<Survey | string> {
  const request: Request = {cacheFolder: appFolder('sayer', 'cache'), scratch}
  const surveyor = `${pathToFileURL(`${PACKAGE_ROOT}/bin/surveyor.mjs`).href}?${encodeURIComponent(JSON.stringify(request))}`
  const report = join(scratch, 'survey.json')
  rmSync(report, {force: true})
  const {signal} = getCurrentContext()
  const options = {env, signal, timeout: PATIENCE, maxBuffer: 2 ** 28}
  const failure = await new Promise<string>((resolve) => {
    const child = execFile(process.execPath, [`--import=${surveyor}`, entry], options, (error, _stdout, stderr) => {
      if (error?.killed) resolve(`${entry} was still loading after ${PATIENCE / 60_000} minutes.`)
      else if (error) resolve(`${entry} fails before its app runs:\n${withoutStack(stderr)}`)
      else resolve(`${entry} runs no app. Name the file that calls main(app) or app.run().`)
    })
    child.stdin!.end()
  })
  signal.throwIfAborted()
  return existsSync(report) ? (JSON.parse(readFileSync(report, 'utf8')) as Survey) : failure
}

/** Of what Node prints for an uncaught error, the error's message. */
function withoutStack(printed: string): string {
  return (/^\w*Error\b[^]*?(?=\n +at |$(?![^]))/m.exec(printed)?.[0] ?? printed).trim()
}

function checkApp(entry: string, {isHost, builtins}: Survey): void {
  if (isHost)
    throw new SayerError(
      `The app of ${entry} has 'host: true', so it compiles its users' files, and a compiler cannot go into one file. Take that setting out, or ship the app as a package that depends on sayer.`,
    )
  const forHost = builtins.find((name) => name !== 'mcp' && !WITHOUT_HOST.some((one) => one === name))
  if (forHost)
    throw new SayerError(`The built-in ${quote(forHost)} needs 'host: true', which a bundle cannot have. Take it out.`)
}

/**
 * Whether the app's folders can be found, or a fault be distinguished from a missing environment variable, only with
 * our environment.
 */
function needsOurVariables({files, variableReaders}: Survey): boolean {
  const mayHaveFolders = (file: string): boolean => roughText(file).includes('loadCommandsFrom')
  return files.some(({file, error}) => error !== undefined && (!variableReaders.includes(file) || mayHaveFolders(file)))
}

/** Look again with our environment. Only the descriptions of the `first` look are kept. */
async function lookAgain(entry: string, scratch: string, first: Survey | undefined): Promise<Survey> {
  const survey = await look(entry, scratch, process.env)
  if (typeof survey === 'string') throw new SayerError(survey)
  const descriptions = new Map(first?.files.map(({file, description}) => [file, description]))
  return {
    ...survey,
    files: survey.files.map(({file, error}) => ({file, error, description: descriptions.get(file)})),
    variableReaders: [...survey.variableReaders, ...(first?.variableReaders ?? [])],
    dataReaders: [...survey.dataReaders, ...(first?.dataReaders ?? [])],
  }
}

/** Find out what the app that `entry` runs is made of. What a bundle cannot hold is an error. */
export async function surveyApp(entry: string, scratch: string): Promise<Survey> {
  const needed = Object.entries(process.env).filter(([name]) => NEEDED_VARIABLES.test(name))
  const found = await look(entry, scratch, {...Object.fromEntries(needed), HOME: scratch, USERPROFILE: scratch})
  const first = typeof found === 'string' ? undefined : found
  const survey = first && !needsOurVariables(first) ? first : await lookAgain(entry, scratch, first)
  checkApp(entry, survey)
  for (const message of survey.warnings) warning(message)
  return survey
}
