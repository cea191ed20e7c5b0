// Runs a package script through the project's package manager, since tools such as wireit ask that who has started them.

import {existsSync} from 'node:fs'
import {delimiter, dirname, join, sep} from 'node:path'

import {resolveCommand} from 'package-manager-detector/commands'
import {detect} from 'package-manager-detector/detect'

import type {Invocation} from '../commands/invocation.js'
import {SayerError} from '../system/errors.js'
import {currentFolder} from '../system/folders.js'
import {quote} from '../system/printable.js'
import {identityOf} from '../system/stat.js'
import {start} from './program.js'
import {toolFolders} from './tools.js'

/** A script of a `package.json`. */
export interface Script {
  readonly file: string
  readonly name: string
  /** The folder of the outermost project, if there is one. */
  readonly project?: string
}

type Agent = Parameters<typeof resolveCommand>[0]

/** The environment variable that lists the scripts which a process runs within, as JSON. */
const RUNNING = 'SAYER_SCRIPTS'
const NOT_FOUND = 127

/** The scripts that have led to this process, each as its file and name. The last may have been started by hand. */
function runningScripts(): [file: string, name: string][] {
  let running: [string, string][] = []
  try {
    running = [...(JSON.parse(process.env[RUNNING] ?? '[]') as [string, string][])]
  } catch {
    // It is not ours.
  }
  const {npm_package_json: file, npm_lifecycle_event: name} = process.env
  return file && name && running.at(-1)?.[1] !== name ? [...running, [file, name]] : running
}

function refuseLoop({file, name}: Script, running: readonly [string, string][]): void {
  const first = running.findIndex((other) => other[1] === name && identityOf(other[0]) === identityOf(file))
  if (first < 0) return
  const names = [...running.slice(first).map((other) => other[1]), name]
  throw new SayerError(
    `The script ${quote(name)} in ${file} leads back to itself: ${names.join(' -> ')}. Add a command of that name, or change the script.`,
  )
}

/** The manager that `packageManager` names, else that of the nearest lock file, else npm. */
async function agentOf({file, project}: Script): Promise<Agent> {
  // `trim` takes a byte order mark away.
  const options = {cwd: dirname(file), packageJsonParser: (text: string): object => JSON.parse(text.trim()) as object}
  const named = project ? await detect({...options, stopDir: project, strategies: ['packageManager-field']}) : null
  const found = named ?? (await detect({...options, strategies: ['packageManager-field', 'lockfile']}))
  return found?.agent ?? 'npm'
}

/** The user's own copy of a program, or else one that the project has installed. */
function locate(program: string, folder: string): string | undefined {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : ['']
  const isIn = (place: string): boolean => endings.some((ending) => existsSync(join(place, program + ending)))
  if (process.env.PATH?.split(delimiter).some(isIn)) return program
  const tools = toolFolders(folder).find(isIn)
  return tools && join(tools, program)
}

/** Where the manager is started. A script can read the working folder from `INIT_CWD`, so it is that if it can be. */
function folderFor({file}: Script): string {
  const [here = '', own] = [currentFolder(), dirname(file)]
  if (!here.startsWith(own + sep)) return own
  // npm would take such a folder for the package's.
  for (let folder = here; folder !== own; folder = dirname(folder))
    if (existsSync(join(folder, 'node_modules'))) return own
  return here
}

/** Run a script with the arguments that were typed after its name. */
export async function runScript(script: Script, typed: readonly string[], invocation: Invocation): Promise<void> {
  const {file, name} = script
  const running = runningScripts()
  refuseLoop(script, running)
  const agent = await agentOf(script)
  const given = typed[0] === '--' ? typed.slice(1) : typed
  const {command, args} = resolveCommand(agent, 'run', [name, ...given])!
  const program = locate(command, dirname(file))
  if (!program)
    throw new SayerError(
      `Cannot run the script ${quote(name)}: this project uses ${command}, which was not found. Install it first.`,
      {exitCode: NOT_FOUND},
    )

  const how = {invocation, cwd: folderFor(script), toolsOf: [], name: `The script ${quote(name)}`}
  // Yarn 1 takes the first `--` for itself. A lock file does not say which Yarn is installed.
  if (command === 'yarn' && given.includes('--')) {
    const {stdout} = await start(program, ['--version'], {envFiles: false, capture: true, input: '', check: false}, how)
    if (String(stdout).startsWith('1.')) args.splice(args.length - given.length, 0, '--')
  }
  const env = {[RUNNING]: JSON.stringify([...running, [file, name]])}
  await start(program, args, {envFiles: false, env}, how)
}
