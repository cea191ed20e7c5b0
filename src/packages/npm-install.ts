// How npm is made to fill an install folder with one plugin and all that it needs.

import {existsSync} from 'node:fs'
import {isAbsolute, join, resolve} from 'node:path'
import {fileURLToPath} from 'node:url'

import {SayerError} from '../system/errors.js'
import {homeFolder} from '../system/folders.js'
import {quote} from '../system/printable.js'
import {runNpm} from './npm.js'
import {withProjectNpmrc} from './npmrc.js'
import {readJsonFile} from './package.js'
import {installPeers, installedPackages} from './peers.js'

/** How a plugin is to be installed. */
export interface InstallOptions {
  readonly allowScripts: boolean
  readonly signal: AbortSignal
  /** Ask the registry again, even if npm's cache has an answer. */
  readonly isUpdate?: boolean
}

const GIT_SPEC =
  /(?:^|@)(?:git[+:@]|(?:github|gitlab|bitbucket|gist):|https:\/\/(?:github|gitlab|bitbucket)\.)|\.git(?:#|$)|^[^@/:]+\/[^/]+$/

/** Whether npm would build the package with a `prepare` script, as it does for a folder or a git repository. */
function mayPrepare(spec: string): boolean {
  return isAbsolute(spec) ? hasPrepareScript(spec) : GIT_SPEC.test(spec)
}

function hasPrepareScript(folder: string): boolean {
  const manifest = join(folder, 'package.json')
  return existsSync(manifest) && Boolean(readJsonFile<{scripts?: {prepare?: string}}>(manifest).scripts?.prepare)
}

/** Before version 11, npm runs that script even when scripts are off. */
async function refuseUnstoppableScript(spec: string, workFolder: string): Promise<void> {
  if (!mayPrepare(spec) || parseInt(await runNpm(workFolder, ['--version'])) >= 11) return
  throw new SayerError(
    `This npm would run a 'prepare' script of ${quote(spec)}. Pass --allow-scripts, install a tarball, or use npm 11.`,
  )
}

/** `spec` with an absolute path if it names a file or a folder, as npm runs elsewhere. */
export function absoluteSpec(spec: string): string {
  if (spec.startsWith('file://')) return fileURLToPath(spec)
  const local = spec.replace(/^(?:.+@)?file:/, '').replace(/^~(?=[/\\])/, homeFolder)
  const mustBePath = local !== spec || local.startsWith('.')
  if ((mustBePath || /[/\\]|\.(?:tgz|tar|tar\.gz)$/.test(local)) && existsSync(local)) return resolve(local)
  if (mustBePath) throw new SayerError(`There is no file or folder ${quote(spec)}.`)
  return spec
}

const INSTALL = [
  'install',
  '--install-links',
  // These undo settings that are meant for the user's projects.
  '--save',
  '--include=dev',
  '--package-lock-only=false',
]

/** The packages that npm has added to `folder`. A setting such as `save-dev` says under which key, and no flag undoes it. */
function addedTo(folder: string): Map<string, string> {
  const manifest = readJsonFile<Record<string, Record<string, string>>>(join(folder, 'package.json'))
  const lists = Object.entries(manifest).filter(([key]) => /dependencies$/i.test(key))
  return new Map(lists.flatMap(([, list]) => Object.entries(list)))
}

/** What installs the package `name` again, going by what npm has saved in its install folder. */
export function savedSpec(folder: string, name: string): string | undefined {
  const saved = existsSync(join(folder, 'package.json')) ? addedTo(folder).get(name) : undefined
  if (saved === undefined) return undefined
  return saved.startsWith('file:') ? resolve(folder, saved.slice('file:'.length)) : `${name}@${saved}`
}

/** Install `spec` into `folder`. Returns the package's name, and the packages whose scripts were not run. */
export async function npmInstall(
  folder: string,
  spec: string,
  app: string,
  {allowScripts, signal, isUpdate}: InstallOptions,
): Promise<{name: string; skippedScripts: string[]}> {
  const flags = [...INSTALL, `--ignore-scripts=${!allowScripts}`]
  if (isUpdate) flags.push('--prefer-offline=false', '--prefer-online')
  const install = (args: readonly string[]): Promise<string> =>
    withProjectNpmrc(folder, (cwd) => runNpm(folder, [...flags, ...args], {signal, cwd}))

  if (!allowScripts) await refuseUnstoppableScript(spec, folder)
  // With peers, npm would fetch whatever the registry holds under the name `sayer`.
  await install(['--legacy-peer-deps', '--', spec])
  const [name] = addedTo(folder).keys()
  if (name === undefined) throw new SayerError(`npm installed nothing for ${quote(spec)}.`)
  await installPeers(folder, ['sayer', app], install)
  if (allowScripts) return {name, skippedScripts: []}

  const skipped = [...installedPackages(folder)].filter(([, {hasInstallScript}]) => hasInstallScript)
  const names = skipped.map(([path]) => path.split('node_modules/').at(-1)!)
  if (mayPrepare(spec) && hasPrepareScript(join(folder, 'node_modules', name))) names.unshift(name)
  return {name, skippedScripts: [...new Set(names)]}
}
